import { parseCookie, stringifySetCookie } from 'cookie';
import type { Context, CookieOptions } from '../../../wire/route.js';
import type { Activity } from './activity.js';
import type { EventSink } from './event-sink.js';
import type { HttpError } from './http-error.js';
import { toHttpError, type Origin } from './problem.js';
import type { Settings } from './settings.js';

export type HeaderValue = string | readonly string[];

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const NOT_IN_HEADER = /[^\t\x20-\x7e\x80-\xff]/;

/** What all requests of one router or fetch handler share. */
export interface Shared {
  readonly settings: Settings;
  readonly activity: Activity;
}

export function hasNoBody(status: number): boolean {
  return status === 204 || status === 205 || status === 304;
}

/**
 * One request and its response. A host implements the abstract members, and needs to know nothing
 * else of the protocol. Whatever most handlers never use is made on first use.
 */
export abstract class BaseContext implements Context {
  declare readonly shared: Shared;
  statusCode: number | undefined;
  /** Held back until the response, so that a handler that crashes sets no cookie. */
  #headers: Map<string, HeaderValue> | undefined;
  #cookies: Record<string, string | undefined> | undefined;
  #controller: AbortController | undefined;

  constructor(shared: Shared) {
    this.shared = shared;
  }

  abstract get origin(): Origin;
  abstract get locals(): Context['locals'];
  /** Whether the status and the headers have gone out. */
  abstract get hasStarted(): boolean;
  abstract header(name: string): string | undefined;
  /** Sends a whole response. `type` holds unless a Content-Type has been set. */
  abstract send(status: number, content?: string, type?: string): void;
  /** Sends the response for an error, and never throws. */
  abstract fail(error: unknown): void;
  /** For a body that is sent bit by bit. What the handler has set wins over `headers`. */
  abstract sink(headers: Readonly<Record<string, string>>): EventSink;
  /** Calls `listener` when the client leaves early, or at once if it has. */
  protected abstract onLeave(listener: () => void): void;

  get signal(): AbortSignal {
    return this.#abortController().signal;
  }

  get cookies(): Record<string, string | undefined> {
    return (this.#cookies ??= parseCookie(this.header('cookie') ?? ''));
  }

  cookie(name: string): string | undefined {
    return this.header('cookie') === undefined ? undefined : this.cookies[name];
  }

  status(code: number): void {
    if (!Number.isInteger(code) || code < 200 || code > 599) {
      throw new RangeError(`A status must be from 200 to 599, not ${code}`);
    }
    this.statusCode = code;
  }

  setHeader(name: string, value: HeaderValue): void {
    if (this.hasStarted) throw new Error(`Cannot set ${name}: the response has started`);
    if (!HEADER_NAME.test(name)) {
      throw new TypeError(`${JSON.stringify(name)} is not a valid header name`);
    }
    for (const text of [value].flat()) {
      if (text === undefined) throw new TypeError(`The header ${name} has no value`);
      if (NOT_IN_HEADER.test(text)) throw new TypeError(`Invalid character in the header ${name}`);
    }
    (this.#headers ??= new Map()).set(name.toLowerCase(), value);
  }

  setCookie(name: string, value: string, options?: CookieOptions): void {
    const cookie = stringifySetCookie({ path: '/', ...options, name, value });
    this.setHeader('set-cookie', [this.#headers?.get('set-cookie') ?? [], cookie].flat());
  }

  /** Hands over the headers that the handler has set, and forgets them. */
  takeHeaders(): Map<string, HeaderValue> | undefined {
    const headers = this.#headers;
    this.#headers = undefined;
    return headers;
  }

  /** Logs an error that was not meant, and gives what the client may see of it. */
  report(error: unknown): HttpError {
    return toHttpError(error, this.origin, this.shared.settings.logger);
  }

  abort(): void {
    this.#abortController().abort();
  }

  #abortController(): AbortController {
    if (this.#controller) return this.#controller;
    const controller = (this.#controller = new AbortController());
    this.onLeave(() => controller.abort());
    return controller;
  }
}
