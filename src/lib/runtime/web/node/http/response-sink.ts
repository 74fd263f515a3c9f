import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { EventSink } from '../../core/event-sink.js';
import { breakOff, isClosed, needsDrain } from './connection.js';

interface SinkContext {
  readonly res: ServerResponse;
  readonly signal: AbortSignal;
  readonly statusCode: number | undefined;
  applyHeaders(): void;
}

/** Events or a file as the body of a Node response. */
export class ResponseSink implements EventSink {
  readonly #context: SinkContext;
  readonly #headers: Readonly<Record<string, string>>;

  constructor(context: SinkContext, headers: Readonly<Record<string, string>>) {
    this.#headers = headers;
    this.#context = context;
  }

  get isBackedUp(): boolean {
    return needsDrain(this.#context.res);
  }

  write(content: string | Uint8Array): boolean {
    return this.#open() ? this.#context.res.write(content) : true;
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
    breakOff(this.#context.res);
  }

  /** Starts the response if need be, and returns whether it takes more. */
  #open(): boolean {
    const { res, statusCode } = this.#context;
    if (res.writableEnded || isClosed(res)) return false;
    if (res.headersSent) return true;
    for (const [name, value] of Object.entries(this.#headers)) res.setHeader(name, value);
    this.#context.applyHeaders();
    res.writeHead(statusCode ?? 200);
    return true;
  }
}
