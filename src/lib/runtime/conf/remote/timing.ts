const FIRST_RETRY = 250;

export class TimeoutError extends Error {}

/**
 * Gives `work` at most `limit` milliseconds, even if it ignores its signal. That signal aborts at the
 * end in any case, which closes whatever the work has left open.
 */
export async function within<Result>(
  limit: number,
  outer: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  outer?.throwIfAborted();
  const controller = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const cutShort = new Promise<never>((_, reject) => {
    const message = `it did not answer within ${Math.round(limit)} ms`;
    timer = setTimeout(() => reject(new TimeoutError(message)), limit);
    outer?.addEventListener('abort', () => reject(outer.reason as Error), {
      signal: controller.signal,
    });
  });
  try {
    return await Promise.race([cutShort, work(controller.signal)]);
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}

/** Randomly shortens a delay by up to `share`, so that many services do not call at once. */
export function jitter(milliseconds: number, share: number): number {
  return milliseconds * (1 - share * Math.random());
}

/** How long to wait after so many failures in a row. */
export function backoff(failures: number, ceiling: number): number {
  return jitter(Math.min(FIRST_RETRY * 2 ** (failures - 1), ceiling), 0.5);
}
