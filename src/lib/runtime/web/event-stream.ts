import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isAbortError } from '../../base/async.js';
import type { RequestContext } from './context.js';
import { toHttpError } from './failure.js';
import { HttpError } from './http-error.js';
import type { Settings } from './settings.js';

const STREAM_HEADERS = {
  'content-type': 'text/event-stream',
  // These ask compressors and proxies to pass each event on at once.
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
};

export type EventSource = AsyncIterable<unknown> | Iterable<unknown>;

/** One response of server-sent events. */
export class EventStream {
  readonly #context: RequestContext;
  readonly #settings: Settings;
  readonly #heartbeat: NodeJS.Timeout;

  constructor(context: RequestContext, settings: Settings) {
    this.#context = context;
    this.#settings = settings;
    this.#heartbeat = setInterval(() => this.#beat(), settings.heartbeat).unref();
    context.res.once('close', () => clearInterval(this.#heartbeat));
  }

  /**
   * Sends each event as `frame` words it. The headers wait for the first one, so that an error
   * before it can be an ordinary response: this rejects with such an error, and sends any later one
   * as an `error` event.
   */
  async run(open: () => unknown, frame: (event: unknown) => string): Promise<void> {
    const { req, res, signal } = this.#context;
    try {
      // Leaving the loop, in any way, runs the generator's `finally`.
      for await (const event of (await open()) as EventSource) {
        if (signal.aborted || req.method === 'HEAD') break;
        if (!this.#write(frame(event))) await this.#drained();
        if (signal.aborted) break;
      }
      this.#end('');
    } catch (error) {
      if (signal.aborted && isAbortError(error)) return;
      if (!res.headersSent) throw error;
      this.#end(errorFrame(toHttpError(error, req, this.#settings.logger)));
    } finally {
      clearInterval(this.#heartbeat);
    }
  }

  /** Ends it for a shutdown, with an error, so that the client does not take it for complete. */
  close(): void {
    const { res } = this.#context;
    clearInterval(this.#heartbeat);
    // A client that is not reading would never take the end, and so hold the connection.
    if (res.writableNeedDrain) res.destroy();
    else this.#end(errorFrame(new HttpError(503, 'The server is shutting down.')));
    this.#context.abort();
  }

  #beat(): void {
    const { req, res } = this.#context;
    if (req.method === 'HEAD') {
      this.#end('');
      this.#context.abort();
    } else if (!res.writableNeedDrain) {
      this.#write(':\n\n');
    }
  }

  #start(): void {
    const { res, statusCode } = this.#context;
    if (res.headersSent) return;
    for (const [name, value] of Object.entries(STREAM_HEADERS)) res.setHeader(name, value);
    this.#context.applyHeaders();
    res.writeHead(statusCode ?? 200);
  }

  #write(text: string): boolean {
    const { res } = this.#context;
    if (res.writableEnded || res.destroyed) return true;
    this.#start();
    return res.write(text);
  }

  #end(lastFrame: string): void {
    const { res } = this.#context;
    if (res.writableEnded || res.destroyed) return;
    this.#start();
    res.end(lastFrame);
  }

  async #drained(): Promise<void> {
    const { res, signal } = this.#context;
    await once(res, 'drain', { signal });
    // A fast reader drains without the event loop turning, which would starve other requests.
    await nextTurn();
  }
}

function errorFrame({ problem, status }: HttpError): string {
  let data: string;
  try {
    data = JSON.stringify(problem);
  } catch {
    data = JSON.stringify({ title: problem.title, status });
  }
  return `event: error\ndata: ${data}\n\n`;
}
