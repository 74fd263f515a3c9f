import pino, { type Logger } from 'pino';
import type { HealthCheck } from './context.js';
import type { HealthSettings } from './settings.js';

/** Runs the health checks when a probe asks, and logs each change of their results. */
export class Health {
  readonly #checks: ReadonlyMap<string, HealthCheck>;
  readonly #settings: HealthSettings;
  readonly #log: Logger;
  readonly #stopping: AbortSignal;
  readonly #failing = new Set<string>();
  #latest: Promise<string[]> | undefined;
  #expiresAt = 0;

  constructor(
    checks: ReadonlyMap<string, HealthCheck>,
    settings: HealthSettings,
    log: Logger,
    stopping: AbortSignal,
  ) {
    this.#checks = checks;
    this.#settings = settings;
    this.#log = log.child({}, { serializers: { err: textOf } });
    this.#stopping = stopping;
  }

  /** The names of the checks that fail. Probes that overlap share one run. It never rejects. */
  failures(): Promise<string[]> {
    if (this.#latest && performance.now() < this.#expiresAt) return this.#latest;
    this.#expiresAt = Infinity;
    return (this.#latest = this.#runAll());
  }

  async #runAll(): Promise<string[]> {
    await Promise.all([...this.#checks].map(([name, bean]) => this.#run(name, bean)));
    this.#expiresAt = performance.now() + this.#settings.cache;
    return [...this.#checks.keys()].filter((name) => this.#failing.has(name));
  }

  async #run(check: string, bean: HealthCheck): Promise<void> {
    try {
      await this.#withinLimit(bean);
      if (this.#failing.delete(check)) this.#log.info({ check }, 'a health check passes again');
    } catch (err) {
      if (this.#failing.has(check) || this.#stopping.aborted) return;
      this.#failing.add(check);
      this.#log.error({ check, err }, 'a health check failed');
    }
  }

  /** A check that ignores its signal is not waited for. */
  async #withinLimit(bean: HealthCheck): Promise<void> {
    const { timeout } = this.#settings;
    const controller = new AbortController();
    const { signal } = controller;
    const aborted = new Promise((_resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason as Error));
    });
    function expire(): void {
      controller.abort(new Error(`it did not finish within app.health.timeout (${timeout} ms)`));
    }
    const stop = (): void => controller.abort(this.#stopping.reason);

    const timer = timeout > 0 ? setTimeout(expire, timeout) : undefined;
    this.#stopping.addEventListener('abort', stop);
    try {
      await Promise.race([aborted, bean.check(signal)]);
    } finally {
      clearTimeout(timer);
      this.#stopping.removeEventListener('abort', stop);
    }
  }
}

/** A client's error often holds its connection or its request, with their credentials. */
function textOf(error: unknown): object {
  if (typeof error !== 'object' || error === null) return { message: String(error) };
  const { type, message, stack, code } = pino.stdSerializers.err(error as Error);
  // A refused connection to a name with several addresses has no message of its own.
  const errors = error instanceof AggregateError ? error.errors.map(textOf) : undefined;
  return { type, message, stack, code: code as unknown, errors };
}
