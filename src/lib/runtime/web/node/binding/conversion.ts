// Paths, queries, headers, cookies, forms and XML hold only text, and cannot tell one value from a
// list of one. A Standard Schema does not show its types, but its issues say what it expected.
import { asCheckbox, asFloat, asInt, asJson } from '../../../../wire/from-text.js';
import { Unreadable } from '../../../../wire/json.js';
import { isObject } from '../../../../wire/objects.js';
import { emptyObject, isNested } from './nesting.js';
import type { SchemaIssue } from './standard-schema.js';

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
  [/^(?:boolean|must be true or false)$/, fromText(asCheckbox)],
  [/^(?:(?:must be )?(?:an )?array|tuple)$/i, toList],
  [/^(?:(?:must be )?(?:an )?object|record)$/i, fromText(toObject)],
  [/^must be (?:padded base64$|a Uint8Array)/, toBytes],
];

function conversionFor(issue: SchemaIssue, vendor: string): Convert | undefined {
  const expected = vendor === 'gs' ? issue.message : (issue as { expected?: unknown }).expected;
  if (typeof expected !== 'string') return undefined;
  return CONVERSIONS.find(([pattern]) => pattern.test(expected))?.[1];
}

/** Whether the issue asks for a number, a boolean or one of a few choices. None can be blank. */
function wantsNoText(issue: SchemaIssue, vendor: string): boolean {
  const { code, type, expected } = issue as { code?: unknown; type?: unknown; expected?: unknown };
  if (code === 'invalid_value' || type === 'picklist' || type === 'enum') return true;
  const wanted = vendor === 'gs' ? issue.message : String(expected);
  return /^(?:must be )?(?:an? )?(?:number$|integer$|bigint$|boolean$|true or false$|one of )/.test(
    wanted,
  );
}

interface ConvertOptions {
  readonly vendor: string;
  readonly dropsBlanks: boolean;
}

/** Converts, in place, the value at `path` as `issue` asks, and returns whether that changed it. */
export async function convertAt(
  root: object,
  path: readonly string[],
  issue: SchemaIssue,
  { vendor, dropsBlanks }: ConvertOptions,
): Promise<boolean> {
  let holder: Record<string, unknown> = {};
  let value: unknown = root;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return false;
    holder = value as Record<string, unknown>;
    value = holder[key];
  }
  const key = path.at(-1) ?? '';
  // Objects from JSON text are not nested ones, and a blank in them was meant.
  if (dropsBlanks && value === '' && isNested(holder) && wantsNoText(issue, vendor)) {
    return Reflect.deleteProperty(holder, key);
  }
  const convert = conversionFor(issue, vendor);
  if (!convert) return false;
  holder[key] = await convert(value);
  return !Object.is(holder[key], value);
}
