import { toBase64 } from './base64.js';
import { isDateObject } from './dates.js';
import type { Key } from './issues.js';
import { isBytes, isObject } from './objects.js';
import { readList } from './read-values.js';
import type { Read, Reader } from './reader.js';

/** Like a rule, it refuses equal items only where rules run. */
export function readSet<Item>(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  readItem: Read<Item>,
): Item[] {
  const items = readList(json, reader, key, readItem);
  if (!reader.checks(key) || reader.isFull || items.length < 2 || !reader.descend(key, 0))
    return items;
  const firsts = new Map<string, number>();
  for (let index = 0; index < items.length && !reader.isFull; index++) {
    const identity = identityOf(items[index]);
    const first = firsts.get(identity);
    if (first === undefined) firsts.set(identity, index);
    else reader.refuse(index, `is the same as item ${first}`);
  }
  return reader.leave(items);
}

/** The same text for values that are equal, in whatever order their keys are. */
export function identityOf(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (isDateObject(value)) return `"${value.toISOString()}"`;
  if (isBytes(value)) return `"${toBase64(value)}"`;
  if (Array.isArray(value)) return `[${value.map(identityOf).join()}]`;
  if (!isObject(value)) return String(value);
  const entries = Object.keys(value).map(
    (name) => `${JSON.stringify(name)}:${identityOf(value[name])}`,
  );
  return `{${entries.sort().join()}}`;
}
