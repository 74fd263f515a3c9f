import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage } from 'node:http';
import { HttpError } from '../../core/http-error.js';
import { encodingRefusal } from '../../core/media-type.js';
import { malformed, tooLarge } from '../../core/refusals.js';
import { inBatch } from '../http/batch.js';

/** What middleware such as `express.json()` made of a body that it read before the router. */
export class Parsed {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}

/** An empty body is `undefined`. */
export type Content = Buffer | Parsed | undefined;

export function hasBody({ headers }: IncomingMessage): boolean {
  return Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
}

export function readEarlier(): Error {
  return new Error('Earlier middleware has read the body. Mount the router before it.');
}

/**
 * Reads a body, and calls `receive` or `fail`, once. They are callbacks because a promise for each
 * request is a measurable part of the hot path.
 *
 * @param refusal Why the body is of no use, unless it is empty.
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
  if (req.destroyed) return fail(malformed('body', 'ended early'));
  if (Number(headers['content-length']) > limit) return fail(tooLarge(limit));

  const unwanted = encodingRefusal(headers['content-encoding']) ?? refusal;
  const chunks: Buffer[] = [];
  let size = 0;
  let isOver = false;
  // Events of a slow body come from the socket, outside the caller's `AsyncLocalStorage`.
  const caller = new AsyncResource('gs.body');

  function stop(error: HttpError): void {
    if (isOver) return;
    isOver = true;
    chunks.length = 0;
    req.off('data', onData).off('end', onEnd);
    caller.runInAsyncScope(fail, undefined, error);
  }

  function onData(chunk: Buffer): void {
    size += chunk.length;
    chunks.push(chunk);
    if (unwanted || size > limit) stop(unwanted ?? tooLarge(limit));
  }

  function onEnd(): void {
    isOver = true;
    const content = chunks.length > 1 ? Buffer.concat(chunks, size) : chunks[0];
    inBatch(req, caller, () => receive(content));
  }

  function onClose(): void {
    if (!isOver) stop(malformed('body', 'ended early'));
  }

  req.on('data', onData).on('end', onEnd).on('close', onClose);
}
