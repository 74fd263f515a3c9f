import { isBoxedPrimitive, isMap, isSet } from 'node:util/types';
import { isThenable } from '../../../../base/async.js';

/** An endless generator must end in an error, and not in a full heap. */
const MAX_GENERATED_ITEMS = 1_000_000;
const KEY_TYPES = ['string', 'number', 'bigint', 'boolean'];

/**
 * A `Map` as an object, and a `Set`, a generator or another iterable as a list. Written as they are,
 * all would come out empty. Any other value is returned unchanged.
 */
export function unwrapCollection(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  if (isMap(value)) return Object.fromEntries(Array.from(value, toMember));
  if (isSet(value)) return [...value];
  const isAsync = isThenable(value) || Symbol.asyncIterator in value;
  if (!isAsync && !(Symbol.iterator in value)) return value;
  if (ArrayBuffer.isView(value) || isBoxedPrimitive(value) || Object.keys(value).length > 0) {
    return value;
  }
  if (isAsync) {
    throw new TypeError(
      'A response holds a promise or an async iterable. Await its contents first.',
    );
  }
  return itemsOf(value as Iterable<unknown>);
}

function toMember([key, value]: [unknown, unknown]): [string, unknown] {
  if (KEY_TYPES.includes(typeof key)) return [String(key), value];
  throw new TypeError(
    `A Map in a response has a key of type ${typeof key}, which cannot be written`,
  );
}

function itemsOf(iterable: Iterable<unknown>): unknown[] {
  const items: unknown[] = [];
  for (const item of iterable) {
    if (items.push(item) <= MAX_GENERATED_ITEMS) continue;
    throw new RangeError(
      `An iterable in a response has more items than the limit of ${MAX_GENERATED_ITEMS}`,
    );
  }
  return items;
}
