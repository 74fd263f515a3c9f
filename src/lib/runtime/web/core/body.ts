import type { PartBytes, RawBody, Route } from '../../../wire/route.js';
import { charsetLabelOf, charsetNamed, decodeText, WINDOWS_1252 } from './charsets.js';
import type { HttpError } from './http-error.js';
import { charsetRefusal, formatOf, type BodyFormat } from './media-type.js';
import { parseMultipart, type FilePart } from './multipart.js';
import { checkJsonNodes, MAX_NODES } from './node-limit.js';
import { toTextBody } from './raw-body.js';
import { malformed } from './refusals.js';
import type { Settings } from './settings.js';
import { escapedByteAt, parseUrlEncoded, type FieldMap } from './url-encoded.js';

const [SPACE, PLUS] = [0x20, 0x2b];

/** A body as a generated route takes it. */
export function toRawBody(
  bytes: Uint8Array,
  format: BodyFormat | 'text',
  contentType: string,
): RawBody {
  if (format === 'text') return toTextBody(bytes, contentType);
  if (format === 'json') return { kind: 'json', text: decodeText(bytes) };
  return { kind: 'form', fields: parseFields(bytes, format, contentType, toPartBytes) };
}

/** Code that was generated before files existed takes the bytes alone. */
function toPartBytes({ bytes, filename, type }: FilePart): PartBytes {
  return Object.defineProperties(bytes, {
    fileName: { value: filename },
    mediaType: { value: type },
  });
}

/** How a generated route reads a body with this Content-Type, or the 415 for it. */
export function formatFor(route: Route, contentType: string): BodyFormat | 'text' | HttpError {
  if (route.rawBody !== 'text') return formatOf(contentType);
  return charsetRefusal(contentType, 'text') ?? 'text';
}

export function limitFor(route: Route, format: unknown, settings: Settings): number {
  return route.maxBytes ?? (format === 'multipart' ? settings.multipartLimit : settings.bodyLimit);
}

export function parseFields<Upload>(
  bytes: Uint8Array,
  format: 'form' | 'multipart',
  contentType: string,
  toUpload: (file: FilePart) => Upload,
): FieldMap<Upload> {
  const fields: FieldMap<Upload> =
    format === 'form'
      ? parseForm(bytes, contentType)
      : parseMultipart(bytes, contentType, toUpload);
  // A field may hold an object or a list as JSON text.
  checkJsonNodes([...fields.values()].flat().filter(mayBeJson), MAX_NODES);
  return fields;
}

function mayBeJson(value: unknown): value is string {
  return typeof value === 'string' && /^\s*[[{]/.test(value);
}

function parseForm(bytes: Uint8Array, contentType: string): FieldMap {
  const charset = charsetNamed(charsetLabelOf(contentType));
  const text = decodeText(unescapeBytes(bytes, charset === WINDOWS_1252), charset);
  // `curl -d` calls everything a form. Reading JSON as one would drop every field silently.
  if (/^\s*\{\s*"/.test(text)) {
    throw malformed('body', 'looks like JSON, but its Content-Type is not application/json');
  }
  return parseUrlEncoded(text);
}

/**
 * Turns each `+` into a space, since replacing millions of them in a string takes hundreds of
 * megabytes. In a single-byte charset it also undoes the escapes above ASCII, which are not UTF-8.
 */
function unescapeBytes(bytes: Uint8Array, isSingleByte: boolean): Uint8Array {
  if (!isSingleByte && !bytes.includes(PLUS)) return bytes;
  const result = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    const escaped = isSingleByte ? (escapedByteAt(bytes, at) ?? 0) : 0;
    if (escaped >= 0x80) {
      result[length++] = escaped;
      at += 2;
    } else {
      result[length++] = byte === PLUS ? SPACE : byte;
    }
  }
  return result.subarray(0, length);
}
