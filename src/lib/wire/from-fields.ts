// Takes a field's value out of the pairs of a query or a form.
import { EXPANDS_TOO_FAR, overfillsForm } from './expansion.js';
import { asBytes, asJson, asString, type FromText } from './from-text.js';
import { Unreadable } from './json.js';
import { own, setOwn, type JsonObject } from './objects.js';
import type { Fields } from './route.js';
import { splitItems } from './texts.js';

export type FromFields = (fields: Fields, name: string) => unknown;

type Part = string | Uint8Array | null;

const NOT_NUMBERED = 'must be repeated, or numbered from [0] without gaps';

function convertPart(fields: Fields, part: Part, from: FromText): unknown {
  if (part === null) return new Unreadable('has a malformed percent-escape');
  if (typeof part === 'string') return from(part);
  if (from === asBytes) return part;
  if (from !== asString && overfillsForm(fields, part)) {
    return new Unreadable(EXPANDS_TOO_FAR, 'limit');
  }
  try {
    return from(new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(part));
  } catch {
    return new Unreadable('must be text, not a binary file');
  }
}

const bracketIndexes = /* @__PURE__ */ new WeakMap<Fields, Map<string, string[]>>();

const NO_KEYS: readonly string[] = [];

/** Most requests have a few keys and no bracket, and looking at those costs less than an index. */
function isPlainlyFlat(fields: Fields): boolean {
  const FEW = 16;
  if (fields.size > FEW) return false;
  for (const key of fields.keys()) if (key.endsWith(']')) return false;
  return true;
}

/** The keys that go on from `name` with a bracket. They are indexed once, since many names ask. */
function keysBelow(fields: Fields, name: string): readonly string[] {
  if (isPlainlyFlat(fields)) return NO_KEYS;
  const index = bracketIndexes.get(fields) ?? indexByBrackets(fields);
  bracketIndexes.set(fields, index);
  return index.get(name) ?? NO_KEYS;
}

function indexByBrackets(fields: Fields): Map<string, string[]> {
  // A name may hold brackets itself, and an entry adds one pair more.
  const LEVELS = 3;
  const index = new Map<string, string[]>();
  for (const key of fields.keys()) {
    let at = key.endsWith(']') ? key.indexOf('[') : -1;
    for (let level = 0; level < LEVELS && at !== -1; level++, at = key.indexOf('[', at + 1)) {
      const name = key.slice(0, at);
      const keys = index.get(name);
      if (keys) keys.push(key);
      else index.set(name, [key]);
    }
  }
  return index;
}

/** A value in a path, a header or a cookie, which has no text that stands for absence. */
export function exactly(from: FromText): FromFields {
  return (fields, name) => {
    const [text] = fields.get(name) ?? [];
    return typeof text === 'string' ? (from(text) ?? text) : undefined;
  };
}

/** A browser sends an input that was left empty as blank text. That is absent, unless it is text. */
function single(fields: Fields, name: string, from: FromText): unknown {
  const parts = fields.get(name);
  const part = parts?.[0];
  if (!parts || part === undefined) return undefined;
  if (parts.length > 1) return new Unreadable('must be given only once');
  const isBlank = part === '' && from !== asString && from !== asBytes;
  return isBlank ? undefined : convertPart(fields, part, from);
}

export function one(from: FromText): FromFields {
  return (fields, name) =>
    keysBelow(fields, name).length > 0
      ? new Unreadable('must be a single value, without brackets')
      : single(fields, name, from);
}

/** A list: `a=1&a=2`, `a[]=1&a[]=2` or `a[0]=1&a[1]=2`. */
export function many(from: FromText): FromFields {
  return (fields, name) => {
    const repeated = fields.get(name);
    const below = keysBelow(fields, name);
    if (!repeated && below.length === 0) return undefined;
    const appended = fields.get(`${name}[]`);
    const parts = (repeated ?? []).concat(appended ?? []);
    const numbered = below.length - (appended ? 1 : 0);
    for (let index = 0; index < numbered; index++) {
      const [part, second] = fields.get(`${name}[${index}]`) ?? [];
      if (part === undefined || second !== undefined) return new Unreadable(NOT_NUMBERED);
      parts.push(part);
    }
    return parts.map((part) => convertPart(fields, part, from));
  };
}

/** A union that may be a list: one text, or a repeated key. */
export function oneOrMany(single: FromFields, repeated: FromFields): FromFields {
  return (fields, name) => {
    const isRepeated = (fields.get(name)?.length ?? 0) > 1 || keysBelow(fields, name).length > 0;
    return (isRepeated ? repeated : single)(fields, name);
  };
}

/** A list whose items are joined into one text. A repeated key adds more. */
export function joined(from: FromText, separator: string, isHeader = false): FromFields {
  const repeated = many(asString);
  return (fields, name) => {
    const texts = repeated(fields, name);
    if (!Array.isArray(texts)) return texts;
    return texts.flatMap((text: unknown) =>
      typeof text === 'string'
        ? splitItems(text, separator, isHeader).map((item) => from(item) ?? item)
        : [text],
    );
  };
}

/** A map or a struct: JSON text under `name`, or its entries as `name[key]=value`. */
export function entries(items: FromFields | Readonly<Record<string, FromFields>>): FromFields {
  return (fields, name) => {
    const below = keysBelow(fields, name);
    if (below.length === 0) return single(fields, name, asJson);
    if (fields.has(name)) return new Unreadable('must be JSON text or entries, not both');

    const json: JsonObject = {};
    for (const field of below) {
      const [key = '', item, deeper] = field.slice(name.length + 1, -1).split('][', 3);
      if (deeper !== undefined || !/^\d*$/.test(item ?? '')) {
        return new Unreadable('takes one level of [key]; nest as JSON text');
      }
      if (own(json, key) !== undefined) continue;
      const from = typeof items === 'function' ? items : own(items, key);
      setOwn(json, key, from?.(fields, `${name}[${key}]`));
    }
    return json;
  };
}
