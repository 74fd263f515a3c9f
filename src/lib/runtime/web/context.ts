import { parseCookie, stringifySetCookie } from 'cookie';
import { validateHeaderName, validateHeaderValue } from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Context, CookieOptions } from '../../../../templates/typescript/route.js';

type HeaderValue = string | readonly string[];

/** A handler's view of one request. Whatever most handlers never use is made on first use. */
export class RequestContext implements Context {
  readonly req: IncomingMessage;
  readonly res: ServerResponse & { locals?: Record<string, unknown> };
  statusCode: number | undefined;
  /** Held back until the response, so that a handler that crashes sets no cookie. */
  #headers: Map<string, HeaderValue> | undefined;
  #cookies: Record<string, string | undefined> | undefined;
  #controller: AbortController | undefined;

  constructor(req: IncomingMessage, res: ServerResponse) {
    this.req = req;
    this.res = res;
  }

  get signal(): AbortSignal {
    return this.#abortController().signal;
  }

  /** The same object as `res.locals`, where middleware leaves things by Express's convention. */
  get locals(): Record<string, unknown> {
    return (this.res.locals ??= Object.create(null) as Record<string, unknown>);
  }

  header(name: string): string | undefined {
    const { headers } = this.req;
    const key = name.toLowerCase();
    const value = Object.hasOwn(headers, key) ? headers[key] : undefined;
    return Array.isArray(value) ? value.join(', ') : value;
  }

  cookie(name: string): string | undefined {
    return (this.#cookies ??= parseCookie(this.req.headers.cookie ?? ''))[name];
  }

  status(code: number): void {
    if (!Number.isInteger(code) || code < 200 || code > 599) {
      throw new RangeError(`A status must be from 200 to 599, not ${code}`);
    }
    this.statusCode = code;
  }

  setHeader(name: string, value: HeaderValue): void {
    if (this.res.headersSent) throw new Error(`Cannot set ${name}: the response has started`);
    validateHeaderName(name);
    for (const text of [value].flat()) validateHeaderValue(name, text);
    (this.#headers ??= new Map()).set(name.toLowerCase(), value);
  }

  setCookie(name: string, value: string, options?: CookieOptions): void {
    const cookie = stringifySetCookie({ path: '/', ...options, name, value });
    this.setHeader('set-cookie', [this.#headers?.get('set-cookie') ?? [], cookie].flat());
  }

  /** Moves the headers that the handler set onto the response. */
  applyHeaders(): void {
    if (!this.#headers || this.res.headersSent) return;
    for (const [name, value] of this.#headers) {
      if (name === 'set-cookie') this.res.appendHeader(name, value);
      else this.res.setHeader(name, value);
    }
    this.#headers = undefined;
  }

  abort(): void {
    this.#abortController().abort();
  }

  #abortController(): AbortController {
    if (this.#controller) return this.#controller;
    const controller = (this.#controller = new AbortController());
    const { res } = this;
    const onClose = (): void => {
      if (!res.writableFinished) controller.abort();
    };
    if (res.destroyed) onClose();
    else res.once('close', onClose);
    return controller;
  }
}
