import { ApiError, toProblem } from './api-error.js';
import { decode } from './codec.js';
import { serverEvents } from './event-stream.js';
import { DecodeError } from './issues.js';
import { parseJson } from './json.js';
import { layOut, type OutgoingSpec } from './outgoing.js';
import { Reader, type Read } from './reader.js';

/** A `Headers` of any origin, such as the `undici` package, or a `Map`. */
interface HeaderList {
  forEach(visit: (value: string, name: string) => void): void;
}

export type HeaderValues = HeaderList | Readonly<Record<string, string | undefined>>;

export interface ClientOptions {
  /** May have a path. In a browser it may be relative, as `/api`. */
  readonly baseUrl: string | URL;
  /** Sent with every call. A function is asked anew each time. */
  readonly headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>) | undefined;
  readonly fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /**
   * Milliseconds, or `'idl'` for the sum of the rpc's timeout annotations. It bounds a whole call,
   * but of a stream only the start. There is none by default.
   */
  readonly timeout?: number | 'idl' | undefined;
}

export interface CallOptions {
  readonly signal?: AbortSignal | undefined;
  readonly headers?: HeaderValues | undefined;
  readonly timeout?: number | 'idl' | undefined;
}

export interface Endpoint<Result> {
  readonly method: string;
  readonly path: string;
  readonly timeout?: number;
  readonly request?: OutgoingSpec;
  readonly response?: Read<Result>;
  /** Whether the response holds a bigint. */
  readonly exact?: true;
}

/** Timers fire at once beyond this many milliseconds. */
const MAX_TIMER = 2 ** 31 - 1;

/** The names that servers give to events that only keep the connection open. */
const KEEP_ALIVE = /^(ping|heartbeat|keep-?alive)$/i;

function timeoutError(message: string): Error {
  // React Native has no DOMException.
  if (typeof DOMException === 'function') return new DOMException(message, 'TimeoutError');
  return Object.assign(new Error(message), { name: 'TimeoutError' });
}

/** One request: it ends by the caller's signal, by its timeout, or by `close`. */
class Exchange<Result> {
  private readonly controller = new AbortController();
  private readonly client: ClientOptions;
  private readonly endpoint: Endpoint<Result>;
  private readonly options: CallOptions;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Some hosts' `AbortController` drops the reason. */
  private reason: unknown;
  private readonly onAbort = (): void => this.abort(this.options.signal?.reason);

  constructor(client: ClientOptions, endpoint: Endpoint<Result>, options: CallOptions) {
    this.client = client;
    this.endpoint = endpoint;
    this.options = options;
    if (options.signal?.aborted) this.onAbort();
    options.signal?.addEventListener('abort', this.onAbort);

    const wanted = options.timeout ?? client.timeout;
    const timeout = wanted === 'idl' ? endpoint.timeout : wanted;
    if (!timeout || timeout > MAX_TIMER) return;
    const message = `${endpoint.method} ${endpoint.path} timed out after ${timeout} ms`;
    this.timer = setTimeout(() => this.abort(timeoutError(message)), timeout);
  }

  /** Resolves with a successful response, and throws an `ApiError` for any other. */
  async send(input: unknown, accept: string): Promise<Response> {
    const { client, endpoint } = this;
    const outgoing = layOut(endpoint.path, endpoint.request, input);
    const headers = new Headers({ accept });
    mergeHeaders(headers, await this.sharedHeaders());
    // A form's type is fetch's to set, since it holds the boundary.
    headers.delete('content-type');
    mergeHeaders(headers, outgoing.headers);
    mergeHeaders(headers, this.options.headers);
    const cookies = [...outgoing.cookies, headers.get('cookie')].filter(Boolean);
    if (cookies.length > 0) headers.set('cookie', cookies.join('; '));

    const send = client.fetch ?? fetch;
    const response = await send(joinUrl(String(client.baseUrl), outgoing.target), {
      method: endpoint.method,
      headers,
      body: outgoing.body ?? null,
      signal: this.controller.signal,
    });
    if (response.ok) return response;
    const { status, statusText } = response;
    const problem = toProblem(await response.text(), status, statusText || 'Error');
    throw new ApiError({ ...problem, status }, response.headers);
  }

  read(text: string): Result {
    const { response, exact } = this.endpoint;
    if (!response) return undefined as Result;
    if (text !== '') return decode(parseJson(text, exact), response, { lenient: true });
    // Only a type that may be null can be read from nothing.
    const reader = new Reader({ lenient: true });
    const result = response(undefined, reader);
    if (reader.mistakes.length === 0) return result;
    throw new DecodeError([{ pointer: '', detail: 'is missing: the response has no body' }]);
  }

  throwIfAborted(): void {
    if (this.controller.signal.aborted) throw this.explain(new Error('The call was aborted.'));
  }

  /** What to throw for a failure: after an abort, its reason. */
  explain(error: unknown): unknown {
    const { signal } = this.controller;
    return signal.aborted ? (this.reason ?? signal.reason ?? error) : error;
  }

  stopTimer(): void {
    clearTimeout(this.timer);
  }

  close(isUnfinished: boolean): void {
    this.stopTimer();
    this.options.signal?.removeEventListener('abort', this.onAbort);
    if (isUnfinished) this.controller.abort();
  }

  private abort(reason: unknown): void {
    this.reason ??= reason;
    this.controller.abort(reason);
  }

  /** The timeout and the signal hold while an async `headers` function is at work, too. */
  private sharedHeaders(): Promise<HeaderValues | undefined> | HeaderValues | undefined {
    const { headers } = this.client;
    if (typeof headers !== 'function') return headers;
    this.throwIfAborted();
    const { signal } = this.controller;
    return new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(new Error('The call was aborted.')));
      Promise.resolve(headers()).then(resolve, reject);
    });
  }
}

function mergeHeaders(headers: Headers, more: HeaderValues = {}): void {
  // A list of pairs is what `fetch` itself would take.
  const given = Array.isArray(more) ? new Headers(more) : more;
  if (typeof given.forEach === 'function') {
    return given.forEach((value, name) => headers.set(name, value));
  }
  for (const [name, value] of Object.entries(given as Record<string, string | undefined>)) {
    if (value !== undefined) headers.set(name, value);
  }
}

function joinUrl(baseUrl: string, target: string): string {
  const [base = '', query] = baseUrl.split('?');
  const url = base.replace(/\/+$/, '') + target;
  return query ? `${url}${target.includes('?') ? '&' : '?'}${query}` : url;
}

export async function call<Result = void>(
  client: ClientOptions,
  endpoint: Endpoint<Result>,
  input: unknown,
  options: CallOptions = {},
): Promise<Result> {
  const exchange = new Exchange(client, endpoint, options);
  try {
    const response = await exchange.send(input, 'application/json');
    return exchange.read(await response.text());
  } catch (error) {
    throw exchange.explain(error);
  } finally {
    exchange.close(false);
  }
}

/** Sends the request at the first `next()`. Leaving the loop closes the connection. */
export async function* callStream<Event>(
  client: ClientOptions,
  endpoint: Endpoint<Event>,
  input: unknown,
  options: CallOptions = {},
): AsyncGenerator<Event, void, undefined> {
  const exchange = new Exchange(client, endpoint, options);
  try {
    const response = await exchange.send(input, 'text/event-stream');
    const { headers } = response;
    exchange.stopTimer();
    if (response.status === 204) return;
    const type = headers.get('content-type') ?? 'untyped';
    if (!/^text\/event-stream\b/i.test(type)) {
      throw new DecodeError([{ pointer: '', detail: `must be an event stream, not ${type}` }]);
    }
    for await (const { name, data } of serverEvents(response)) {
      exchange.throwIfAborted();
      if (name === 'error') throw new ApiError(toProblem(data, 500, 'Error'), headers);
      if (data !== '' && !KEEP_ALIVE.test(name)) yield exchange.read(data);
    }
  } catch (error) {
    throw exchange.explain(error);
  } finally {
    exchange.close(true);
  }
}
