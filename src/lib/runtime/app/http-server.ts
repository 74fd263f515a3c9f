import { once } from 'node:events';
import {
  createServer,
  type IncomingMessage,
  type Server as NodeServer,
  type ServerResponse,
} from 'node:http';
import { Server as NetServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Ready, Server } from '../container/definition.js';
import { fail } from '../web/node/http/failure.js';
import type { Logger } from '../web/core/settings.js';
import type { HttpHandler } from './context.js';
import type { HttpSettings } from './settings.js';

const PROBE = /^\/(healthz|readyz)(?:\?|$)/;
/** How often a stop looks for streams that have opened, and connections that have gone idle. */
const SWEEP_MILLISECONDS = 50;

/** The built-in server. It takes its port early, but holds requests back until all servers are ready. */
export class HttpServer implements Server {
  address: AddressInfo | undefined;
  readonly #handler: HttpHandler;
  readonly #settings: HttpSettings;
  readonly #logger: Logger;
  readonly #server: NodeServer;
  readonly #responses = new Set<ServerResponse>();
  /** Async handlers that are still running, which they may be after their client has left. */
  readonly #handling = new Set<ServerResponse>();
  #state: 'starting' | 'serving' | 'stopping' = 'starting';
  #listening: Promise<unknown> | undefined;

  constructor(handler: HttpHandler, settings: HttpSettings, logger: Logger) {
    const requestTimeout = Math.ceil(settings.readTimeout);
    this.#handler = handler;
    this.#settings = settings;
    this.#logger = logger;
    const options = {
      requestTimeout,
      // Node refuses a header timeout that is the longer of the two.
      headersTimeout: Math.min(Math.ceil(settings.headerTimeout), requestTimeout || Infinity),
      keepAliveTimeout: Math.ceil(settings.idleTimeout),
      connectionsCheckingInterval: 1000,
    };
    this.#server = createServer(options, (req, res) => this.#receive(req, res));
  }

  async listenAndServe(ready: Ready): Promise<void> {
    const { host, port } = this.#settings.addr;
    this.#listening = once(this.#server.listen(port, host), 'listening');
    await this.#listening;
    this.address = this.#server.address() as AddressInfo;
    await ready.triggerAndWait();
    if (this.#state !== 'starting') return;
    this.#state = 'serving';
    callIfPresent(this.#handler, 'attach', [this.#server]);
    for (const res of [...this.#responses]) this.#serve(res.req, res);
    await once(this.#server, 'close');
  }

  async shutdown(signal: AbortSignal): Promise<void> {
    const hasServed = this.#state === 'serving';
    this.#state = 'stopping';
    await this.#listening?.catch(() => undefined);
    if (!this.#server.listening) return;
    // The HTTP server's own `close` would cut a response that has ended but is still being sent.
    const closed = once(NetServer.prototype.close.call(this.#server), 'close');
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

  #receive(req: IncomingMessage, res: ServerResponse): void {
    const probe = PROBE.exec(req.url ?? '')?.[1];
    if (this.#state === 'stopping') res.setHeader('connection', 'close');
    if (probe === 'healthz' || (probe && this.#state === 'serving')) return answer(res, 200, 'ok');
    if (probe || this.#state === 'stopping') return answer(res, 503, this.#state);

    this.#responses.add(res);
    res.on('close', () => {
      this.#responses.delete(res);
      if (this.#state === 'stopping') this.#closeIdleConnections();
    });
    if (this.#state === 'serving') this.#serve(req, res);
  }

  #serve(req: IncomingMessage, res: ServerResponse): void {
    const { writeTimeout } = this.#settings;
    if (writeTimeout > 0) {
      const timer = setTimeout(() => isEventStream(res) || res.destroy(), writeTimeout);
      res.on('close', () => clearTimeout(timer));
    }
    try {
      const result = this.#handler(req, res);
      if (!(result instanceof Promise)) return;
      this.#handling.add(res);
      void result
        .catch((error) => fail(error, req, res, this.#logger))
        .then(() => this.#handling.delete(res));
    } catch (error) {
      fail(error, req, res, this.#logger);
    }
  }

  /** The handler of a stream may never notice that the stream was cut, so it is not waited for. */
  async #handlersEnded(signal: AbortSignal): Promise<void> {
    while (!signal.aborted && ![...this.#handling].every(isOpenStream))
      await sleep(SWEEP_MILLISECONDS);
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
