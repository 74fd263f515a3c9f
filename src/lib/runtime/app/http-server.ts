import { once } from 'node:events';
import {
  createServer,
  type IncomingMessage,
  type Server as NodeServer,
  type ServerResponse,
} from 'node:http';
import { Server as NetServer, type AddressInfo } from 'node:net';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import type { Ready, Server } from '../container/definition.js';
import { fail } from '../web/node/http/failure.js';
import { outlineOf } from '../web/node/http/outline.js';
import { listenOn } from './cli-bridge.js';
import type { HttpHandler } from './context.js';
import { probeAt, probesOf, shadowing, type Probe } from './probes.js';
import type { HttpSettings } from './settings.js';

/** How often a stop looks for streams that have opened, and connections that have gone idle. */
const SWEEP_MILLISECONDS = 50;
/** A drain closes the port once no client has connected for this long, or else after the second. */
const QUIET_MILLISECONDS = 25;
const LAST_CALL_MILLISECONDS = 250;

/** What the app around the server does for it. */
interface Host {
  readonly log: Logger;
  /** The names of the health checks that fail. */
  failingChecks(): Promise<readonly string[]>;
  observe(handler: HttpHandler): HttpHandler;
}

/** The built-in server. It takes its port early, but holds requests back until all servers are ready. */
export class HttpServer implements Server {
  address: AddressInfo | undefined;
  readonly #handler: HttpHandler;
  /** Calls `#handle`, within the request's span if there is telemetry. */
  readonly #observed: HttpHandler;
  readonly #settings: HttpSettings;
  readonly #probes: readonly Probe[];
  readonly #host: Host;
  readonly #server: NodeServer;
  readonly #responses = new Set<ServerResponse>();
  /** Async handlers that are still running, which they may be after their client has left. */
  readonly #handling = new Set<ServerResponse>();
  #state: 'starting' | 'serving' | 'draining' | 'stopping' = 'starting';
  #listening: Promise<unknown> | undefined;
  /** The requests that arrive while a drain closes the port. */
  #held: ServerResponse[] | undefined;
  #closed: Promise<unknown> | undefined;

  constructor(handler: HttpHandler, settings: HttpSettings, host: Host) {
    const requestTimeout = Math.ceil(settings.readTimeout);
    this.#handler = handler;
    this.#settings = settings;
    this.#observed = host.observe((req, res) => this.#handle(req, res));
    this.#probes = probesOf(settings);
    this.#host = host;
    const options = {
      requestTimeout,
      // Node rejects a header timeout that is the longer of the two.
      headersTimeout: Math.min(Math.ceil(settings.headerTimeout), requestTimeout || Infinity),
      keepAliveTimeout: Math.ceil(settings.idleTimeout),
      connectionsCheckingInterval: 1000,
    };
    this.#server = createServer(options, (req, res) => this.#receive(req, res));
  }

  /** The path of the API's documentation page, if the handler has one. */
  get docsPath(): string | undefined {
    return outlineOf(this.#handler).docs;
  }

  async listenAndServe(ready: Ready): Promise<void> {
    this.#listening = once(listenOn(this.#server, this.#settings.addr), 'listening');
    await this.#listening;
    this.address = this.#server.address() as AddressInfo;
    await ready.triggerAndWait();
    if (this.#state !== 'starting') return;
    this.#state = 'serving';
    this.#reportShadowedRoutes();
    callIfPresent(this.#handler, 'attach', [this.#server]);
    for (const res of [...this.#responses]) this.#serve(res.req, res);
    await once(this.#server, 'close');
  }

  /** Fails readiness and asks clients to reconnect, but goes on serving. */
  beginDrain(): void {
    if (this.#state !== 'serving') return;
    this.#state = 'draining';
    for (const res of this.#responses) if (!res.headersSent) res.shouldKeepAlive = false;
  }

  /**
   * Closes the port. The system resets the connections that wait to be accepted at that moment, and
   * busy clients keep some waiting. So requests are held back briefly, until no more clients arrive.
   */
  async endDrain(): Promise<void> {
    if (this.#state !== 'draining') return;
    const held: ServerResponse[] = (this.#held = []);
    const deadline = performance.now() + LAST_CALL_MILLISECONDS;
    let hasAccepted = true;
    this.#server.on('connection', () => (hasAccepted = true));
    while (hasAccepted && performance.now() < deadline) {
      hasAccepted = false;
      await sleep(QUIET_MILLISECONDS);
      // Timers run before the turn's I/O, which may yet accept one.
      await nextTurn();
    }
    const closed = this.#closePort();
    this.#held = undefined;
    for (const res of held) if (this.#responses.has(res)) this.#serve(res.req, res);
    // A client that has just connected may not have sent its request yet.
    await Promise.race([closed, sleep(SWEEP_MILLISECONDS)]);
  }

  async shutdown(signal: AbortSignal): Promise<void> {
    const hasServed = this.#state === 'serving' || this.#state === 'draining';
    this.#state = 'stopping';
    await this.#listening?.catch(() => undefined);
    if (!this.#server.listening && !this.#closed) return;
    const closed = this.#closePort();
    // A router ends its own streams, with an event that says why.
    const routerClosed = callIfPresent(this.#handler, 'close', []);
    for (const res of this.#responses) {
      if (!hasServed) answer(res, 503, 'stopping');
      else if (!res.headersSent) res.setHeader('connection', 'close');
    }

    this.#closeIdleConnections();
    const sweep = setInterval(() => this.#sweep(), SWEEP_MILLISECONDS);
    const finished = Promise.all([routerClosed, closed.then(() => this.#handlersEnded(signal))]);
    try {
      await Promise.race([finished, signal.aborted || once(signal, 'abort')]);
    } finally {
      clearInterval(sweep);
      this.#server.closeAllConnections();
      this.#server.close();
    }
  }

  /** Resolves when the last connection has ended. */
  #closePort(): Promise<unknown> {
    // The HTTP server's own `close` would cut a response that has ended but is still being sent.
    return (this.#closed ??= once(NetServer.prototype.close.call(this.#server), 'close'));
  }

  #reportShadowedRoutes(): void {
    for (const route of outlineOf(this.#handler).routes) {
      const shadowed = shadowing(this.#probes, route);
      if (!shadowed) continue;
      const { message, hint } = appMessages.shadowedRoute(shadowed);
      this.#host.log.warn({ hint }, message);
    }
  }

  #receive(req: IncomingMessage, res: ServerResponse): void {
    const state = this.#state;
    const probe = probeAt(this.#probes, req.url ?? '')?.kind;
    if (state === 'draining' || state === 'stopping') res.shouldKeepAlive = false;
    if (probe === 'liveness') return answer(res, 200, 'ok');
    if (state === 'stopping' || (probe && state !== 'serving')) return answer(res, 503, state);

    this.#responses.add(res);
    res.on('close', () => {
      this.#responses.delete(res);
      if (this.#state === 'stopping') this.#closeIdleConnections();
    });
    if (probe) void this.#answerReadiness(res);
    else if (this.#held) this.#held.push(res);
    else if (state !== 'starting') this.#serve(req, res);
  }

  /** Anyone may ask, so the answer has the names of the checks and none of their errors. */
  async #answerReadiness(res: ServerResponse): Promise<void> {
    const failing = await this.#host.failingChecks();
    if (this.#state !== 'serving') answer(res, 503, this.#state);
    else if (failing.length > 0) answer(res, 503, `failing: ${failing.join(', ')}`);
    else answer(res, 200, 'ok');
  }

  #serve(req: IncomingMessage, res: ServerResponse): void {
    const { writeTimeout } = this.#settings;
    if (writeTimeout > 0) {
      const timer = setTimeout(() => isEventStream(res) || res.destroy(), writeTimeout);
      res.on('close', () => clearTimeout(timer));
    }
    this.#observed(req, res);
  }

  #handle(req: IncomingMessage, res: ServerResponse): void {
    try {
      const result = this.#handler(req, res);
      if (!(result instanceof Promise)) return;
      this.#handling.add(res);
      void result
        .catch((error) => fail(error, req, res, this.#host.log))
        .then(() => this.#handling.delete(res));
    } catch (error) {
      fail(error, req, res, this.#host.log);
    }
  }

  /** The handler of a stream may never notice that the stream was cut, so it is not waited for. */
  async #handlersEnded(signal: AbortSignal): Promise<void> {
    while (!signal.aborted && ![...this.#handling].every(isOpenStream)) {
      await sleep(SWEEP_MILLISECONDS);
    }
  }

  #sweep(): void {
    for (const res of this.#responses) {
      if (isOpenStream(res)) res.destroy();
    }
    this.#closeIdleConnections();
  }

  #closeIdleConnections(): void {
    // Only this ends connections that never sent a request.
    if (this.#responses.size === 0) return this.#server.closeAllConnections();
    const isFlushing = [...this.#responses].some((res) => res.writableEnded);
    if (!isFlushing) this.#server.closeIdleConnections();
  }
}

function callIfPresent(handler: HttpHandler, name: string, args: unknown[]): unknown {
  const method: unknown = Reflect.get(handler, name);
  return typeof method === 'function' ? Reflect.apply(method, handler, args) : undefined;
}

function answer(res: ServerResponse, status: number, text: string): void {
  res
    .writeHead(status, { 'content-type': 'text/plain', 'cache-control': 'no-store' })
    .end(`${text}\n`);
}

/** Headers given straight to `writeHead` show only in the text that Node sent. */
function isOpenStream(res: ServerResponse & { _header?: string | null }): boolean {
  return /^content-type: *text\/event-stream/im.test(res._header ?? '');
}

/** A stream may wait for its first event before it sends any header. */
function isEventStream(res: ServerResponse): boolean {
  return res.headersSent ? isOpenStream(res) : res.req.headers.accept === 'text/event-stream';
}
