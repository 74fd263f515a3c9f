import { toBase64 } from './base64.js';
import { isDateObject } from './dates.js';
import { SIZES } from './expansion.js';
import type { Key } from './issues.js';
import { isBytes, isObject } from './objects.js';
import { readList } from './read-values.js';
import type { Read, Reader } from './reader.js';

/** Like a rule, it rejects equal items only where rules run. */
export function readSet<Item>(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  readItem: Read<Item>,
): Item[] {
  const items = readList(json, reader, key, readItem);
  if (!reader.checks(key) || reader.isFull || items.length < 2 || !reader.descend(key, SIZES.map)) {
    return items;
  }
  const identities = identitiesOf(reader);
  const firsts = new Map<string, number>();
  for (let index = 0; index < items.length && !reader.isFull; index++) {
    const identity = identities.of(items[index]);
    const first = firsts.get(identity);
    if (first === undefined) firsts.set(identity, index);
    else reader.refuse(index, `is the same as item ${first}`);
  }
  identities.abbreviate(items, [...firsts.keys()]);
  return reader.leave(items);
}

/** Gives the same text for values that are equal, in whatever order their keys are. */
export class Identities {
  private readonly ofSets = new WeakMap<object, string>();
  private readonly numbers = new Map<string, number>();

  of(value: unknown): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (isDateObject(value)) return `"${value.toISOString()}"`;
    if (isBytes(value)) return `"${toBase64(value)}"`;
    if (Array.isArray(value)) {
      return this.ofSets.get(value) ?? `[${value.map((item) => this.of(item)).join()}]`;
    }
    if (!isObject(value)) return String(value);
    const entries = Object.keys(value).map(
      (name) => `${JSON.stringify(name)}:${this.of(value[name])}`,
    );
    return `{${entries.sort().join()}}`;
  }

  /** A set inside another one would otherwise be spelt out again at each level. */
  abbreviate(set: object, items: string[]): void {
    const text = items.join();
    const number = this.numbers.get(text) ?? this.numbers.size;
    this.numbers.set(text, number);
    this.ofSets.set(set, `#${number}`);
  }
}

const identitiesByReader = /* @__PURE__ */ new WeakMap<Reader, Identities>();

function identitiesOf(reader: Reader): Identities {
  const identities = identitiesByReader.get(reader) ?? new Identities();
  identitiesByReader.set(reader, identities);
  return identities;
}
