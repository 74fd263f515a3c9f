import { answerOf, type ErrorAnswer } from '../../../wire/route.js';
import { HttpError, messageOf } from './http-error.js';
import { JSON_TYPE } from './media-type.js';
import type { Logger } from './settings.js';
import { splitTarget } from './target.js';

const PROBLEM_TYPE = 'application/problem+json';

const MAY_START_JSON = /^\s*(?:[[{"\d-]|true|false|null|$)/;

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

/** An error that generated code has written the response for, such as one that the IDL declares. */
class AnsweredError extends HttpError {
  readonly answer: ErrorAnswer;

  constructor(answer: ErrorAnswer, cause: unknown) {
    const { problem } = answer;
    const headers = answer.headers as HttpError['headers'];
    super(problem.status, problem.detail, {
      title: problem.title,
      extensions: problem,
      headers,
      cause,
    });
    this.answer = answer;
  }
}

/** Whether the client is meant to see it. */
export function isMeant(error: unknown): boolean {
  return error instanceof HttpError || answerOf(error) !== undefined;
}

/** The body of an error's response. It may have none. */
export function contentOf(error: HttpError, asText: boolean): Pick<ErrorAnswer, 'type' | 'text'> {
  const isDeclared = error instanceof AnsweredError && !error.answer.isUndeclared;
  if (asText && !isDeclared) return { type: 'text/plain; charset=utf-8', text: textOf(error) };
  if (!(error instanceof AnsweredError)) {
    return { type: PROBLEM_TYPE, text: JSON.stringify(error.problem) };
  }
  const { type, text } = error.answer;
  return { type: type === 'application/json' ? JSON_TYPE : type, text };
}

/** Go-Spring's clients ignore the status, and notice an error only by a body that is no JSON. */
function textOf(error: HttpError): string {
  const text = messageOf(error);
  return MAY_START_JSON.test(text) ? `Error: ${text}\n` : `${text}\n`;
}

/** The data of the event that ends a stream with this error. */
export function eventOf(error: HttpError): string {
  if (error instanceof AnsweredError) return error.answer.event;
  const { problem, status } = error;
  try {
    return JSON.stringify(problem);
  } catch {
    return JSON.stringify({ title: problem.title, status });
  }
}

/** The error as the client may see it. One that it is not meant to see is logged and hidden. */
export function toHttpError(error: unknown, origin: Origin, logger: Logger): HttpError {
  const answer = answerOf(error);
  const meant = answer ? new AnsweredError(answer, (error as Error).cause) : error;
  const isShown = meant instanceof HttpError;
  if (!isShown || (meant.status >= 500 && meant.cause !== undefined)) {
    log(error, 'failed', origin, logger);
  }
  return isShown ? meant : new HttpError(500);
}

export function log(error: unknown, what: string, origin: Origin, logger: Logger): void {
  const { method, url, requestId } = origin;
  // The query stays out of the log, since it may hold secrets.
  const { path } = splitTarget(url);
  const details = { err: error, method, path, ...(requestId !== undefined && { requestId }) };
  try {
    origin.onFailure?.(error);
    logger.error(details, `${method} ${path} ${what}`);
  } catch {
    // A broken logger must not take the process down, and there is nowhere left to report it.
  }
}
