import type { IncomingMessage, ServerResponse } from 'node:http';
import type { FileSource } from '../../core/raw-body.js';
import { hasBody, isCutOff, wasCancelled } from '../http/connection.js';
import { discardRest } from '../http/failure.js';
import { readEarlier } from './read-body.js';

interface Exchange {
  readonly req: IncomingMessage & { body?: unknown };
  readonly res: ServerResponse;
}

export function fileSourceOf({ req, res }: Exchange): FileSource {
  if (!hasBody(req)) return whole(new Uint8Array());
  if (req.readableEnded) {
    if (Buffer.isBuffer(req.body)) return whole(req.body);
    throw readEarlier();
  }
  const { 'content-length': length, 'content-encoding': contentEncoding } = req.headers;
  const size = length === undefined ? undefined : Number(length);
  return { size, contentEncoding, stream: streamOf(req, res) };
}

function whole(bytes: Uint8Array): FileSource {
  return { size: bytes.length, contentEncoding: undefined, stream: new Blob([bytes]).stream() };
}

/** Reads from the socket only while the handler waits for a chunk. It fails once the response is over. */
function streamOf(req: IncomingMessage, res: ServerResponse): ReadableStream<Uint8Array> {
  function start(controller: ReadableStreamDefaultController<Uint8Array>): void {
    function onData(chunk: Buffer): void {
      req.pause();
      controller.enqueue(chunk);
    }

    function stopListening(): void {
      req.off('data', onData).off('end', onEnd).off('close', onCutOff);
      res.off('close', onCutOff);
    }

    function onEnd(): void {
      if (wasCancelled(req)) return onCutOff();
      stopListening();
      controller.close();
    }

    function onCutOff(): void {
      stopListening();
      controller.error(new Error('The request ended before its body was read'));
      discardRest(req.resume());
    }

    if (isCutOff(req)) return onCutOff();
    req.pause().on('data', onData).on('end', onEnd).on('close', onCutOff);
    res.on('close', onCutOff);
  }
  return new ReadableStream({ start, pull: () => void req.resume() }, { highWaterMark: 0 });
}
