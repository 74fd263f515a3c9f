import { toBase64 } from './base64.js';
import { EncodeError, toIssue } from './issues.js';
import { classOf, isBytes, isCollection, isObject } from './objects.js';
import { isIntKey } from './read-values.js';
import { Reader, type Read } from './reader.js';

/** Gives JSON text. It throws at a value of the wrong type, and `encode` then says where. */
export type Write<Value> = (value: Value) => string;

/** Whatever is not printable ASCII or an ordinary character, and the quote and the backslash. */
const NEEDS_ESCAPING = /[^ !#-[\]-\ud7ff]/;

export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array();

export function unwritable(value: unknown): never {
  throw new TypeError(`cannot write this ${typeof value} here`);
}

/** Writes a value, or throws an `EncodeError`. Only a failed write pays for finding the place. */
export function encode<Value, Written>(
  value: Value,
  write: (value: Value) => Written,
  read: Read<unknown>,
): Written {
  try {
    return write(value);
  } catch (error) {
    const reader = new Reader({ lenient: true, writing: true, source: 'memory' });
    read(value, reader);
    const issues = reader.mistakes.map(toIssue);
    if (issues.length > 0) throw new EncodeError(issues);
    throw new EncodeError([
      { pointer: '', detail: `is not writable: ${(error as Error).message}` },
    ]);
  }
}

export function expectObject(value: unknown): void {
  if (!isObject(value)) unwritable(value);
}

/** What goes before the next property of an object whose text so far is `json`. */
export function comma(json: string): string {
  return json === '{' ? '' : ',';
}

export function writeBool(value: unknown): string {
  if (typeof value !== 'boolean') return unwritable(value);
  return value ? 'true' : 'false';
}

/** What stands between the quotes of a JSON string. */
export function escapeString(value: unknown): string {
  if (typeof value !== 'string') return unwritable(value);
  return NEEDS_ESCAPING.test(value) ? JSON.stringify(value).slice(1, -1) : value;
}

export function writeString(value: unknown): string {
  return `"${escapeString(value)}"`;
}

/** Database clients give a bigint for a 64-bit column, however small its value. */
function asNumber(value: unknown): number {
  return typeof value === 'bigint' ? Number(value) : (value as number);
}

export function writeFloat(value: unknown, max = Infinity): string {
  const number = asNumber(value);
  return Number.isFinite(number) && Math.abs(number) <= max ? `${number}` : unwritable(value);
}

export function writeInt(
  value: unknown,
  min: number = Number.MIN_SAFE_INTEGER,
  max: number = Number.MAX_SAFE_INTEGER,
): string {
  const number = asNumber(value);
  const fits = Number.isInteger(number) && number >= min && number <= max;
  return fits ? `${number}` : unwritable(value);
}

export function writeBigint(
  value: unknown,
  min = '-9223372036854775808',
  max = '9223372036854775807',
): string {
  const exact = Number.isSafeInteger(value) ? BigInt(value as number) : value;
  const fits = typeof exact === 'bigint' && exact >= BigInt(min) && exact <= BigInt(max);
  return fits ? String(exact) : unwritable(value);
}

export function writeBytes(value: unknown): string {
  return isBytes(value) ? `"${toBase64(value)}"` : unwritable(value);
}

export function writeAny(value: unknown): string {
  return JSON.stringify(value, toPlain) ?? 'null';
}

/** `JSON.stringify` alone would write a collection as `{}`, and throw at a bigint. */
function toPlain(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return Number(writeInt(value));
  if (typeof value !== 'object' || !isCollection(value)) return value;
  const items = value as Iterable<[string, unknown]>;
  return classOf(value) === 'Map' ? Object.fromEntries(items) : Array.from(items);
}

export function writeRequiredAny(value: unknown): string {
  return value == null ? unwritable(value) : writeAny(value);
}

export function writeNullable<Value>(value: Value | null | undefined, write: Write<Value>): string {
  return value == null ? 'null' : write(value);
}

const RUN_LENGTH = 0x4000;

/**
 * Joins JSON texts. V8 keeps every piece of a concatenated string, at many times the size of the
 * text, so each run of them is joined into one flat string.
 */
class Joiner {
  private joined = '';
  private run: string;
  private isEmpty = true;
  private readonly separator: string;

  constructor(opening: string, separator = ',') {
    this.run = opening;
    this.separator = separator;
  }

  add(text: string): void {
    if (this.isEmpty) {
      this.run += text;
      this.isEmpty = false;
    } else if (this.run.length < RUN_LENGTH) {
      this.run += this.separator + text;
    } else {
      this.joined += [this.run, text].join(this.separator);
      this.run = '';
    }
  }

  close(closing: string): string {
    return this.joined + this.run + closing;
  }
}

export function writeList<Item>(items: readonly Item[], writeItem: Write<Item>): string {
  if (!Array.isArray(items)) return unwritable(items);
  const joiner = new Joiner('[');
  for (const item of items as readonly Item[]) joiner.add(writeItem(item));
  return joiner.close(']');
}

/** As `writeList` with `writeString`, in half as many pieces. */
export function writeStrings(items: readonly unknown[]): string {
  if (!Array.isArray(items)) return unwritable(items);
  if (items.length === 0) return '[]';
  const joiner = new Joiner('["', '","');
  for (const item of items) joiner.add(escapeString(item));
  return joiner.close('"]');
}

export function writeMap<Item>(
  map: Readonly<Record<string, Item>>,
  writeItem: Write<Item>,
): string {
  if (!isObject(map) || isCollection(map)) return unwritable(map);
  const joiner = new Joiner('{');
  for (const name of Object.keys(map)) {
    const item = map[name];
    if (item !== undefined) joiner.add(`"${escapeString(name)}":${writeItem(item)}`);
  }
  return joiner.close('}');
}

export function writeIntMap<Item>(
  map: Readonly<Record<number, Item>>,
  writeItem: Write<Item>,
): string {
  return Object.keys(map).every(isIntKey) ? writeMap(map, writeItem) : unwritable(map);
}
