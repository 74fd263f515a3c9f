import { HttpError } from './http-error.js';

export const MAX_FIELDS = 10_000;
const PERCENT = 0x25;

/** The pairs of a query or a form. A broken escape is `null`, and a file part an `Upload`. */
export type FieldMap<Upload = never> = Map<string, (string | Upload | null)[]>;

export function addField<Upload>(
  fields: FieldMap<Upload>,
  name: string,
  value: string | Upload | null,
): void {
  const values = fields.get(name);
  if (values) values.push(value);
  else fields.set(name, [value]);
}

export function tooManyFields(): HttpError {
  return new HttpError(413, `The form has more fields than the limit of ${MAX_FIELDS}.`);
}

/** Unlike `URLSearchParams`, this marks a broken escape, and does not replace it silently. */
export function parseUrlEncoded(text: string): FieldMap {
  const fields: FieldMap = new Map();
  for (let start = 0, count = 1; start <= text.length; count++) {
    if (count > MAX_FIELDS) throw tooManyFields();
    const next = text.indexOf('&', start);
    const pair = text.slice(start, next === -1 ? text.length : next);
    start += pair.length + 1;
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

/** The byte that `%XX` at `at` stands for, if there is such an escape. */
export function escapedByteAt(bytes: Uint8Array, at: number): number | undefined {
  if (bytes[at] !== PERCENT) return undefined;
  const byte = 16 * hexValue(bytes[at + 1]) + hexValue(bytes[at + 2]);
  return Number.isNaN(byte) ? undefined : byte;
}

function hexValue(byte = 0): number {
  return parseInt(String.fromCharCode(byte), 16);
}
