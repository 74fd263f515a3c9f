import type { IncomingMessage, ServerResponse } from 'node:http';
import { basename } from 'node:path';
import type { Context, CookieOptions } from '../../../../wire/route.js';
import { JSON_TYPE } from '../../core/media-type.js';
import type { Match } from '../../core/route-table.js';
import { splitTarget } from '../../core/target.js';
import { parseUrlEncoded, type FieldMap } from '../../core/url-encoded.js';
import { toFields, type Fields } from '../binding/fields.js';
import { RequestBody } from '../binding/request-body.js';
import { saveFile } from '../binding/uploads.js';
import { NodeContext } from '../http/node-context.js';
import { sendEvents, type EventSource } from '../live/server-events.js';
import { sendAttachment, sendFile, type FileOptions } from '../rendering/files.js';
import { sendContent, TEXT_TYPE, toJson, toLocation } from '../rendering/values.js';
import { toXml } from '../rendering/xml.js';
import type { RouteContext } from './route-context.js';
import type { RouterState } from './router-state.js';

const HTML_TYPE = 'text/html; charset=utf-8';
const REDIRECTS = [301, 302, 303, 307, 308];

export type AnyHandler = (context: HandlerContext) => unknown;

/**
 * The `ctx` of a hand-written route: it adds binding and rendering to a `NodeContext`.
 * `RouteContext` describes its public members.
 */
export class HandlerContext implements RouteContext {
  readonly node: NodeContext;
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  input: object = {};
  /** A response that is on its way, which the handler need not have awaited. */
  sending: Promise<void> | undefined;
  #isSending = false;
  readonly #state: RouterState;
  readonly #match: Match<{ readonly bodyLimit?: number | undefined }>;
  #params: Record<string, string> | undefined;
  #queryFields: FieldMap | undefined;
  #body: RequestBody | undefined;

  constructor(req: IncomingMessage, res: ServerResponse, state: RouterState, match: Match<object>) {
    this.node = new NodeContext(req, res, state);
    this.req = req;
    this.res = res;
    this.#state = state;
    this.#match = match;
  }

  get signal(): AbortSignal {
    return this.node.signal;
  }

  get locals(): Context['locals'] {
    return this.node.locals;
  }

  get method(): string {
    return this.req.method ?? 'GET';
  }

  get path(): string {
    return splitTarget(this.req.url).path;
  }

  get params(): Record<string, string> {
    return (this.#params ??= this.#match.parameters());
  }

  get queryFields(): FieldMap {
    return (this.#queryFields ??= parseUrlEncoded(this.#match.queryText));
  }

  get query(): Fields {
    return toFields(this.queryFields, 'query');
  }

  get lastEventId(): string | undefined {
    // Browsers send it as UTF-8, and Node reads every header as Latin-1.
    const id = this.header('last-event-id');
    return id && Buffer.from(id, 'latin1').toString();
  }

  get requestBody(): RequestBody {
    const { settings, parsers } = this.#state;
    const { bodyLimit } = this.#match.endpoint;
    return (this.#body ??= new RequestBody(this.req, settings, parsers, bodyLimit));
  }

  header(name: string): string | undefined {
    return this.node.header(name);
  }

  cookie(name: string): string | undefined {
    return this.node.cookie(name);
  }

  status(code: number): void {
    this.node.status(code);
  }

  setHeader(name: string, value: string | readonly string[]): void {
    this.node.setHeader(name, value);
  }

  setCookie(name: string, value: string, options?: CookieOptions): void {
    this.node.setCookie(name, value, options);
  }

  body(): Promise<unknown> {
    return this.requestBody.value();
  }

  bytes(): Promise<Buffer> {
    return this.requestBody.bytes();
  }

  async form(): Promise<Fields<string | File>> {
    return toFields(await this.requestBody.fields(), 'body');
  }

  saveFile(file: Blob, path: string): Promise<void> {
    return saveFile(file, path);
  }

  json(value: unknown, status?: number): void {
    this.#sendNow(toJson(value), JSON_TYPE, status);
  }

  xml(document: object, status?: number): void {
    this.#sendNow(toXml(document), 'application/xml; charset=utf-8', status);
  }

  text(text: string, status?: number): void {
    this.#sendNow(text, TEXT_TYPE, status);
  }

  html(html: string, status?: number): void {
    this.#sendNow(html, HTML_TYPE, status);
  }

  redirect(url: string | URL, status = 302): void {
    if (!REDIRECTS.includes(status)) {
      throw new RangeError(`A redirect's status is one of ${REDIRECTS.join(', ')}, not ${status}`);
    }
    if (!this.#begin()) return;
    this.setHeader('location', toLocation(url));
    this.node.send(status);
  }

  template(name: string, data: object = {}, status?: number): Promise<void> {
    return this.#sendLater(async () => {
      const { templates } = this.#state;
      if (!templates) throw new Error('template() needs createRouter({ templates: { dir } })');
      const html = await templates.render(name, { ...this.locals, ...data });
      if (status !== undefined) this.status(status);
      sendContent(this.node, html, HTML_TYPE);
    });
  }

  file(path: string, options: FileOptions): Promise<void> {
    return this.#sendLater(() => sendFile(this.node, path, options));
  }

  attachment(
    path: string,
    name = basename(path),
    options: Partial<FileOptions> = {},
  ): Promise<void> {
    return this.#sendLater(() => sendAttachment(this.node, path, name, options));
  }

  sse(source: EventSource): Promise<void> {
    return this.#sendLater(() => sendEvents(this.node, source));
  }

  /** A second response is logged and dropped. Thrown in a callback, it would end the process. */
  #begin(): boolean {
    if (this.node.hasStarted || this.#isSending) {
      this.node.report(new Error('The response has already been sent'));
      return false;
    }
    // The handler has caught the failure of an earlier attempt, and now sends something else.
    this.sending = undefined;
    return true;
  }

  #sendNow(content: string, type: string, status: number | undefined): void {
    if (!this.#begin()) return;
    if (status !== undefined) this.status(status);
    sendContent(this.node, content, type);
  }

  #sendLater(send: () => Promise<void>): Promise<void> {
    if (!this.#begin()) return Promise.resolve();
    this.#isSending = true;
    this.sending = send().finally(() => (this.#isSending = false));
    // The router meets a failure after the handler has returned.
    this.sending.catch(() => undefined);
    return this.sending;
  }
}
