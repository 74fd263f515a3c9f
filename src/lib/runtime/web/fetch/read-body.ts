import type { RawBody, Route } from '../../../wire/route.js';
import { BodyBuffer } from '../core/body-buffer.js';
import { formatFor, limitFor, toRawBody } from '../core/body.js';
import {
  compressionOf,
  corrupt,
  hasZlibHeader,
  type Compression,
} from '../core/content-encoding.js';
import type { HttpError } from '../core/http-error.js';
import { toFileBody } from '../core/raw-body.js';
import { malformed, tooLarge } from '../core/refusals.js';
import type { Settings } from '../core/settings.js';

type Decompressor = ConstructorParameters<typeof DecompressionStream>[0];

/** Not every host has it, and not every host's types. */
const BROTLI = 'brotli' as string as Decompressor;
const SLICE_BYTES = 4096;

/** Reads and parses a body. An empty one is `undefined`. */
export async function readBody(
  request: Request,
  route: Route,
  settings: Settings,
): Promise<RawBody | undefined> {
  const { headers, body } = request;
  if (request.bodyUsed) {
    throw new Error(
      'Earlier middleware has read the body. Give that middleware a clone of the request.',
    );
  }
  if (route.rawBody === 'file') return readFile(request, limitFor(route, 'file', settings));
  const type = headers.get('content-type') ?? '';
  const compression = compressionOf(headers.get('content-encoding') ?? undefined, compressions);
  const format = typeof compression === 'object' ? compression : formatFor(route, type);
  const limit = limitFor(route, format, settings);
  if (Number(headers.get('content-length')) > limit) throw tooLarge(limit);
  if (!body) return undefined;

  // What is not read is left to the host: cancelling could cut the connection before the refusal.
  const isWanted = typeof format === 'string';
  const sent = await readUpTo(isWanted ? limit : 0, body, () => malformed('body', 'ended early'));
  if (!sent) throw isWanted ? tooLarge(limit) : format;
  if (sent.length === 0 || !isWanted) return undefined;
  const bytes = typeof compression === 'string' ? await inflate(sent, compression, limit) : sent;
  return bytes.length === 0 ? undefined : toRawBody(bytes, format, type);
}

function readFile({ headers, body }: Request, limit: number): RawBody {
  const length = body ? headers.get('content-length') : '0';
  const size = length === null ? undefined : Number(length);
  const contentEncoding = headers.get('content-encoding') ?? undefined;
  return toFileBody({ size, contentEncoding, stream: body ?? new Blob([]).stream() }, limit);
}

/** Returns `undefined` as soon as the stream turns out to hold more than `limit` bytes. */
async function readUpTo(
  limit: number,
  stream: ReadableStream<Uint8Array>,
  broken: () => HttpError,
): Promise<Uint8Array | undefined> {
  const reader = stream.getReader();
  const buffer = new BodyBuffer(limit);
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (buffer.size + next.value.length > limit) return undefined;
      buffer.add(next.value);
    }
    return buffer.bytes;
  } catch {
    throw broken();
  } finally {
    reader.releaseLock();
  }
}

function compressions(): Compression[] {
  if (typeof DecompressionStream === 'undefined') return [];
  try {
    new DecompressionStream(BROTLI);
    return ['gzip', 'deflate', 'br'];
  } catch {
    return ['gzip', 'deflate'];
  }
}

async function inflate(
  sent: Uint8Array,
  compression: Compression,
  limit: number,
): Promise<Uint8Array> {
  const decompressor = new DecompressionStream(decompressorFor(sent, compression));
  const inflated = inSlices(sent).pipeThrough<Uint8Array>(decompressor);
  const bytes = await readUpTo(limit, inflated, () => corrupt(compression));
  if (bytes) return bytes;
  inflated.cancel().catch(() => undefined);
  throw tooLarge(limit);
}

function decompressorFor(sent: Uint8Array, compression: Compression): Decompressor {
  if (compression === 'br') return BROTLI;
  return compression === 'deflate' && !hasZlibHeader(sent) ? 'deflate-raw' : compression;
}

/** A host may inflate all of a chunk before any of it is read, so the chunks are small. */
function inSlices(bytes: Uint8Array): ReadableStream<Uint8Array> {
  let at = 0;
  return new ReadableStream({
    pull(controller): void {
      if (at >= bytes.length) controller.close();
      else controller.enqueue(bytes.subarray(at, (at += SLICE_BYTES)));
    },
  });
}
