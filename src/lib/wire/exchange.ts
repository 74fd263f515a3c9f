import { ApiError, toProblem } from './api-error.js';
import { mergeHeaders, type CallOptions, type ClientOptions } from './client-options.js';
import type { Secret } from './credentials.js';
import type { Failure } from './declared-error.js';
import { layOut, type Outgoing, type OutgoingSpec } from './outgoing.js';
import type { Received } from './payload.js';
import type { Read } from './reader.js';
import { followByHand, mustFollowByHand } from './redirects.js';

export type AnyClient = ClientOptions<never, never> & { readonly auth?: object | undefined };

export interface Endpoint<Result> {
  readonly service?: string;
  readonly name: string;
  readonly method: string;
  readonly path: string;
  readonly timeout?: number;
  readonly auth?: (sources: object | undefined) => Promise<Secret[]>;
  readonly request?: OutgoingSpec;
  /** Where the request has a file. */
  readonly hold?: (request: unknown) => () => void;
  readonly response?: Read<Result>;
  /** Whether the response holds a bigint. */
  readonly exact?: true;
  /** Whether each line of a stream's data is an event. */
  readonly hasLineEvents?: true;
  /** In place of `response`, where there is more to it than JSON with a 200. */
  readonly responses?: {
    readonly statuses: readonly number[];
    readonly accept: string;
    read(status: number, received: Received): Promise<unknown>;
  };
  readonly errors?: (failure: Failure) => Promise<ApiError | undefined>;
}

/** Timers fire at once beyond this many milliseconds. */
const MAX_TIMER = 2 ** 31 - 1;

function timeoutError(message: string): Error {
  // React Native has no DOMException.
  if (typeof DOMException === 'function') return new DOMException(message, 'TimeoutError');
  return Object.assign(new Error(message), { name: 'TimeoutError' });
}

/** One request: it ends by the caller's signal, by its timeout, or by `close`. */
export class Exchange {
  /** Whether the caller has the response's stream, whose end closes the exchange. */
  isStreaming = false;
  private readonly controller = new AbortController();
  private readonly client: AnyClient;
  private readonly endpoint: Endpoint<unknown>;
  private readonly options: CallOptions;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Some hosts' `AbortController` drops the reason. */
  private reason: unknown;
  private readonly onAbort = (): void => this.abort(this.options.signal?.reason);

  constructor(client: AnyClient, endpoint: Endpoint<unknown>, options: CallOptions) {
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
    const { url, init, secrets } = await this.untilAborted(() => this.prepare(input, accept));
    const send = client.fetch ?? fetch;
    const statuses = endpoint.responses?.statuses ?? [];
    // A file cannot be sent twice. Only so does Node not keep a copy of all that it has sent.
    const isFile = typeof init.body === 'object' && endpoint.request?.whole && init.body !== null;
    const once = isFile && !mustFollowByHand(statuses, []);
    if (isFile) {
      Object.assign(init, { duplex: 'half' }, once && { redirect: 'error', window: null });
    }

    const isByHand = !once && mustFollowByHand(statuses, secrets);
    const response = await (isByHand
      ? followByHand(send, { url, init }, statuses, secrets)
      : send(url, init));
    const { status, statusText, headers } = response;
    if (response.ok || statuses.includes(status)) return response;
    const text = await response.text();
    const problem = { ...toProblem(text, status, statusText || 'Error'), status };
    throw await this.errorFor({ problem, headers, text, isEvent: false });
  }

  async errorFor(failure: Failure): Promise<ApiError> {
    return (
      (await this.endpoint.errors?.(failure)) ?? new ApiError(failure.problem, failure.headers)
    );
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

  /** The timeout and the signal hold while the user's functions are at work, too. */
  private untilAborted<Value>(work: () => Promise<Value>): Promise<Value> {
    this.throwIfAborted();
    return new Promise((resolve, reject) => {
      this.controller.signal.addEventListener('abort', () =>
        reject(new Error('The call was aborted.')),
      );
      work().then(resolve, reject);
    });
  }

  /** Headers come from the client, then its credentials, then the request, then the call. */
  private async prepare(
    input: unknown,
    accept: string,
  ): Promise<{ url: string; init: RequestInit; secrets: Secret[] }> {
    const { client, endpoint, options } = this;
    const headers = new Headers({ accept });
    mergeHeaders(
      headers,
      typeof client.headers === 'function' ? await client.headers() : client.headers,
    );
    // A form's type is fetch's to set, since it holds the boundary.
    headers.delete('content-type');
    const secrets = (await endpoint.auth?.(client.auth)) ?? [];
    for (const secret of secrets) if (secret.in === 'header') headers.set(secret.name, secret.text);
    mergeHeaders(headers, options.headers);

    const outgoing = await layOut(endpoint.path, endpoint.request, input, headers);
    mergeHeaders(headers, outgoing.headers);
    mergeHeaders(headers, options.headers);
    for (const { in: source, name, text } of secrets) {
      if (source === 'query') outgoing.query.set(name, text);
      if (source === 'cookie') outgoing.cookies.push(`${name}=${encodeURIComponent(text)}`);
    }
    const cookies = [...outgoing.cookies, headers.get('cookie')].filter(Boolean);
    if (cookies.length > 0) headers.set('cookie', cookies.join('; '));

    const body = (outgoing.body ?? null) as Blob | null;
    const init = { method: endpoint.method, headers, body, signal: this.controller.signal };
    return { url: joinUrl(String(client.baseUrl), outgoing), init, secrets };
  }
}

function joinUrl(baseUrl: string, { path, query }: Outgoing): string {
  const [base = '', baseQuery] = baseUrl.split('?');
  const search = [query.toString(), baseQuery].filter(Boolean).join('&');
  return base.replace(/\/+$/, '') + path + (search && `?${search}`);
}
