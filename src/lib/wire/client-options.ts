import type { Interceptor } from './interceptors.js';

/** A `Headers` of any origin, such as the `undici` package, or a `Map`. */
interface HeaderList {
  forEach(visit: (value: string, name: string) => void): void;
}

export type HeaderValues = HeaderList | Readonly<Record<string, string | undefined>>;

/** A call on its way out. An interceptor may change its `headers`. */
export interface ClientCall<Service = string | undefined, Rpc = string> {
  readonly service: Service;
  readonly rpc: Rpc;
  readonly request: unknown;
  readonly headers: Headers;
  readonly signal: AbortSignal | undefined;
}

export interface ClientOptions<Service = string | undefined, Rpc = string> {
  /** May have a path. In a browser it may be relative, as `/api`. */
  readonly baseUrl: string | URL;
  /** Sent with every call. A function is called for each request. */
  readonly headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>) | undefined;
  readonly fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /**
   * Milliseconds, or `'idl'` for the sum of the rpc's timeout annotations. It limits the whole call.
   * For a stream, it limits only the wait for the response. There is none by default.
   */
  readonly timeout?: number | 'idl' | undefined;
  /** Functions that wrap each call. The first is outermost. For a stream, they wrap only the request. */
  readonly intercept?: readonly Interceptor<ClientCall<Service, Rpc>>[] | undefined;
}

export interface CallOptions {
  readonly signal?: AbortSignal | undefined;
  readonly headers?: HeaderValues | undefined;
  readonly timeout?: number | 'idl' | undefined;
}

export function mergeHeaders(headers: Headers, more: HeaderValues = {}): void {
  // A list of pairs is what `fetch` itself would take.
  const given = Array.isArray(more) ? new Headers(more) : more;
  if (typeof given.forEach === 'function') {
    return given.forEach((value, name) => headers.set(name, value));
  }
  for (const [name, value] of Object.entries(given as Record<string, string | undefined>)) {
    if (value !== undefined) headers.set(name, value);
  }
}
