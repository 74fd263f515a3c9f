import type { WebSocket } from 'ws';
import { isAbortError, isThenable } from '../../../../base/async.js';
import { shuttingDown } from '../../core/refusals.js';
import type { NodeContext } from '../http/node-context.js';
import { resume } from '../http/resume.js';
import type { Socket, SocketEvents } from './socket.js';

/** Reading stops while this many messages, or bytes of them, wait for the handler. */
const BACKLOG = { messages: 64, bytes: 1024 * 1024 };
const MAX_REASON_BYTES = 123;
const MAX_UNSENT_PONGS = 64;

type Message = string | Buffer;
type Listeners = { [Name in keyof SocketEvents]: Set<SocketEvents[Name]> };

/** Stands between `ws` and a handler, so that no message is missed and no error is left uncaught. */
export class OpenSocket implements Socket {
  readonly #ws: WebSocket;
  readonly #context: NodeContext;
  readonly #listeners: Listeners = { message: new Set(), close: new Set(), error: new Set() };
  readonly #backlog: Message[] = [];
  readonly #readers: (() => void)[] = [];
  #backlogBytes = 0;
  /** The loops over the messages, and the handler itself, which may yet start one. */
  #consumers = 1;
  #hasAnswered = true;
  #unsentPongs = 0;
  #unansweredPing: Buffer | undefined;
  #closure: [code: number, reason: string] | undefined;

  constructor(ws: WebSocket, context: NodeContext) {
    this.#ws = ws;
    this.#context = context;
    const heartbeat = setInterval(() => this.#beat(), context.shared.settings.heartbeat);
    ws.on('pong', () => (this.#hasAnswered = true));
    ws.on('ping', (data) => this.#answerPing(data));
    ws.on('error', (error) => this.#emit('error', error));
    ws.on('message', (data: Buffer, isBinary) => this.#receive(isBinary ? data : data.toString()));
    ws.on('close', (code, reason) => {
      clearInterval(heartbeat);
      this.#closure = [code, reason.toString()];
      context.abort();
      this.#wakeReaders();
      this.#emit('close', ...this.#closure);
    });
  }

  get protocol(): string {
    return this.#ws.protocol;
  }

  get isOpen(): boolean {
    return this.#ws.readyState === this.#ws.OPEN;
  }

  get bufferedAmount(): number {
    return this.#ws.bufferedAmount;
  }

  /** Runs the route's handler. The socket stays open after it, for its listeners. */
  run(handler: () => unknown): void {
    const { shared, signal } = this.#context;
    const close = (): void => this.close(1001, shuttingDown().message);
    const done = Promise.resolve(this.#call(handler)).then(() => this.#dropConsumer());
    // It counts as at work until it has closed, so that a shutdown waits for its `close` listeners.
    const closed = new Promise((resolve) => this.#ws.once('close', resolve));
    shared.activity.hold({ close }, signal, Promise.all([done, closed]));
  }

  send(message: string | Uint8Array): Promise<void> {
    if (typeof message !== 'string' && !(message instanceof Uint8Array)) {
      throw new TypeError('send() takes a string or bytes. Use JSON.stringify for other values.');
    }
    // Writes that finish at once would let a sending loop starve every other request.
    return new Promise((resolve) => this.#ws.send(message, () => setImmediate(resolve)));
  }

  close(code = 1000, reason = ''): void {
    const isUsable = (code >= 1000 && code <= 1014) || (code >= 3000 && code <= 4999);
    if (!isUsable || (code >= 1004 && code <= 1006)) {
      throw new RangeError(`A WebSocket cannot be closed with the code ${code}`);
    }
    const { read } = new TextEncoder().encodeInto(reason, new Uint8Array(MAX_REASON_BYTES));
    this.#ws.close(code, reason.slice(0, read));
    // The client's answer has to be read.
    this.#ws.resume();
  }

  on<Name extends keyof SocketEvents>(event: Name, listener: SocketEvents[Name]): this {
    if (!Object.hasOwn(this.#listeners, event)) {
      throw new TypeError(`A socket has the events message, close and error, but no ${event}`);
    }
    this.#listeners[event].add(listener);
    // What came while the handler was busy is not lost.
    const closure = this.#closure;
    if (event === 'message') queueMicrotask(() => this.#flush());
    if (event === 'close' && closure) {
      queueMicrotask(() => this.#notify(listener, closure));
    }
    return this;
  }

  off<Name extends keyof SocketEvents>(event: Name, listener: SocketEvents[Name]): this {
    this.#listeners[event].delete(listener);
    return this;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Message> {
    this.#consumers++;
    try {
      for (;;) {
        const message = this.#take();
        if (message !== undefined) yield message;
        else if (this.#closure) return;
        else await new Promise<void>((resolve) => this.#readers.push(resolve));
      }
    } finally {
      this.#dropConsumer();
    }
  }

  #receive(message: Message): void {
    this.#hasAnswered = true;
    const isHeard = this.#listeners.message.size > 0;
    if (!isHeard && (this.#consumers === 0 || (this.#isFull && !this.isOpen))) return;
    this.#backlog.push(message);
    this.#backlogBytes += message.length;
    if (isHeard) return this.#flush();
    if (this.#isFull && this.isOpen) this.#ws.pause();
    this.#wakeReaders();
  }

  get #isFull(): boolean {
    return this.#backlog.length >= BACKLOG.messages || this.#backlogBytes >= BACKLOG.bytes;
  }

  #take(): Message | undefined {
    const message = this.#backlog.shift();
    this.#backlogBytes -= message?.length ?? 0;
    if (this.#ws.isPaused && !this.#isFull) this.#ws.resume();
    return message;
  }

  #flush(): void {
    for (let message = this.#take(); message !== undefined; message = this.#take()) {
      this.#emit('message', message);
    }
  }

  #dropConsumer(): void {
    if (--this.#consumers === 0) this.#flush();
  }

  #wakeReaders(): void {
    for (const wake of this.#readers.splice(0)) wake();
  }

  /** Pongs would pile up for a client that never reads. RFC 6455 allows answering only the latest. */
  #answerPing(data: Buffer): void {
    const isBackedUp = this.#unsentPongs === MAX_UNSENT_PONGS;
    this.#unansweredPing = isBackedUp ? data : undefined;
    if (isBackedUp || !this.isOpen) return;
    this.#unsentPongs++;
    this.#ws.pong(data, false, () => {
      this.#unsentPongs--;
      if (this.#unansweredPing) this.#answerPing(this.#unansweredPing);
    });
  }

  #beat(): void {
    // While reading is paused an answer cannot be seen, but a ping to a dead peer still fails.
    if (!this.#hasAnswered && !this.#ws.isPaused) return this.#ws.terminate();
    this.#hasAnswered = this.#ws.isPaused;
    this.#ws.ping();
  }

  #emit<Name extends keyof SocketEvents>(
    event: Name,
    ...values: Parameters<SocketEvents[Name]>
  ): void {
    for (const listener of [...this.#listeners[event]]) this.#notify(listener, values);
  }

  #notify(listener: (...values: never[]) => unknown, values: readonly unknown[]): void {
    const { res } = this.#context;
    const work = resume(res, () => this.#call(() => listener(...(values as never[]))));
    if (work) this.#context.shared.activity.track(work);
  }

  #call(work: () => unknown): Promise<unknown> | undefined {
    try {
      const result = work();
      if (isThenable(result)) return Promise.resolve(result).catch((error) => this.#fail(error));
    } catch (error) {
      this.#fail(error);
    }
    return undefined;
  }

  /** An `HttpError` closes with 4000 plus its status, in the range that is left to applications. */
  #fail(error: unknown): void {
    if (!this.isOpen && isAbortError(error)) return;
    const shown = this.#context.report(error);
    this.close(shown === error ? 4000 + shown.status : 1011, shown.message);
  }
}
