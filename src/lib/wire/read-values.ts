import { fromBase64 } from './base64.js';
import { SIZES } from './expansion.js';
import type { Key } from './issues.js';
import { Unreadable } from './json.js';
import {
  isBlob,
  isBytes,
  isCollection,
  isObject,
  own,
  setOwn,
  type JsonObject,
} from './objects.js';
import type { Read, Reader } from './reader.js';

/** As `??`, for a required field: null is not absent there. */
export function orDefault(json: unknown, fallback: unknown): unknown {
  return json === undefined ? fallback : json;
}

export function readBool(json: unknown, reader: Reader, key?: Key): boolean {
  return typeof json === 'boolean' ? json : reader.mismatch(json, key, 'must be true or false');
}

export function readString(json: unknown, reader: Reader, key?: Key): string {
  return typeof json === 'string' ? json : reader.mismatch(json, key, 'must be a string');
}

export function readFloat(json: unknown, reader: Reader, key?: Key, max = Infinity): number {
  const number = typeof json === 'bigint' ? Number(json) : (json as number);
  if (!Number.isFinite(number)) return reader.mismatch(json, key, 'must be a number');
  if (Math.abs(number) <= max) return number;
  return reader.mismatch(json, key, `must be between ${-max} and ${max}`);
}

export function readInt(
  json: unknown,
  reader: Reader,
  key?: Key,
  min: number = Number.MIN_SAFE_INTEGER,
  max: number = Number.MAX_SAFE_INTEGER,
): number {
  const number = typeof json === 'bigint' ? Number(json) : (json as number);
  if (!Number.isInteger(number)) return reader.mismatch(json, key, 'must be an integer');
  if (number >= min && number <= max) return number;
  return reader.mismatch(json, key, `must be between ${min} and ${max}`);
}

export function readBigint(
  json: unknown,
  reader: Reader,
  key?: Key,
  min = '-9223372036854775808',
  max = '9223372036854775807',
): bigint {
  // A number beyond the safe range has been rounded already.
  const value = Number.isSafeInteger(json) ? BigInt(json as number) : json;
  if (typeof value === 'bigint' && value >= BigInt(min) && value <= BigInt(max)) return value;
  const isInteger = typeof value === 'bigint' || Number.isInteger(value);
  const expectation = isInteger
    ? `must be an exact integer from ${min} to ${max}, in plain digits`
    : undefined;
  return reader.mismatch(json, key, expectation ?? 'must be an integer');
}

export function readBytes(json: unknown, reader: Reader, key?: Key): Uint8Array {
  if (isBytes(json)) return json;
  if (isBlob(json)) {
    if (reader.takesFile(key)) return json as never;
    return reader.mismatch(json, key, 'must be a Uint8Array: only a multipart part can be a Blob');
  }
  // The empty text stands for the zero value.
  if (reader.options.writing && json !== '') {
    return reader.mismatch(json, key, 'must be a Uint8Array');
  }
  const bytes =
    typeof json === 'string' && reader.spend(SIZES.bytes) ? fromBase64(json) : undefined;
  return bytes ?? reader.mismatch(json, key, 'must be padded base64');
}

export function readAny(json: unknown, reader: Reader, key?: Key): unknown {
  if (typeof json === 'bigint' && reader.options.writing) return readInt(json, reader, key);
  if (typeof json === 'bigint' || typeof json === 'number') return readFloat(json, reader, key);
  if (json instanceof Unreadable) return reader.mismatch(json, key, json.detail);
  if (Array.isArray(json)) return readList(json, reader, key, readAny);
  const isPlain = isObject(json) && Object.getPrototypeOf(json) === Object.prototype;
  return isPlain ? readMap(json, reader, key, readAny) : json;
}

export function readRequiredAny(json: unknown, reader: Reader, key?: Key): unknown {
  return json == null ? reader.mismatch(json, key, 'is required') : readAny(json, reader, key);
}

type Members = Readonly<Record<string, number>>;

export function enumReader<Enum extends Members>(members: Enum): Read<Enum[keyof Enum]> {
  const values = new Set<unknown>(Object.values(members));
  const listed = Object.entries(members).map(([name, value]) => `${value} (${name})`);
  const expectation = mustBeOneOf(listed);
  return (json, reader, key) => {
    const number = typeof json === 'bigint' ? Number(json) : json;
    const isTaken = values.has(number) || (reader.lenient && Number.isSafeInteger(number));
    return isTaken ? (number as Enum[keyof Enum]) : reader.mismatch(json, key, expectation);
  };
}

export function enumNameReader<Enum extends Members>(members: Enum): Read<keyof Enum> {
  const expectation = mustBeOneOf(Object.keys(members));
  return (json, reader, key) =>
    typeof json === 'string' && (reader.lenient || own(members, json) !== undefined)
      ? json
      : reader.mismatch(json, key, expectation);
}

export function textEnumReader<Enum extends Readonly<Record<string, string>>>(
  members: Enum,
): Read<Enum[keyof Enum]> {
  const texts = new Set<unknown>(Object.values(members));
  const expectation = mustBeOneOf(Object.values(members).map((text) => JSON.stringify(text)));
  return (json, reader, key) =>
    texts.has(json) || (reader.lenient && typeof json === 'string')
      ? (json as Enum[keyof Enum])
      : reader.mismatch(json, key, expectation);
}

export function mustBeOneOf(choices: readonly string[]): string {
  if (choices.length === 0) return 'must be a member of an enum that has none';
  const rest = choices.length > 20 ? ` and ${choices.length - 20} more` : '';
  return `must be one of ${choices.slice(0, 20).join(', ')}${rest}`;
}

/** Ends the reading of a oneof whose tag names no member. */
export function readUnknownMember<Oneof>(
  json: JsonObject,
  reader: Reader,
  tag: string,
  members: readonly string[],
): Oneof {
  const name = json[tag];
  if (!reader.lenient || typeof name !== 'string') reader.mismatch(name, tag, mustBeOneOf(members));
  return reader.leave({ [tag]: name } as Oneof);
}

export function readNullable<Value>(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  read: Read<Value>,
): Value | null {
  return json == null ? null : read(json, reader, key);
}

/** Takes null for `empty`, which is how Go writes bytes, a list or a map that is nil. */
export function readOrEmpty<Value>(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  empty: unknown,
  read: Read<Value>,
): Value {
  return read(json === null && !reader.options.writing ? empty : json, reader, key);
}

/** Lets 0 through, which is how Go writes an enum that was never set. */
export function readOrZero<Value>(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  read: Read<Value>,
): Value | 0 {
  return json === 0 ? 0 : read(json, reader, key);
}

/** Go writes an empty slice or map as null. */
function isNilFromGo(json: unknown, reader: Reader): boolean {
  return json === null && reader.lenient && !reader.options.writing;
}

export function readList<Item>(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  readItem: Read<Item>,
): Item[] {
  if (isNilFromGo(json, reader)) return [];
  if (!Array.isArray(json)) return reader.mismatch(json, key, 'must be an array');
  if (!reader.descend(key, SIZES.list)) return [];
  const items = new Array<Item>(json.length);
  for (let index = 0; index < json.length && !reader.isFull; index++) {
    items[index] = readItem(json[index], reader, index);
  }
  return reader.leave(items);
}

export function readMap<Item>(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  readItem: Read<Item>,
): Record<string, Item> {
  if (isCollection(json)) return reader.mismatch(json, key, 'must be a plain object');
  if (isNilFromGo(json, reader) || !reader.enter(json, key, SIZES.map)) return {};
  return reader.leave(readEntries(json, Object.keys(json), reader, readItem));
}

export function readEntries<Item>(
  json: JsonObject,
  names: readonly string[],
  reader: Reader,
  readItem: Read<Item>,
): Record<string, Item> {
  const map: Record<string, Item> = {};
  // Integer keys come first.
  if (Number(names[0]) >= 0 && reader.spend(SIZES.sparseMap)) makeSparse(map);
  for (const name of names) {
    if (reader.isFull) break;
    if (json[name] !== undefined) setOwn(map, name, readItem(json[name], reader, name));
  }
  return map;
}

/** Keeps V8 from storing the key 1000 in an array of that length. */
function makeSparse(map: Record<number, unknown>): void {
  const LAST_INDEX = 2 ** 32 - 2;
  map[LAST_INDEX] = undefined;
  delete map[LAST_INDEX];
}

export function isIntKey(name: string): boolean {
  return Number.isSafeInteger(Number(name)) && String(Number(name)) === name;
}

export function readIntMap<Item>(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  readItem: Read<Item>,
): Record<number, Item> {
  return readMap(json, reader, key, (item, _reader, name) =>
    isIntKey(String(name))
      ? readItem(item, reader, name)
      : reader.mismatch<Item>(true, name, 'must have an integer as its key'),
  );
}
