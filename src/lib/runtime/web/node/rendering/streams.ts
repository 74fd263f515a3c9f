import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { hasNoBody } from '../../core/base-context.js';
import { isClosed } from '../http/connection.js';
import type { NodeContext } from '../http/node-context.js';

function toReadable(source: AsyncIterable<unknown>): Readable {
  if (source instanceof Readable) return source;
  // Unlike its iterator, this can cancel a web stream that is waiting.
  if (source instanceof ReadableStream) return Readable.fromWeb(source);
  return Readable.from(source, { highWaterMark: 0 });
}

/**
 * Sends a stream of bytes or texts, and destroys it however the response ends. The headers wait for
 * the first chunk, so that an error before it is an ordinary response.
 *
 * @param defaults Headers that hold unless they have been set.
 */
export async function sendStream(
  context: NodeContext,
  status: number,
  source: AsyncIterable<unknown>,
  defaults: Readonly<Record<string, string | number>>,
): Promise<void> {
  const { req, res } = context;
  // Its errors come through the iterator, but one may come after the last read.
  const stream = toReadable(source).on('error', () => undefined);
  const release = (): void => void stream.destroy();
  res.once('close', release);
  try {
    if (isClosed(res)) return;
    const chunks = stream[Symbol.asyncIterator]();
    const isBodiless = req.method === 'HEAD' || hasNoBody(status);
    const first = isBodiless ? undefined : await chunks.next();
    const chunk: unknown = first?.value ?? '';
    if (typeof chunk !== 'string' && !(chunk instanceof Uint8Array)) {
      throw new TypeError('A stream must yield bytes or text. For events, use ctx.sse().');
    }

    context.applyHeaders();
    for (const [name, value] of Object.entries(defaults)) {
      if (!res.hasHeader(name)) res.setHeader(name, value);
    }
    res.writeHead(status);
    if (!first || first.done) return void res.end();
    res.write(chunk);
    await pipeline({ [Symbol.asyncIterator]: () => chunks }, res);
  } finally {
    res.off('close', release);
    release();
  }
}
