import { listIssues } from '../../../wire/issues.js';
import type { Problem } from '../../../wire/problem.js';
import { statusTitle } from '../../../base/status-titles.js';

/**
 * What an {@link HttpError} may carry besides its status and detail.
 *
 * @example
 * new HttpError(402, 'out of credit', { type: 'https://example.com/credit', extensions: { owed } });
 */
export interface HttpErrorOptions {
  /** A URI that names the kind of problem. */
  readonly type?: string;
  /** By default the status's own phrase, such as `Not Found`. */
  readonly title?: string;
  /** More members for the problem document. */
  readonly extensions?: Readonly<Record<string, unknown>>;
  readonly headers?: Readonly<Record<string, string>>;
  /** For the log. It is never sent. */
  readonly cause?: unknown;
}

/**
 * An error that the client is meant to see, as an RFC 9457 problem response.
 *
 * @example
 * throw new HttpError(404, 'no such book');
 * throw new HttpError(429, 'slow down', { headers: { 'retry-after': '30' } });
 */
export class HttpError extends Error {
  override readonly name: string = 'HttpError';
  readonly status: number;
  readonly problem: Problem;
  readonly headers: Readonly<Record<string, string>>;

  constructor(status: number, detail?: string, options: HttpErrorOptions = {}) {
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new RangeError(`An HttpError's status must be from 400 to 599, not ${status}`);
    }
    const { type, title = statusTitle(status), extensions, headers = {}, cause } = options;
    super(detail ?? title, cause === undefined ? undefined : { cause });
    const standard = {
      ...(type !== undefined && { type }),
      title,
      status,
      ...(detail !== undefined && { detail }),
    };
    this.status = status;
    // The standard members come first, and no extension replaces them.
    this.problem = { ...standard, ...extensions, ...standard };
    this.headers = headers;
  }
}

/** The detail and the mistakes of an error, as one text. */
export function messageOf({ message, problem: { errors } }: HttpError): string {
  // An application's own `errors` extension may have any shape.
  const issues = [errors ?? []].flat().filter((issue) => typeof issue?.pointer === 'string');
  const news = issues.filter(({ pointer, detail }) => pointer !== '' || !message.includes(detail));
  return news.length > 0 ? `${message} ${listIssues(news)}` : message;
}
