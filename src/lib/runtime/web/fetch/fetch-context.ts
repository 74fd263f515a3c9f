import { isAbortError } from '../../../base/async.js';
import { BaseContext, hasNoBody, type Shared } from '../core/base-context.js';
import type { EventSink } from '../core/event-sink.js';
import { HttpError } from '../core/http-error.js';
import { CONTENT_HEADERS, contentOf, isMeant, type Origin } from '../core/problem.js';
import { StreamSink } from './stream-sink.js';

/** One request on a fetch host. */
export class FetchContext extends BaseContext {
  hasTextErrors = false;
  readonly locals = Object.create(null) as BaseContext['locals'];
  hasStarted = false;
  readonly #request: Request;
  readonly #respond: (response: Response) => void;

  constructor(request: Request, shared: Shared, respond: (response: Response) => void) {
    super(shared);
    this.#request = request;
    this.#respond = respond;
  }

  get origin(): Origin {
    const { method, url } = this.#request;
    return { method, url, requestId: this.locals['requestId'] };
  }

  header(name: string): string | undefined {
    return this.#request.headers.get(name) ?? undefined;
  }

  send(status: number, content?: string, type = 'text/plain'): void {
    const headers = this.#headers({});
    if (content === undefined) return this.#start(status, headers, null);
    if (!headers.has('content-type')) headers.set('content-type', type);
    this.#sendText(status, headers, content);
  }

  fail(error: unknown): void {
    // The handler only stopped because its client had left, but the host still needs a response.
    const hasLeft = isAbortError(error) && this.signal.aborted;
    const httpError = hasLeft ? new HttpError(499) : this.report(error);
    if (this.hasStarted) return;
    if (hasLeft || !isMeant(error)) this.takeHeaders();
    try {
      this.#sendProblem(httpError);
    } catch (unsendable) {
      this.takeHeaders();
      this.#sendProblem(this.report(unsendable));
    }
  }

  sink(headers: Readonly<Record<string, string>>): EventSink {
    return new StreamSink({
      start: (body) => this.#start(this.statusCode ?? 200, this.#headers(headers), body),
      cancel: () => this.abort(),
      signal: this.signal,
    });
  }

  protected onLeave(listener: () => void): void {
    const { signal } = this.#request;
    if (signal.aborted) listener();
    else signal.addEventListener('abort', listener);
  }

  #sendProblem(error: HttpError): void {
    const { type, text } = contentOf(error, this.hasTextErrors);
    const headers = this.#headers({});
    for (const name of CONTENT_HEADERS) headers.delete(name);
    for (const [name, value] of Object.entries(error.headers)) this.setHeader(name, value);
    this.#moveHeaders(headers);
    if (type === undefined || text === undefined) return this.#start(error.status, headers, null);
    headers.set('content-type', type);
    this.#sendText(error.status, headers, text);
  }

  #sendText(status: number, headers: Headers, text: string): void {
    // The host counts the bytes of a body that it is given.
    if (this.#request.method === 'HEAD') {
      headers.set('content-length', String(new TextEncoder().encode(text).length));
    }
    this.#start(status, headers, text);
  }

  #headers(defaults: Record<string, string>): Headers {
    return this.#moveHeaders(new Headers(defaults));
  }

  #moveHeaders(headers: Headers): Headers {
    for (const [name, value] of this.takeHeaders() ?? []) {
      headers.delete(name);
      for (const text of [value].flat()) headers.append(name, text);
    }
    return headers;
  }

  #start(status: number, headers: Headers, body: string | ReadableStream | null): void {
    const isBodiless = this.#request.method === 'HEAD' || hasNoBody(status);
    this.#respond(new Response(isBodiless ? null : body, { status, headers }));
    this.hasStarted = true;
    // No one will read this stream, so its source must not wait for a reader.
    if (isBodiless && body instanceof ReadableStream) this.abort();
  }
}
