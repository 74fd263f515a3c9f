// A map whose entries stand beside a struct's other fields.
import { SIZES } from './expansion.js';
import { isObject, own, setOwn, type JsonObject } from './objects.js';
import { readEntries, readMap } from './read-values.js';
import type { Read, Reader } from './reader.js';
import { comma, writeMap, type Write } from './write-values.js';

/** `name` is the map's own, and `declared` are the keys of the other fields. */
export function readExtra<Item>(
  json: JsonObject,
  reader: Reader,
  name: string,
  declared: readonly string[],
  readItem: Read<Item>,
  limit?: readonly [max: number, detail: string],
): Record<string, Item> {
  const { source } = reader.options;
  const nested = name in Object.prototype ? own(json, name) : json[name];
  const tag = reader.tags?.get(json);
  const names = Object.keys(json).filter((key) => key !== tag && !declared.includes(key));
  const looksNested = names.length === 1 && isObject(nested);
  if (source === 'memory' || (source === 'either' && looksNested)) {
    return readMap(nested ?? {}, reader, name, readItem);
  }
  if (limit) {
    const checked = reader.atMost(names, ...limit);
    if (checked !== names) return reader.mismatch(checked, undefined, '');
  }
  return reader.spend(SIZES.map) ? readEntries(json, names, reader, readItem) : {};
}

/**
 * Adds the entries to an object whose text so far is `json`. One whose key is among `declared` is
 * left out, so that it can never replace that field.
 */
export function writeExtra<Item>(
  json: string,
  map: Readonly<Record<string, Item>> | null | undefined,
  declared: readonly (string | undefined)[],
  writeItem: Write<Item>,
): string {
  let free = map ?? {};
  if (declared.some((key) => key !== undefined && own(free, key) !== undefined)) {
    const rest: JsonObject = {};
    for (const key of Object.keys(free)) if (!declared.includes(key)) setOwn(rest, key, free[key]);
    free = rest as Record<string, Item>;
  }
  const entries = writeMap(free, writeItem).slice(1, -1);
  return entries === '' ? json : json + comma(json) + entries;
}
