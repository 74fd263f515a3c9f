// Schemas made of other schemas or values, as flat as their meaning allows.
import type { JsonObject } from './json.js';

/** These hold for null too, unlike the keywords of one type, such as `minLength`. */
const GENERAL_KEYWORDS = ['$ref', 'enum', 'not', 'anyOf', 'allOf'];

export const NOT_NULL = { not: { type: 'null' } };

export function among(values: readonly unknown[]): JsonObject {
  return values.length > 0 ? { enum: [...new Set(values)] } : { not: {} };
}

export function anyOf(parts: readonly JsonObject[]): JsonObject {
  const isOnly = (part: JsonObject, keyword: string): boolean =>
    Object.keys(part).join() === keyword;
  const flat = parts.flatMap((part) =>
    isOnly(part, 'anyOf') ? (part.anyOf as JsonObject[]) : [part],
  );
  if (!flat.every((part) => isOnly(part, 'enum'))) return { anyOf: flat };
  return among(flat.flatMap((part) => part.enum));
}

/** One schema that holds when all of `parts` do. Of two limits it keeps the tighter. */
export function allOf(parts: readonly JsonObject[]): JsonObject {
  const joined: JsonObject = {};
  const repeated: unknown[] = [];
  for (const [keyword, value] of parts.flatMap((part) => Object.entries(part))) {
    const limit = value as number;
    const earlier = joined[keyword] as number | undefined;
    const end = /^(?:exclusive)?(min|max)/i.exec(keyword)?.[1]?.toLowerCase();
    if (keyword === 'allOf') repeated.push(...(value as unknown[]));
    else if (earlier === undefined) joined[keyword] = value;
    else if (end === undefined) repeated.push({ [keyword]: value });
    else if (end === 'min' ? limit > earlier : limit < earlier) joined[keyword] = limit;
  }
  return repeated.length > 0 ? { ...joined, allOf: repeated } : joined;
}

export function orNull(schema: JsonObject): JsonObject {
  if (Object.keys(schema).length === 0) return schema;
  const isPlain = typeof schema.type === 'string' && !GENERAL_KEYWORDS.some((key) => key in schema);
  return isPlain
    ? { ...schema, type: [schema.type, 'null'] }
    : { anyOf: [schema, { type: 'null' }] };
}
