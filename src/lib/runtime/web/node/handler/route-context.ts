import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Context } from '../../../../wire/route.js';
import type { Fields } from '../binding/fields.js';
import type { EventSource } from '../live/server-events.js';
import type { FileOptions } from '../rendering/files.js';

export type AnyParams = Readonly<Record<string, string | undefined>>;

/**
 * The `ctx` of a hand-written route. Its handler returns a value, or calls one of the methods that
 * send a response.
 *
 * @example
 * function show(ctx: RouteContext<{ id: string }>): Promise<void> {
 *   return ctx.template('book', { book: books.get(ctx.params.id) });
 * }
 * router.get('/books/{id}', show);
 */
export interface RouteContext<Params = AnyParams, Input = object> extends Context {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  readonly method: string;
  /** Without the query, and still percent-encoded. */
  readonly path: string;
  /** The pattern's parameters, decoded. A bare `*` is `params['*']`. */
  readonly params: Params;
  readonly query: Fields;
  /** The parts of the request, as validated and converted by the route's schemas. */
  readonly input: Input;
  /** The `id` of the last event that a reconnecting client had received. */
  readonly lastEventId: string | undefined;
  cookie(name: string): string | undefined;

  /** The body, parsed by its Content-Type and not validated. */
  body(): Promise<unknown>;
  /**
   * The raw body, decompressed if necessary. Use it to check a webhook's signature, for example.
   */
  bytes(): Promise<Buffer>;
  /** A URL-encoded or multipart body. */
  form(): Promise<Fields<string | File>>;
  /** Writes an upload to `path` atomically, and creates any missing folders. */
  saveFile(file: Blob, path: string): Promise<void>;

  json(value: unknown, status?: number): void;
  /** The one key of `document` is the root element: `{ user: { '@id': 1, name: 'Ann' } }`. */
  xml(document: object, status?: number): void;
  text(text: string, status?: number): void;
  /** Sends `html` as it is. To escape data, use a template. */
  html(html: string, status?: number): void;
  /** Renders a template. Its `it` variable has `locals` and `data`, and `data` takes priority. */
  template(name: string, data?: object, status?: number): Promise<void>;
  /**
   * Sends a file under `root`, with ranges and ETags. A file outside `root`, or a dotfile, gets a
   * 404.
   */
  file(path: string, options: FileOptions): Promise<void>;
  /** Sends a file as a download. If `path` depends on the request, pass a `root`. */
  attachment(path: string, name?: string, options?: Partial<FileOptions>): Promise<void>;
  /** The status is 302 by default. */
  redirect(url: string | URL, status?: 301 | 302 | 303 | 307 | 308): void;
  /** Sends server-sent events until the source ends, the client leaves or the router closes. */
  sse(source: EventSource): Promise<void>;
}
