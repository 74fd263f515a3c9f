import type { IncomingMessage, ServerResponse } from 'node:http';
import { isAbortError } from '../../../../base/async.js';
import type { Context } from '../../../../wire/route.js';
import { BaseContext, type Shared } from '../../core/base-context.js';
import type { EventSink } from '../../core/event-sink.js';
import { isMeant, type Origin } from '../../core/problem.js';
import { canSendHeader, isClosed, wasReset } from './connection.js';
import { fail, originOf } from './failure.js';
import { localsOf } from './middleware.js';
import { ResponseSink } from './response-sink.js';

/** How Node's streams report that one end has gone. */
const DISCONNECTIONS: unknown[] = [
  'ERR_STREAM_PREMATURE_CLOSE',
  'ERR_STREAM_UNABLE_TO_PIPE',
  'ERR_HTTP2_INVALID_STREAM',
];

/** One request on node:http. It is the `context` of a generated route. */
export class NodeContext extends BaseContext {
  // Declared only, since defining them as fields would set them twice for each request.
  declare readonly req: IncomingMessage;
  declare readonly res: ServerResponse;

  constructor(req: IncomingMessage, res: ServerResponse, shared: Shared) {
    super(shared);
    this.req = req;
    this.res = res;
  }

  get origin(): Origin {
    return originOf(this.req, this.res);
  }

  get locals(): Context['locals'] {
    return localsOf(this.res);
  }

  get hasStarted(): boolean {
    return this.res.headersSent;
  }

  header(name: string): string | undefined {
    const value = this.req.headers[name.toLowerCase()];
    // Anything else is inherited, as `constructor` is.
    if (typeof value === 'string') return value;
    return Array.isArray(value) ? value.join(', ') : undefined;
  }

  /** Moves the headers that the handler set onto the response. */
  applyHeaders(): void {
    const headers = this.takeHeaders();
    if (!headers || this.res.headersSent) return;
    for (const [name, value] of headers) {
      if (name === 'set-cookie') this.res.appendHeader(name, value);
      else if (canSendHeader(this.res, name)) this.res.setHeader(name, value);
    }
  }

  send(status: number, content?: string | Uint8Array, type = 'text/plain'): void {
    const { res } = this;
    this.applyHeaders();
    if (content === undefined) {
      res.statusCode = status;
      res.end();
      return;
    }
    const length = Buffer.byteLength(content);
    res.writeHead(status, {
      'content-type': String(res.getHeader('content-type') ?? type),
      'content-length': `${length}`,
    });
    // Node writes the headers in the text's encoding, and they are Latin-1. ASCII is copied faster so, too.
    if (typeof content !== 'string') res.end(content);
    else if (length === content.length) res.end(content, 'latin1');
    else res.end(Buffer.from(content));
  }

  fail(error: unknown): void {
    if (this.isDisconnection(error)) return;
    if (isMeant(error)) this.applyHeaders();
    fail(error, this.req, this.res, this.shared.settings.logger);
  }

  /** Whether the handler only stopped because its client had left. */
  isDisconnection(error: unknown): boolean {
    const { req, res } = this;
    if (!(error instanceof Error) || !(isClosed(res) || res.socket?.destroyed)) return false;
    const { code } = error as NodeJS.ErrnoException;
    return isAbortError(error) || error === req.errored || DISCONNECTIONS.includes(code);
  }

  sink(headers: Readonly<Record<string, string>>): EventSink {
    return new ResponseSink(this, headers);
  }

  protected onLeave(listener: () => void): void {
    const { res } = this;
    const onClose = (): void => {
      if (!res.writableFinished || wasReset(res)) listener();
    };
    if (isClosed(res)) onClose();
    else res.once('close', onClose);
  }
}
