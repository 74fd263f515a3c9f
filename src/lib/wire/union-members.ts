// Which members of an untagged union a value may be, judged by its kind and its keys alone.
import { isDateObject } from './dates.js';
import { Unreadable } from './json.js';
import { isBytes, isObject, own, type JsonObject } from './objects.js';
import type { Read } from './reader.js';
import type { Write } from './write-values.js';

export type JsonKind = 'boolean' | 'number' | 'string' | 'array' | 'object';

export interface UnionMember {
  readonly name: string;
  readonly kinds: readonly JsonKind[];
  /** The keys of a struct. Without them, it takes any. */
  readonly keys?: readonly string[];
  readonly required?: readonly string[];
  /** The keys that can have only one value. */
  readonly constants?: readonly (readonly [string, string | number])[];
  /** Whether it is a datetime, which keeps all of a `Date`. */
  readonly isInstant?: true;
  readonly read: Read<unknown>;
  readonly write: Write<never>;
}

export function kindOf(value: unknown): string | undefined {
  if (value === null || value instanceof Unreadable) return undefined;
  if (typeof value !== 'object') return typeof value === 'bigint' ? 'number' : typeof value;
  if (Array.isArray(value)) return 'array';
  return isBytes(value) || isDateObject(value) ? 'string' : 'object';
}

type ValueAt = (key: string) => unknown;

/** Looks at each property once, since members share keys and a getter may do work. */
function valuesOf(object: JsonObject): ValueAt {
  const seen = new Map<string, unknown>();
  return (key) => {
    if (!seen.has(key)) seen.set(key, key in Object.prototype ? own(object, key) : object[key]);
    return seen.get(key);
  };
}

/** How much speaks against a member. A wrong constant says more than a missing key. */
function missesOf({ required = [], constants = [] }: UnionMember, valueAt: ValueAt): number {
  const missing = required.filter((key) => valueAt(key) === undefined);
  const wrong = constants.filter(([key, constant]) => (valueAt(key) ?? constant) !== constant);
  return missing.length + wrong.length * (required.length + 1) * 2;
}

/**
 * The members that may fit, the likeliest first: by what they require, then by how many of the keys
 * they keep, then in their order. If none can, it is the closest one.
 */
export function candidatesFor(value: unknown, members: readonly UnionMember[]): UnionMember[] {
  const kind = kindOf(value) as JsonKind;
  const ofKind = members.filter(({ kinds }) => kinds.includes(kind));
  if (isDateObject(value)) {
    return ofKind.sort((a, b) => Number(!a.isInstant) - Number(!b.isInstant));
  }
  if (ofKind.length < 2 || !isObject(value) || kind !== 'object') return ofKind;
  const valueAt = valuesOf(value);
  const ranked = ofKind
    .map((member) => ({
      member,
      misses: missesOf(member, valueAt),
      required: member.required?.length ?? 0,
      kept: (member.keys ?? Object.keys(value)).filter((key) => valueAt(key) !== undefined).length,
    }))
    .sort((a, b) => a.misses - b.misses || b.required - a.required || b.kept - a.kept);
  return ranked
    .filter(({ misses }, index) => misses === 0 || index === 0)
    .map(({ member }) => member);
}
