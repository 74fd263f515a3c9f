import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Properties } from '../conf/binding/properties.js';
import { token, type NamedToken, type Token } from '../container/token.js';

/** A started app. */
export interface AppContext {
  get<Bean>(token: Token<Bean>, name?: string): Bean;
  getAll<Bean>(token: Token<Bean>): Bean[];
  /** The configuration as of the last refresh. */
  readonly properties: Properties;
  /** Sets a key in the defaults layer, from the next `refresh()` on. */
  set(key: string, value: unknown): void;
  /**
   * Reloads the files and the remote sources, and updates all dynamic values. If it rejects, no
   * value has changed.
   */
  refresh(): Promise<void>;
  /** Aborts when the app begins to stop. */
  readonly signal: AbortSignal;
  /** Where the built-in HTTP server listens, if it does. */
  readonly httpAddress: AddressInfo | undefined;
  /** Stops the app. Rejects if the shutdown fails, or if a job or a server failed earlier. */
  stop(): Promise<void>;
}

/** Injects the running app. */
export const AppContext: NamedToken<AppContext> = token('AppContext');

/** Any Node request listener, such as a router or an Express app. */
export type HttpHandler = { handle(req: IncomingMessage, res: ServerResponse): unknown }['handle'];

/** A bean with this token starts the built-in HTTP server. */
export const HttpHandler: NamedToken<HttpHandler> = token('HttpHandler');

export interface HealthCheck {
  /**
   * Throws or rejects to fail. `signal` aborts after `app.health.timeout`, or when the app stops.
   */
  check(signal: AbortSignal): unknown;
}

/**
 * The app is ready only while every bean with this token passes.
 *
 * @example
 * app.provide(Database, [value('db.url', t.url())]).as(HealthCheck);
 */
export const HealthCheck: NamedToken<HealthCheck> = token('HealthCheck');
