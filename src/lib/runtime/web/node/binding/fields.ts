import type { Source } from '../../../../wire/problem.js';
import type { FieldMap } from '../../core/url-encoded.js';
import { emptyObject, valuesOf } from './nesting.js';

/**
 * The pairs of a query or a form. Reading a value with a malformed percent-escape causes a 400.
 *
 * @example
 * // ?page=2&tag=a&tag=b&user[id]=1
 * ctx.query.get('page'); // '2'
 * ctx.query.getAll('tag'); // ['a', 'b']
 * ctx.query.map('user'); // { id: '1' }
 */
export interface Fields<Value = string> extends Iterable<[name: string, value: Value]> {
  /** The first value with this name. */
  get(name: string): Value | undefined;
  /** The values of `name`, or if it has none, those of `name[]`. */
  getAll(name: string): Value[];
  /** The first value of each `name[key]`, by its key. */
  map(name: string): Record<string, Value>;
}

export function toFields<Upload>(
  fields: FieldMap<Upload>,
  source: Source,
): Fields<string | Upload> {
  function getAll(name: string): (string | Upload)[] {
    return valuesOf(fields, fields.has(name) ? name : `${name}[]`, source);
  }

  return {
    get: (name) => getAll(name)[0],
    getAll,
    map(name) {
      const entries = emptyObject();
      for (const field of fields.keys()) {
        if (!field.startsWith(`${name}[`)) continue;
        const key = /^([^[\]]+)\]$/.exec(field.slice(name.length + 1))?.[1];
        if (key !== undefined) entries[key] = getAll(field)[0];
      }
      return entries as Record<string, string | Upload>;
    },
    *[Symbol.iterator]() {
      for (const name of fields.keys()) {
        for (const value of getAll(name)) yield [name, value];
      }
    },
  };
}
