import { isAbortError } from '../../../base/async.js';
import type { BaseContext } from './base-context.js';
import { STREAM_HEADERS, type EventSink } from './event-sink.js';
import type { HttpError } from './http-error.js';
import { eventOf } from './problem.js';
import { shuttingDown } from './refusals.js';

/** One response of server-sent events. */
export class EventStream {
  readonly #context: BaseContext;
  readonly #sink: EventSink;
  readonly #isHead: boolean;

  constructor(context: BaseContext) {
    this.#context = context;
    this.#sink = context.sink(STREAM_HEADERS);
    this.#isHead = context.origin.method === 'HEAD';
  }

  /** Sends the headers now. Otherwise they wait, so that an early error is an ordinary response. */
  start(): void {
    this.#keepOpen('');
  }

  /**
   * Sends each event as `frame` words it. Rejects with an error that comes before the response has
   * started, and sends any later one as an `error` event.
   */
  run<Event>(open: () => unknown, frame: (event: Event) => string): Promise<void> {
    const { signal, shared } = this.#context;
    if (shared.activity.isClosed) this.close();
    const timer = setInterval(() => this.#keepOpen(':\n\n'), shared.settings.heartbeat);
    const stopBeating = (): void => clearInterval(timer);
    if (signal.aborted) stopBeating();
    signal.addEventListener('abort', stopBeating);

    const done = this.#pump(open, frame).finally(stopBeating);
    shared.activity.hold(this, signal, done);
    return done;
  }

  /** Ends it for a shutdown, with an error, so that the client does not take it for complete. */
  close(): void {
    // A client that is not reading would never take the end, and so hold the connection.
    if (this.#sink.isBackedUp) this.#sink.cut();
    else this.#sink.end(errorFrame(shuttingDown()));
    this.#context.abort();
  }

  async #pump<Event>(open: () => unknown, frame: (event: Event) => string): Promise<void> {
    const context = this.#context;
    const { signal } = context;
    try {
      const events = releasing<Event>(await open(), signal);
      try {
        // Leaving the loop, in any way, runs the generator's `finally`.
        for await (const event of events.source) {
          if (signal.aborted || this.#isHead) break;
          if (!this.#sink.write(frame(event))) await this.#sink.drained();
          if (signal.aborted) break;
        }
      } finally {
        await events.released;
      }
      this.#sink.end('');
    } catch (error) {
      if (signal.aborted && isAbortError(error)) return;
      if (!context.hasStarted) throw error;
      this.#sink.end(errorFrame(context.report(error)));
    }
  }

  #keepOpen(text: string): void {
    if (this.#isHead) {
      this.#sink.end('');
      this.#context.abort();
    } else if (!this.#sink.isBackedUp) {
      this.#sink.write(text);
    }
  }
}

interface Releasing<Event> {
  readonly source: AsyncIterable<Event> | Iterable<Event>;
  released?: Promise<unknown>;
}

/** Ends the iterator as soon as `signal` aborts, which frees one that waits, as `events.on` does. */
function releasing<Event>(source: unknown, signal: AbortSignal): Releasing<Event> {
  const iterator = (source as Partial<AsyncIterable<Event>>)[Symbol.asyncIterator]?.();
  if (!iterator) return { source: source as Iterable<Event> };

  const end = async (): Promise<unknown> => iterator.return?.();
  const release = (): Promise<unknown> => (events.released ??= end());
  const events: Releasing<Event> = {
    source: {
      [Symbol.asyncIterator]: () => ({
        next: () => iterator.next(),
        return: () => release().then(() => ({ done: true, value: undefined })),
      }),
    },
  };
  // A failure is met where `released` is awaited.
  const onAbort = (): void => void release().catch(() => undefined);
  if (signal.aborted) onAbort();
  else signal.addEventListener('abort', onAbort);
  return events;
}

function errorFrame(error: HttpError): string {
  return `event: error\ndata: ${eventOf(error)}\n\n`;
}
