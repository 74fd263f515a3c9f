import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage } from 'node:http';
import { BodyBuffer } from '../../core/body-buffer.js';
import { compressionOf, type Compression } from '../../core/content-encoding.js';
import type { HttpError } from '../../core/http-error.js';
import { malformed, tooLarge } from '../../core/refusals.js';
import { hasBody, isCutOff, wasCancelled } from '../http/connection.js';

const compressions = (): Compression[] => ['gzip', 'deflate', 'br'];

/** What middleware such as `express.json()` made of a body that it read before the router. */
export class Parsed {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}

/** An empty body is `undefined`. */
export type Content = Buffer | Parsed | undefined;

export function readEarlier(): Error {
  return new Error('Earlier middleware has read the body. Mount the router before it.');
}

/**
 * Reads a body, and calls `receive` or `fail`, once. They are callbacks because a promise for each
 * request is a measurable part of the hot path.
 *
 * @param refusal Why the body is rejected, unless it is empty.
 */
export function readBody(
  req: IncomingMessage & { body?: unknown },
  limit: number,
  refusal: HttpError | undefined,
  receive: (content: Content) => void,
  fail: (error: unknown) => void,
): void {
  const { headers } = req;
  if (req.readableEnded) {
    const { body } = req;
    if (!hasBody(req)) return receive(undefined);
    if (refusal || body === undefined) return fail(refusal ?? readEarlier());
    if (!Buffer.isBuffer(body)) return receive(new Parsed(body));
    return receive(body.length === 0 ? undefined : body);
  }
  if (isCutOff(req)) return fail(endedEarly());
  const declared = Number(headers['content-length'] ?? limit);
  if (declared > limit) return fail(tooLarge(limit));

  const compression = compressionOf(headers['content-encoding'], compressions);
  const unwanted = typeof compression === 'object' ? compression : refusal;
  const buffer = new BodyBuffer(declared);
  // Events of a slow body come from the socket, outside the caller's `AsyncLocalStorage`.
  const caller = new AsyncResource('gs.body');

  function stopListening(): void {
    req.off('data', onData).off('end', onEnd).off('close', onClose);
  }

  function stop(error: HttpError): void {
    stopListening();
    caller.runInAsyncScope(fail, undefined, error);
  }

  function onData(chunk: Buffer): void {
    if (unwanted || buffer.size + chunk.length > limit) stop(unwanted ?? tooLarge(limit));
    else buffer.add(chunk);
  }

  function onEnd(): void {
    if (wasCancelled(req)) return onClose();
    stopListening();
    caller.runInAsyncScope(deliver);
  }

  function onClose(): void {
    stop(endedEarly());
  }

  function deliver(): void {
    if (buffer.size === 0) return receive(undefined);
    const sent = asBuffer(buffer.bytes);
    if (typeof compression !== 'string') return receive(sent);
    import('./inflate.js')
      .then(({ inflateBody }) => inflateBody(sent, compression, limit))
      .then((bytes) => receive(bytes.length === 0 ? undefined : bytes), fail);
  }

  req.on('data', onData).on('end', onEnd).on('close', onClose);
}

function endedEarly(): HttpError {
  return malformed('body', 'ended early');
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
