// Values for a JSON Schema, made without the importer: ones that are meant to fit, and near misses.
import RandExp from 'randexp';
import { resolved } from './imported.js';

const MAX_DEPTH = 4;
const FORMATS = {
  date: '2026-02-28',
  'date-time': '2026-02-28T10:00:00+05:30',
  uuid: '123e4567-e89b-42d3-a456-426614174000',
  email: 'ann@example.com',
  uri: 'mailto:ann@example.com',
  byte: 'AAEC',
};
const STRANGERS = [
  null,
  true,
  false,
  0,
  -1,
  1.5,
  7,
  2 ** 31,
  '',
  'x',
  'not a value',
  'x'.repeat(600),
  [],
  [1],
  ['x'],
  {},
  { x: 1 },
];

/** A seeded source of numbers from 0 up to 1. */
export function randomOf(seed) {
  let state = seed;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return Object.assign(random, { pick: (items) => items[Math.floor(random() * items.length)] });
}

export function valueFor(document, written, random, depth = 0) {
  const schema = resolved(document, written);
  if (typeof schema !== 'object' || depth > 3 * MAX_DEPTH) return random.pick(STRANGERS);
  if ('const' in schema) return schema.const;
  if (schema.enum) return random.pick(schema.enum);
  const choices = schema.oneOf ?? schema.anyOf;
  const parts = [...(schema.allOf ?? []), ...(choices ? [random.pick(choices)] : [])].map((part) =>
    valueFor(document, part, random, depth + 0.25),
  );
  const own =
    parts.length > 0 && !schema.properties ? parts[0] : ownValue(document, schema, random, depth);
  return isObject(own) ? Object.assign({}, own, ...parts.filter(isObject)) : own;
}

function isObject(value) {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function ownValue(document, schema, random, depth) {
  const inner = (part) => valueFor(document, part ?? {}, random, depth + 1);
  switch (random.pick([schema.type ?? (schema.properties && 'object')].flat())) {
    case 'null':
      return null;
    case 'boolean':
      return random() < 0.5;
    case 'integer':
    case 'number': {
      const bounds = [
        schema.minimum,
        schema.maximum,
        schema.exclusiveMinimum,
        schema.exclusiveMaximum,
      ];
      const usable = bounds.filter((bound) => Number.isFinite(bound) && Math.abs(bound) < 2 ** 50);
      return usable.length > 0 ? random.pick(usable) : random.pick([0, 2, 12]);
    }
    case 'string':
      return textFor(schema, random);
    case 'array': {
      const length =
        schema.prefixItems?.length ??
        Math.max(schema.minItems ?? 0, depth < MAX_DEPTH ? random.pick([0, 1, 2]) : 0);
      return Array.from({ length }, (_, index) =>
        inner(schema.prefixItems?.[index] ?? schema.items),
      );
    }
    case 'object': {
      const isGiven = ([key]) => schema.required?.includes?.(key) || random() < 0.6 / (1 + depth);
      const entries = Object.entries(schema.properties ?? {}).filter(isGiven);
      if (isObject(schema.additionalProperties) && depth < MAX_DEPTH) {
        entries.push([random.pick(['key', 'Longer key']), schema.additionalProperties]);
      }
      return Object.fromEntries(entries.map(([key, part]) => [key, inner(part)]));
    }
    default:
      return random.pick(STRANGERS);
  }
}

function textFor({ format, pattern, minLength = 1, maxLength }, random) {
  if (Object.hasOwn(FORMATS, format ?? '')) return FORMATS[format];
  if (!pattern) return 'a'.repeat(maxLength < 600 && random() < 0.5 ? maxLength : minLength);
  const generator = new RandExp(pattern.replaceAll('\\p{L}', 'a'));
  generator.max = 4;
  generator.randInt = (from, to) => from + Math.floor(random() * (to - from + 1));
  return generator.gen();
}

/** The value with one change at some depth. */
export function mutated(value, random) {
  if (typeof value !== 'object' || value === null) {
    if (random() < 0.5) return random.pick(STRANGERS);
    if (typeof value === 'number') return value + random.pick([-1, 1, 0.5]);
    return typeof value === 'string'
      ? random.pick([`${value}~ `, value.slice(1)])
      : random.pick(STRANGERS);
  }
  const entries = Object.entries(value);
  const index = Math.floor(random() * entries.length);
  const chance = random();
  if (chance < 0.05) return random.pick(STRANGERS);
  if (chance < 0.2 || entries.length === 0) entries.push(['stranger', entries[index]?.[1] ?? 1]);
  else if (chance < 0.35) entries.splice(index, 1);
  else entries[index][1] = mutated(entries[index][1], random);
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}
