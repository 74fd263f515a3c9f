import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { NodeContext } from '../context.js';
import { STREAM_HEADERS, type EventSink } from '../protocol/event-stream.js';

/** Events as the body of a Node response. */
export class ResponseSink implements EventSink {
  readonly #context: NodeContext;

  constructor(context: NodeContext) {
    this.#context = context;
  }

  get isBackedUp(): boolean {
    return this.#context.res.writableNeedDrain;
  }

  write(text: string): boolean {
    return this.#open() ? this.#context.res.write(text) : true;
  }

  async drained(): Promise<void> {
    const { res, signal } = this.#context;
    await once(res, 'drain', { signal });
    // A fast reader drains without the event loop turning, which would starve other requests.
    await nextTurn();
  }

  end(text: string): void {
    if (this.#open()) this.#context.res.end(text);
  }

  cut(): void {
    this.#context.res.destroy();
  }

  /** Starts the response if need be, and returns whether it takes more. */
  #open(): boolean {
    const { res, statusCode } = this.#context;
    if (res.writableEnded || res.destroyed) return false;
    if (res.headersSent) return true;
    for (const [name, value] of Object.entries(STREAM_HEADERS)) res.setHeader(name, value);
    this.#context.applyHeaders();
    res.writeHead(statusCode ?? 200);
    return true;
  }
}
