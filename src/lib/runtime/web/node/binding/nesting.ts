// Between the pairs of a query or a form, and the object that their bracketed names spell.
import { MAX_DEPTH, TOO_DEEP } from '../../../../wire/json.js';
import { isObject, type JsonObject } from '../../../../wire/objects.js';
import type { Source } from '../../../../wire/problem.js';
import { tooManyNodes } from '../../core/node-limit.js';
import { invalidAt, malformed } from '../../core/refusals.js';
import { addField, parseUrlEncoded, type FieldMap } from '../../core/url-encoded.js';

/** Each bracket of a name may make an object, and one with a numeric key takes kilobytes. */
const MAX_OBJECTS = 20_000;

/** It inherits nothing, so `__proto__` and `constructor` are ordinary keys. */
export function emptyObject(): JsonObject {
  // `Object.create(null)` makes a hash table, which is three times as large.
  return Object.setPrototypeOf({}, null) as JsonObject;
}

/** Whether it is an object that `emptyObject` made, and not a file or a list. */
export function isNested(value: unknown): value is JsonObject {
  return isObject(value) && Object.getPrototypeOf(value) === null;
}

/** The values of one name. Throws a 400 if one has a broken escape. */
export function valuesOf<Upload>(
  fields: FieldMap<Upload>,
  name: string,
  source: Source,
): (string | Upload)[] {
  return (fields.get(name) ?? []).map((value) => {
    if (value === null) throw invalidAt(source, [name], 'has a malformed percent-escape');
    return value;
  });
}

/** `a[b][c]` has three keys, and `a[]` ends in an empty one. Any other name is one key. */
function keysOf(name: string, source: Source): string[] {
  const open = name.indexOf('[');
  if (open < 1 || !name.endsWith(']')) return [name];
  const inner = name.slice(open + 1, -1).split('][', MAX_DEPTH);
  if (inner.length === MAX_DEPTH) throw malformed(source, TOO_DEEP);
  return inner.some((key) => /[[\]]/.test(key)) ? [name] : [name.slice(0, open), ...inner];
}

/** A name that is repeated or ends in `[]` gives a list, and `user[id]` an object. */
export function nest<Upload>(fields: FieldMap<Upload>, source: Source): JsonObject {
  const root = emptyObject();
  let objects = 0;
  for (const name of fields.keys()) {
    const keys = keysOf(name, source);
    const isList = keys.length > 1 && keys.at(-1) === '';
    if (isList) keys.pop();
    const values = valuesOf(fields, name, source);

    let holder = root;
    for (const [depth, key] of keys.entries()) {
      const existing = holder[key];
      const isLast = depth === keys.length - 1;
      if (existing !== undefined && (isLast || !isNested(existing))) {
        throw invalidAt(source, keys.slice(0, depth + 1), 'is given in two forms');
      }
      if (!isLast && existing === undefined && ++objects > MAX_OBJECTS) {
        throw tooManyNodes('objects in its field names', MAX_OBJECTS);
      }
      if (isLast) holder[key] = isList || values.length > 1 ? values : values[0];
      else holder = (holder[key] ??= emptyObject()) as JsonObject;
    }
  }
  return root;
}

/** The pairs of a form that `express.urlencoded()` or the like has parsed. */
export function flatten(form: unknown): FieldMap {
  if (typeof form === 'string') return parseUrlEncoded(form);
  const fields: FieldMap = new Map();

  function add(name: string, value: unknown): void {
    if (typeof value !== 'object' || value === null) return addField(fields, name, String(value));
    const isRepeated = Array.isArray(value) && value.every((item) => typeof item !== 'object');
    for (const [key, item] of Object.entries(value)) {
      add(isRepeated ? name : `${name}[${key}]`, item);
    }
  }

  for (const [name, value] of Object.entries(form ?? {})) add(name, value);
  return fields;
}
