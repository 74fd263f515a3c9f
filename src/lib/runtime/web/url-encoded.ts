import type { Fields } from '../../../../templates/typescript/route.js';
import { HttpError } from './http-error.js';

export const MAX_FIELDS = 10_000;

export type FieldMap = Map<string, (string | Uint8Array | null)[]>;

export function addField(fields: FieldMap, name: string, value: string | Uint8Array | null): void {
  const values = fields.get(name);
  if (values) values.push(value);
  else fields.set(name, [value]);
}

export function tooManyFields(): HttpError {
  return new HttpError(413, `The form has more fields than the limit of ${MAX_FIELDS}.`);
}

export function malformed(source: 'path' | 'body', detail: string): HttpError {
  const errors = [{ in: source, pointer: '', detail }];
  return new HttpError(400, `The ${source} ${detail}.`, { extensions: { errors } });
}

/** Unlike `URLSearchParams`, this marks a broken escape, and does not replace it silently. */
export function parseUrlEncoded(text: string): Fields {
  const fields: FieldMap = new Map();
  const pairs = text.split('&', MAX_FIELDS + 1);
  if (pairs.length > MAX_FIELDS) throw tooManyFields();
  for (const pair of pairs) {
    if (pair === '') continue;
    const equals = pair.indexOf('=');
    const name = unescape(equals === -1 ? pair : pair.slice(0, equals));
    if (name === null) continue;
    addField(fields, name, equals === -1 ? '' : unescape(pair.slice(equals + 1)));
  }
  return fields;
}

function unescape(text: string): string | null {
  const spaced = text.includes('+') ? text.replaceAll('+', ' ') : text;
  try {
    return spaced.includes('%') ? decodeURIComponent(spaced) : spaced;
  } catch {
    return null;
  }
}
