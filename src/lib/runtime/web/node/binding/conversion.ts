// Paths, queries, headers, cookies, forms and XML hold only text, and cannot tell one value from a
// list of one. A Standard Schema does not show its types, but its issues say what it expected.
import { asBool, asFloat, asInt, asJson } from '../../../../wire/from-text.js';
import { Unreadable } from '../../../../wire/json.js';
import { isObject } from '../../../../wire/objects.js';
import { emptyObject, isNested } from './nesting.js';
import {
  pathOf,
  type SchemaIssue,
  type SchemaResult,
  type StandardSchema,
} from './standard-schema.js';

/** One for each level of lists, and one for each 100 values, where generated schemas stop. */
const MAX_ROUNDS = 16;

/** Gives the value that was meant, or the same one if there is none. */
type Convert = (value: unknown) => unknown;

function fromText(convert: (text: string) => unknown): Convert {
  return (value) => (typeof value === 'string' ? convert(value) : value);
}

function toNumber(text: string): unknown {
  // A number would round a longer integer, and so name another record.
  const isRounded = /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text));
  return isRounded ? text : asFloat(text);
}

function toList(value: unknown): unknown {
  if (value === undefined || Array.isArray(value)) return value;
  const keys = isNested(value) ? Object.keys(value) : [];
  const isIndexed = keys.length > 0 && keys.every((key) => /^\d{1,9}$/.test(key));
  return isIndexed ? Object.values(value as object) : [value];
}

function toObject(text: string): unknown {
  if (text.trim() === '') return emptyObject();
  const json = text.startsWith('{') ? asJson(text) : undefined;
  return isObject(json) && !(json instanceof Unreadable) ? json : text;
}

async function toBytes(value: unknown): Promise<unknown> {
  return value instanceof Blob ? new Uint8Array(await value.arrayBuffer()) : value;
}

/** By what zod, valibot and ArkType put in `expected`, or by the message of a generated schema. */
const CONVERSIONS: readonly [RegExp, Convert][] = [
  [/^(?:must be )?(?:a )?number$/, fromText(toNumber)],
  [/^must be (?:an integer$|one of -?\d)/, fromText(asInt)],
  [/^(?:a )?bigint$/, fromText((text) => (/^-?\d{1,40}$/.test(text) ? BigInt(text) : text))],
  // A ticked checkbox sends `on`.
  [/^(?:boolean|must be true or false)$/, fromText((text) => text === 'on' || asBool(text))],
  [/^(?:(?:must be )?(?:an )?array|tuple)$/i, toList],
  [/^(?:(?:must be )?(?:an )?object|record)$/i, fromText(toObject)],
  [/^must be padded base64$/, toBytes],
];

function conversionFor(issue: SchemaIssue, vendor: string): Convert | undefined {
  const expected = vendor === 'gs' ? issue.message : (issue as { expected?: unknown }).expected;
  if (typeof expected !== 'string') return undefined;
  return CONVERSIONS.find(([pattern]) => pattern.test(expected))?.[1];
}

/** Converts, in place, the value at `path`, and returns whether that changed it. */
async function convertAt(root: object, path: string[], convert: Convert): Promise<boolean> {
  let holder: unknown;
  let value: unknown = root;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return false;
    holder = value;
    value = (value as Record<string, unknown>)[key];
  }
  const converted = await convert(value);
  (holder as Record<string, unknown>)[path.at(-1) ?? ''] = converted;
  return !Object.is(converted, value);
}

/** Validates `value`, and converts its texts to what the schema turns out to want of them. */
export async function validateText(schema: StandardSchema, value: unknown): Promise<SchemaResult> {
  const standard = schema['~standard'];
  const box = { value };
  for (let round = 1; ; round++) {
    const result = await standard.validate(box.value);
    if (!result.issues || round === MAX_ROUNDS) return result;
    let isChanged = false;
    for (const issue of result.issues) {
      const convert = conversionFor(issue, standard.vendor);
      if (convert && (await convertAt(box, ['value', ...pathOf(issue)], convert))) isChanged = true;
    }
    if (!isChanged) return result;
  }
}
