/** Startup or shutdown failed. `errors` has each failure, whose `cause` is what was thrown. */
export class LifecycleError extends AggregateError {
  override readonly name = 'LifecycleError';

  constructor(errors: readonly Error[]) {
    super(errors, errors.map((error) => error.message).join('\n'));
  }
}

export function failure(activity: string, cause: unknown): Error {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new Error(`${activity} failed: ${reason}`, { cause });
}
