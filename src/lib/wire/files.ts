import { dispositionOf, nameIn } from './file-names.js';
import type { Key } from './issues.js';
import { isBlob, isBytes, isObject } from './objects.js';
import type { BodyFormat, Content } from './payload.js';
import type { Reader } from './reader.js';
import { bareType, isAmong } from './refusal.js';

export const OCTET_STREAM = 'application/octet-stream';

/** A received file. A raw body is streamed, so its content can be read only once. */
export interface IncomingFile {
  /** The sender chose it, so never use it as a path. Empty if there is none. */
  readonly name: string;
  readonly type: string;
  /** `undefined` if the sender did not say. */
  readonly size: number | undefined;
  stream(): ReadableStream<Uint8Array>;
  bytes(): Promise<Uint8Array>;
  text(): Promise<string>;
}

type FileContent =
  string | Uint8Array | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array | string>;

interface DescribedFile {
  readonly name?: string | undefined;
  readonly type?: string | undefined;
  /** The size of a stream in bytes, if it is known. */
  readonly size?: number | undefined;
  readonly content: FileContent;
}

/** A file to send. A `File` is a `Blob` with a name. */
export type OutgoingFile = Blob | IncomingFile | DescribedFile;

export function incomingFile(
  facts: Pick<IncomingFile, 'name' | 'type' | 'size'>,
  stream: () => ReadableStream<Uint8Array>,
): IncomingFile {
  const bytes = async (): Promise<Uint8Array> =>
    new Uint8Array(await (await blobOf(stream())).arrayBuffer());
  return { ...facts, stream, bytes, text: async () => new TextDecoder().decode(await bytes()) };
}

/** A raw body, which is streamed. `header` gives a header of its message. */
export function streamedFile(
  header: (name: string) => string | null | undefined,
  size: number | undefined,
  stream: ReadableStream<Uint8Array>,
): IncomingFile {
  const name = nameIn(header('content-disposition'));
  const type = bareType(header('content-type')) || OCTET_STREAM;
  let isTaken = false;
  return incomingFile({ name, type, size }, () => {
    if (isTaken) throw new TypeError('The content of a streamed file can be read only once');
    isTaken = true;
    return stream;
  });
}

/** Unlike a `Response`, it passes the stream's own error on. */
async function blobOf(stream: ReadableStream<Uint8Array>): Promise<Blob> {
  const CHUNKS_AT_ONCE = 1024;
  const reader = stream.getReader();
  const blobs: Blob[] = [];
  let chunks: Uint8Array[] = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    // Each chunk costs hundreds of bytes, however few it holds.
    if (chunks.push(next.value) < CHUNKS_AT_ONCE) continue;
    blobs.push(joinedBlob(chunks));
    chunks = [];
  }
  return new Blob([...blobs, joinedBlob(chunks)]);
}

function joinedBlob(chunks: readonly Uint8Array[]): Blob {
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return new Blob([bytes]);
}

export function readFile(json: unknown, reader: Reader, key?: Key): IncomingFile {
  // JSON can look like a described file, so that counts only on the way out.
  const isDescribed =
    (reader.lenient || reader.options.writing) && isObject(json) && isContent(json['content']);
  const isFile = isDescribed || (isObject(json) && typeof json['stream'] === 'function');
  return isFile ? (json as never) : reader.mismatch(json, key, 'must be a file');
}

function isContent(value: unknown): boolean {
  if (typeof value === 'string' || isBytes(value) || isBlob(value)) return true;
  return isObject(value) && ('getReader' in value || Symbol.asyncIterator in value);
}

/** A file has no JSON. */
export function writeFile(_file: unknown): string {
  throw new TypeError('a file cannot be written as JSON');
}

/** `types` are those that the contract allows. */
export function fileBody(...types: string[]): BodyFormat {
  const fallback = types.find((type) => !type.includes('*')) ?? OCTET_STREAM;
  return {
    type: fallback,
    write: (file: OutgoingFile) => contentOf(file, fallback),
    read(received) {
      const { headers } = received;
      const length = headers.has('content-encoding') ? null : headers.get('content-length');
      return streamedFile(
        (name) => headers.get(name),
        length ? Number(length) : undefined,
        received.stream(),
      );
    },
    check(file) {
      const type = bareType((file as OutgoingFile | undefined)?.type) || fallback;
      return isAmong(type, types) ? [] : [`the file is ${type}, not ${types.join(' or ')}`];
    },
  };
}

/** A part of a multipart body, which `FormData` must have whole. */
export function filePart(fallback = OCTET_STREAM): (file: never) => Promise<Blob> {
  return async (file: OutgoingFile) => {
    const { type, content } = contentOf(file, fallback);
    const isStream = typeof content === 'object' && 'getReader' in content;
    return new Blob([(isStream ? await blobOf(content) : content) as Blob], { type });
  };
}

function contentOf(file: OutgoingFile, fallback: string): Content {
  const { name } = file as DescribedFile;
  const given = sourceOf(file);
  if (!isContent(given)) throw new TypeError('the file has no content');
  const type = file.type || (isBlob(given) && given.type) || fallback;
  // Browsers must not take an upload that is sent back for a page.
  const headers = {
    'x-content-type-options': 'nosniff',
    ...(name && { 'content-disposition': dispositionOf(name) }),
  };
  const content = typeof given === 'string' ? new TextEncoder().encode(given) : given;
  if (isBytes(content)) return { type, headers, content, size: content.length };
  if (isBlob(content)) return { type, headers, content, size: content.size };
  const stream =
    'getReader' in content ? (content as ReadableStream<Uint8Array>) : streamOf(content);
  return { type, headers, content: stream, size: file.size };
}

function sourceOf(file: OutgoingFile): FileContent {
  if ('content' in file) return file.content;
  return isBlob(file) ? file : file.stream();
}

/** Takes a chunk only when one is wanted, and ends the source when the stream is cancelled. */
function streamOf(source: AsyncIterable<Uint8Array | string>): ReadableStream<Uint8Array> {
  const nodeStream = source as { on?(event: string, listener: () => void): void; destroy?(): void };
  // Node ends the process at an error that comes before reading starts, unless someone listens.
  nodeStream.on?.('error', () => undefined);
  const chunks = source[Symbol.asyncIterator]();
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller): Promise<void> {
        const next = await chunks.next();
        if (next.done) controller.close();
        else {
          controller.enqueue(
            typeof next.value === 'string' ? new TextEncoder().encode(next.value) : next.value,
          );
        }
      },
      async cancel(): Promise<void> {
        nodeStream.destroy?.();
        await chunks.return?.();
      },
    },
    { highWaterMark: 0 },
  );
}
