import type { InvalidIssue, Problem, RequestIssue } from './problem.js';

/**
 * The attributes of a cookie.
 *
 * @example
 * context.setCookie('session', token, { httpOnly: true, sameSite: 'lax', maxAge: 3600 });
 */
export interface CookieOptions {
  /** In seconds. */
  maxAge?: number;
  expires?: Date;
  domain?: string;
  /** `/` by default. */
  path?: string;
  secure?: boolean;
  httpOnly?: boolean;
  partitioned?: boolean;
  sameSite?: 'lax' | 'strict' | 'none';
}

declare global {
  /**
   * The values that middleware stores for handlers. Declare your own members to give them types.
   *
   * @example
   * declare global { interface GsLocals { user: User } }
   */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- users add the members
  interface GsLocals {}
}

/** `GsLocals`, with the id that `requestId()` leaves, unless the user has declared that too. */
export type Locals = GsLocals &
  ('requestId' extends keyof GsLocals ? unknown : { requestId?: string | undefined });

/**
 * Lets a handler read its request's headers, and set its response's status and headers.
 *
 * @example
 * addBook(book, context) {
 *   context.status(201);
 *   return shelf.add(book, { signal: context.signal });
 * }
 */
export interface Context {
  /** Aborts when the client leaves before the response is complete. */
  readonly signal: AbortSignal;
  /** Values that middleware has stored for this request. */
  readonly locals: Locals & Record<string, unknown>;
  /** A header of the request, by its name in any letter case. */
  header(name: string): string | undefined;
  status(code: number): void;
  setHeader(name: string, value: string | readonly string[]): void;
  setCookie(name: string, value: string, options?: CookieOptions): void;
}

/** The decoded pairs of a query or a form. A file part is its bytes, and a broken escape `null`. */
export type Fields = ReadonlyMap<string, readonly (string | Uint8Array | null)[]>;

/** A file part of a multipart body. The first release's routers give only the bytes. */
export interface PartBytes extends Uint8Array {
  readonly fileName?: string | undefined;
  readonly mediaType?: string | undefined;
}

export type RawBody =
  | { readonly kind: 'text'; readonly text: string }
  | {
      readonly kind: 'file';
      readonly size: number | undefined;
      readonly stream: ReadableStream<Uint8Array>;
    }
  | { readonly kind: 'json'; readonly text: string }
  | { readonly kind: 'form'; readonly fields: Fields }
  /** JSON that something earlier, such as `express.json()`, has parsed. */
  | { readonly kind: 'parsed'; readonly json: unknown };

/** A request as the router found it. */
export interface RawRequest {
  readonly body: RawBody | undefined;
  /** Whether JSON fields that the IDL lacks are rejected. */
  readonly strict?: boolean;
  /** Set by a router that calls `admit`, `refuse` and `answer`, and that sends an `ErrorAnswer`. */
  readonly takesAnswers?: boolean;
  parameter(name: string): string | undefined;
  query(): Fields;
  header(name: string): string | undefined;
  cookie(name: string): string | undefined;
}

export interface Decoded {
  readonly request: unknown;
  /** If there are any, the request is rejected. */
  readonly errors: readonly RequestIssue[] | undefined;
}

/** A successful response, whose headers have been set on the context. */
export interface Answer {
  readonly status: number;
  readonly type?: string | undefined;
  readonly content?: string | ReadableStream<Uint8Array> | undefined;
  /** The size of a stream in bytes, if it is known. */
  readonly size?: number | undefined;
}

/** The response for an error that generated code knows how to send. */
export interface ErrorAnswer {
  readonly problem: Problem;
  readonly headers: Readonly<Record<string, string | readonly string[]>>;
  readonly type: string | undefined;
  readonly text: string | undefined;
  /** The data of its `error` event, if a stream has started. */
  readonly event: string;
  /** Set for a problem that the IDL does not declare, such as the usual 401. */
  readonly isUndeclared?: boolean;
}

/** The key of an error's method that gives its `ErrorAnswer`. Every copy of this code shares it. */
export const ERROR_ANSWER: unique symbol = /* @__PURE__ */ Symbol.for('gs.errorAnswer');

export function answerOf(error: unknown): ErrorAnswer | undefined {
  return (error as { [ERROR_ANSWER]?: () => ErrorAnswer | undefined } | null)?.[ERROR_ANSWER]?.();
}

/**
 * One rpc, as a router serves it. This is all that a router and generated code know of each other,
 * and it only ever gains optional members, so either can be upgraded alone.
 *
 * @example
 * const all: Route[] = routes(service);
 * router.service(all.filter((route) => route.method === 'GET'));
 */
export interface Route {
  /** In a service, `Books.Add`. */
  readonly name: string;
  readonly method: string;
  /** With `{name}` for a parameter, and a last `{name...}` for the rest. */
  readonly path: string;
  readonly readsBody: boolean;
  readonly response: 'json' | 'stream' | 'none';
  /** Whether `decode` supports `strict`. */
  readonly canBeStrict?: boolean;
  /** Whether the service has no method for it. That happens only in code that is not type-checked. */
  readonly isUnhandled?: boolean;
  decode(raw: RawRequest): Decoded;
  /** Returns the result or a promise of it; for a stream, an iterable of events. */
  handle(request: unknown, context: Context): unknown;
  /** The JSON text of a result or an event. */
  encode(result: unknown): string;
  /** Its body is one value as it is, and neither JSON nor a form. `readsBody` is then false. */
  readonly rawBody?: 'text' | 'file' | undefined;
  /** Replaces the router's limits on the size of the body. */
  readonly maxBytes?: number | undefined;
  /** Whether its errors are plain text in place of a problem, unless the IDL declares them. */
  readonly hasTextErrors?: boolean | undefined;
  /** Runs before the body is read. If it rejects, the client gets that error. */
  admit?(raw: RawRequest, context: Context): Promise<void>;
  /** The error that bad input gets in place of the usual 400. */
  refuse?(issues: readonly InvalidIssue[], context: Context): unknown;
  /** Takes the place of `encode`. */
  answer?(result: unknown, context: Context): Answer;
  /** Closes what the handler has opened for a response, once that is over, sent or not. */
  release?(context: Context): void;
  /** What the contract does not declare about a result or an event that is sent with this status. */
  check?(result: unknown, status: number): string[];
  /** Whether the contract lists this error. */
  declares?(error: unknown): boolean;
}
