import { HttpError } from './http-error.js';
import type { Logger } from './settings.js';
import { splitTarget } from './target.js';

export const PROBLEM_TYPE = 'application/problem+json';

/** Headers that would describe the response that was meant, and not the problem. */
export const CONTENT_HEADERS = [
  'content-disposition',
  'content-encoding',
  'content-length',
  'content-range',
  'content-type',
  'etag',
];

/** What the log says of the request that failed. */
export interface Origin {
  readonly method: string | undefined;
  readonly url: string | undefined;
  readonly requestId?: unknown;
  /** Told of each error that is logged. */
  readonly onFailure?: ((error: unknown) => void) | undefined;
}

/** The error as the client may see it. One that is not an `HttpError` is logged and hidden. */
export function toHttpError(error: unknown, origin: Origin, logger: Logger): HttpError {
  const isMeant = error instanceof HttpError;
  if (!isMeant || (error.status >= 500 && error.cause !== undefined)) {
    const { method, url, requestId } = origin;
    // The query stays out of the log, since it may hold secrets.
    const { path } = splitTarget(url);
    const details = { err: error, method, path, ...(requestId !== undefined && { requestId }) };
    try {
      origin.onFailure?.(error);
      logger.error(details, `${method} ${path} failed`);
    } catch {
      // A broken logger must not take the process down, and there is nowhere left to report it.
    }
  }
  return isMeant ? error : new HttpError(500);
}
