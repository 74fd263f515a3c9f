import { once } from 'node:events';
import {
  createServer,
  type IncomingMessage,
  type Server as NodeServer,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Ready, Server } from '../container/definition.js';
import { fail } from '../web/failure.js';
import type { Logger } from '../web/settings.js';
import type { HttpHandler } from './context.js';
import type { HttpSettings } from './settings.js';

const PROBE = /^\/(healthz|readyz)(?:\?|$)/;

/** The built-in server. It takes its port early, but holds requests back until all servers are ready. */
export class HttpServer implements Server {
  address: AddressInfo | undefined;
  readonly #handler: HttpHandler & { close?: unknown };
  readonly #settings: HttpSettings;
  readonly #logger: Logger;
  readonly #server: NodeServer;
  readonly #responses = new Set<ServerResponse>();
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
    for (const res of [...this.#responses]) this.#serve(res.req, res);
    await once(this.#server, 'close');
  }

  async shutdown(signal: AbortSignal): Promise<void> {
    const hasServed = this.#state === 'serving';
    this.#state = 'stopping';
    await this.#listening?.catch(() => undefined);
    if (!this.#server.listening) return;
    const closed = once(this.#server.close(), 'close');
    signal.addEventListener('abort', () => this.#server.closeAllConnections());

    // A router ends its own streams, with an event that says why.
    if (typeof this.#handler.close === 'function')
      Reflect.apply(this.#handler.close, this.#handler, []);
    for (const res of this.#responses) {
      if (!hasServed) answer(res, 503, 'stopping');
      else if (!res.headersSent) res.setHeader('connection', 'close');
      else if (isEventStream(res) && !res.writableEnded) res.destroy();
    }
    this.#closeIfIdle();
    await closed;
  }

  #receive(req: IncomingMessage, res: ServerResponse): void {
    const probe = PROBE.exec(req.url ?? '')?.[1];
    if (probe === 'healthz' || (probe && this.#state === 'serving')) return answer(res, 200, 'ok');
    if (probe || this.#state === 'stopping') return answer(res, 503, this.#state);

    this.#responses.add(res);
    res.on('close', () => {
      this.#responses.delete(res);
      this.#closeIfIdle();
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
      if (result instanceof Promise) result.catch((error) => fail(error, req, res, this.#logger));
    } catch (error) {
      fail(error, req, res, this.#logger);
    }
  }

  /** This also ends connections that never sent a request, which `close()` would wait for. */
  #closeIfIdle(): void {
    if (this.#state === 'stopping' && this.#responses.size === 0)
      this.#server.closeAllConnections();
  }
}

function answer(res: ServerResponse, status: number, text: string): void {
  res
    .writeHead(status, { 'content-type': 'text/plain', 'cache-control': 'no-store' })
    .end(`${text}\n`);
}

/** Headers given straight to `writeHead` show only in the text that Node sent. */
function isEventStream(res: ServerResponse & { _header?: string | null }): boolean {
  if (!res.headersSent) return res.req.headers.accept === 'text/event-stream';
  return /^content-type: *text\/event-stream/im.test(res._header ?? '');
}
