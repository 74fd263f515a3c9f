import type { RawBody } from '../../../wire/route.js';
import type { HttpError } from './http-error.js';
import { malformed } from './refusals.js';
import { addField, parseUrlEncoded, type FieldMap } from './url-encoded.js';

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** A part of a multipart body that is a file. */
export interface FilePart {
  readonly bytes: Uint8Array;
  readonly filename: string | undefined;
  readonly type: string;
}

export interface Part {
  readonly name: string;
  readonly content: string | FilePart;
}

export function decodeText(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    throw malformed('body', 'is not valid UTF-8');
  }
}

export function parseForm(bytes: Uint8Array): FieldMap {
  const text = decodeText(bytes);
  // `curl -d` calls everything a form. Reading JSON as one would drop every field silently.
  if (/^\s*\{\s*"/.test(text)) {
    throw malformed('body', 'looks like JSON, but its Content-Type is not application/json');
  }
  return parseUrlEncoded(text);
}

export function textBody(bytes: Uint8Array, format: 'json' | 'form'): RawBody {
  if (format === 'json') return { kind: 'json', text: decodeText(bytes) };
  return { kind: 'form', fields: parseForm(bytes) };
}

export function multipartBody(parts: readonly Part[]): RawBody {
  return { kind: 'form', fields: fieldsOfParts(parts, (file) => file.bytes) };
}

export function fieldsOfParts<Upload>(
  parts: readonly Part[],
  toUpload: (file: FilePart) => Upload,
): FieldMap<Upload> {
  const fields: FieldMap<Upload> = new Map();
  for (const { name, content } of parts) {
    if (typeof content === 'string') addField(fields, name, content);
    else if (!isUnchosen(content)) addField(fields, name, toUpload(content));
  }
  return fields;
}

/** A browser sends a file input with no file chosen as an empty part with no name. */
function isUnchosen({ bytes, filename }: FilePart): boolean {
  return bytes.length === 0 && filename === '';
}

export function badMultipart(cause: unknown): HttpError {
  const reason = (cause as Error).message.replace(/\.$/, '');
  return malformed('body', `is not valid multipart: ${reason}`);
}
