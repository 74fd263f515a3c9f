import { isAbortError } from '../../../base/async.js';
import type { Answer } from '../../../wire/route.js';
import { hasNoBody, type BaseContext } from './base-context.js';

/**
 * Sends a file no faster than the client takes it, and cancels its source however that ends. Rejects
 * with an error that comes before the first byte. A later one cuts the connection.
 */
export async function sendFileBody(
  context: BaseContext,
  { status, type = '', size }: Answer,
  stream: ReadableStream<Uint8Array>,
): Promise<void> {
  const { signal } = context;
  const reader = stream.getReader();
  const release = (): void => void reader.cancel().catch(() => undefined);
  if (hasNoBody(status) || signal.aborted) {
    release();
    return context.send(status);
  }
  signal.addEventListener('abort', release);
  context.status(status);
  const sink = context.sink({
    'content-type': type,
    ...(size !== undefined && { 'content-length': String(size) }),
  });
  try {
    let sent = 0;
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (context.origin.method === 'HEAD') return sink.end('');
      sent += next.value.length;
      if (size !== undefined && sent > size) break;
      if (!sink.write(next.value)) await sink.drained();
    }
    if (signal.aborted) return;
    if (size !== undefined && sent !== size) {
      throw new Error(`The file's content does not match its declared size of ${size} bytes`);
    }
    sink.end('');
  } catch (error) {
    if (signal.aborted && isAbortError(error)) return;
    if (!context.hasStarted) throw error;
    context.report(error);
    sink.cut();
  } finally {
    signal.removeEventListener('abort', release);
    release();
  }
}
