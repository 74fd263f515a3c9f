import type { EventSink } from '../core/event-sink.js';

const BUFFER_BYTES = 64 * 1024;
/** A timer takes a millisecond or more, which would slow a file down if it came too often. */
const MOST_WRITES_AT_ONCE = 256;

interface StreamHooks {
  /** Starts the response with this body. */
  start(body: ReadableStream<Uint8Array>): void;
  /** The host will read no more. */
  cancel(): void;
  readonly signal: AbortSignal;
}

/** Events or a file as the body of a `Response`. */
export class StreamSink implements EventSink {
  readonly #hooks: StreamHooks;
  readonly #encoder = new TextEncoder();
  #controller: ReadableStreamDefaultController<Uint8Array> | undefined;
  #isOver = false;
  #writesSinceRest = 0;
  #onRoom: (() => void) | undefined;

  constructor(hooks: StreamHooks) {
    this.#hooks = hooks;
    // Even with no one left to read it, the host waits for a response.
    const onAbort = (): void => this.end('');
    if (hooks.signal.aborted) onAbort();
    else hooks.signal.addEventListener('abort', onAbort);
  }

  get isBackedUp(): boolean {
    return !this.#isOver && (this.#controller?.desiredSize ?? 1) <= 0;
  }

  write(content: string | Uint8Array): boolean {
    if (!this.#controller) this.#start();
    if (this.#isOver || content.length === 0) return true;
    this.#controller?.enqueue(
      typeof content === 'string' ? this.#encoder.encode(content) : content,
    );
    return ++this.#writesSinceRest < MOST_WRITES_AT_ONCE && !this.isBackedUp;
  }

  async drained(): Promise<void> {
    if (this.isBackedUp) await new Promise<void>((resolve) => (this.#onRoom = resolve));
    if (this.#writesSinceRest < MOST_WRITES_AT_ONCE) return;
    // A fast reader takes everything without the event loop turning, which would starve others.
    this.#writesSinceRest = 0;
    await new Promise((resolve) => setTimeout(resolve, 0));
  }

  end(text: string): void {
    this.write(text);
    if (!this.#isOver) this.#controller?.close();
    this.#finish();
  }

  cut(): void {
    this.#controller?.error(new Error('The stream was broken off'));
    this.#finish();
  }

  #finish(): void {
    this.#isOver = true;
    this.#onRoom?.();
  }

  #start(): void {
    const body = new ReadableStream<Uint8Array>(
      {
        start: (controller) => void (this.#controller = controller),
        pull: () => this.#onRoom?.(),
        cancel: () => {
          this.#finish();
          this.#hooks.cancel();
        },
      },
      { highWaterMark: BUFFER_BYTES, size: (chunk) => chunk.length },
    );
    this.#hooks.start(body);
  }
}
