import type { RawBody } from '../../../wire/route.js';
import { badMultipart, multipartBody, textBody, type Part } from '../core/body.js';
import { encodingRefusal, formatOf } from '../core/media-type.js';
import { malformed, tooLarge } from '../core/refusals.js';
import type { Settings } from '../core/settings.js';
import { MAX_FIELDS, tooManyFields } from '../core/url-encoded.js';

/** Reads and parses a body. An empty one is `undefined`. */
export async function readBody(request: Request, settings: Settings): Promise<RawBody | undefined> {
  const { headers } = request;
  const type = headers.get('content-type') ?? '';
  const format = encodingRefusal(headers.get('content-encoding') ?? undefined) ?? formatOf(type);
  const limit = format === 'multipart' ? settings.multipartLimit : settings.bodyLimit;
  if (Number(headers.get('content-length')) > limit) throw tooLarge(limit);
  if (request.bodyUsed) throw new Error('Earlier middleware has read the body. Give it a clone.');

  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunksOf(request)) {
    size += chunk.length;
    if (size > 0 && typeof format !== 'string') throw format;
    if (size > limit) throw tooLarge(limit);
    chunks.push(chunk);
  }
  if (size === 0 || typeof format !== 'string') return undefined;
  const bytes = join(chunks, size);
  if (format === 'multipart') return multipartBody(await readParts(bytes, type));
  return textBody(bytes, format);
}

/** What is not read is left to the host: cancelling could cut the connection before the refusal. */
async function* chunksOf(request: Request): AsyncGenerator<Uint8Array> {
  const reader = (request.body as ReadableStream<Uint8Array> | null)?.getReader();
  if (!reader) return;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch {
    throw malformed('body', 'ended early');
  } finally {
    reader.releaseLock();
  }
}

function join(chunks: readonly Uint8Array[], size: number): Uint8Array {
  if (chunks.length === 1 && chunks[0]) return chunks[0];
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

async function readParts(bytes: Uint8Array, contentType: string): Promise<Part[]> {
  const response = new Response(bytes, { headers: { 'content-type': contentType } });
  const form = await response.formData().catch((error) => Promise.reject(badMultipart(error)));
  const entries = [...form];
  if (entries.length > MAX_FIELDS) throw tooManyFields();
  return Promise.all(
    entries.map(async ([name, value]) => {
      if (typeof value === 'string') return { name, content: value };
      const bytes = new Uint8Array(await value.arrayBuffer());
      return { name, content: { bytes, filename: value.name, type: value.type } };
    }),
  );
}
