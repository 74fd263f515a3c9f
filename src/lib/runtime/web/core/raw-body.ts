// The body of a route that takes a file or text as it is.
import type { RawBody } from '../../../wire/route.js';
import { charsetLabelOf, charsetNamed, decodeText } from './charsets.js';
import { compressionOf } from './content-encoding.js';
import { HttpError } from './http-error.js';
import { malformed, tooLarge } from './refusals.js';

export function toTextBody(bytes: Uint8Array, contentType: string): RawBody {
  return { kind: 'text', text: decodeText(bytes, charsetNamed(charsetLabelOf(contentType))) };
}

export interface FileSource {
  readonly size: number | undefined;
  readonly contentEncoding: string | undefined;
  readonly stream: ReadableStream<Uint8Array>;
}

/** The handler reads the stream, which fails once it passes the limit. */
export function toFileBody({ size, contentEncoding, stream }: FileSource, limit: number): RawBody {
  if (compressionOf(contentEncoding, () => []) !== undefined) {
    throw new HttpError(415, 'A file cannot have a Content-Encoding.');
  }
  if (size !== undefined && size > limit) throw tooLarge(limit);
  const reader = stream.getReader();
  let count = 0;

  // What is not read is left to the host: cancelling could cut the connection before the response.
  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const next = await reader.read().catch((cause: unknown) => {
      throw Object.assign(malformed('body', 'ended early'), { cause });
    });
    if (next.done) return controller.close();
    count += next.value.length;
    if (count > limit) throw tooLarge(limit);
    controller.enqueue(next.value);
  }
  return { kind: 'file', size, stream: new ReadableStream({ pull }, { highWaterMark: 0 }) };
}
