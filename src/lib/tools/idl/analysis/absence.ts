// What a server makes of a field that is left out.
import { own, type JsonObject } from '../../../wire/objects.js';
import type { Api, Check, Composite, Field, Parameter, Struct, ZeroValue } from '../model.js';
import { fails, plainValue, rejects } from './evaluate.js';

const EMPTY_VALUES = { bytes: new Uint8Array(), list: [], map: {}, struct: {} };

/** What an absent field gets, or `undefined` if it gets nothing. */
export function fallbackOf(field: Field): ZeroValue | undefined {
  switch (field.whenAbsent) {
    case 'zero':
      return field.zeroValue;
    case 'default':
      return field.default;
    case 'stay':
    case 'refuse':
      return undefined;
  }
}

/** What an absent field gets, as a rule sees it. */
function fillerOf(field: Field): unknown {
  const fallback = fallbackOf(field);
  return fallback?.kind === 'empty' ? EMPTY_VALUES[fallback.of] : fallback && plainValue(fallback);
}

/** What an absent field gets, as it is sent in JSON. */
export function fallbackValue(field: Field): unknown {
  const fallback = fallbackOf(field);
  const isName = fallback?.kind === 'member' && field.type.kind === 'enum' && field.type.asString;
  return isName ? fallback.member.name : fillerOf(field);
}

/** A field's default as it is sent, or `undefined` if it has none. */
export function defaultOf(field: Field): unknown {
  return field.whenAbsent === 'default' || field.defaultsToEmpty ? fallbackValue(field) : undefined;
}

/** Whether a server takes `null` for a field in JSON, as a value or in place of leaving it out. */
export function takesNull(field: Field, isDemanded: boolean, { hasStrictNulls }: Api): boolean {
  return field.isNullable || !(isDemanded || field.required || hasStrictNulls);
}

/** The first check of a struct's own rule that `given` fails, once the absent fields are filled in. */
export function brokenCheckOf({ rule, fields }: Struct, given: JsonObject): Check | undefined {
  if (!rule) return undefined;
  const entries = fields.map((field): [string, unknown] => {
    const value = own(given, field.jsonName);
    return [field.jsonName, value === undefined ? fallbackValue(field) : value];
  });
  const filled = Object.fromEntries(entries);
  const isGiven = ({ jsonName }: Field): boolean => filled[jsonName] != null;
  return rule.checks.find(
    ({ needs, expression }) => needs.every(isGiven) && fails(expression, filled),
  );
}

export function rejectsFilled(struct: Struct, given: JsonObject): boolean {
  return brokenCheckOf(struct, given) !== undefined;
}

/**
 * Tells whether a request must give a field. Besides a `required` one, that is one whose zero value
 * or default breaks a rule: its own, or one at any depth in a struct of zero values.
 */
export function demandedIn(api: Api): (field: Field) => boolean {
  const holders = new Map<Composite, Composite[]>(api.types.map((type) => [type, []]));
  for (const type of api.types) {
    for (const field of type.fields) {
      const held = zeroStructOf(field);
      if (held) holders.get(held)?.push(type);
    }
  }
  const withoutValidZero = new Set(api.types.filter(rejectsOwnZero));
  // The loop also visits what it adds.
  for (const type of withoutValidZero) {
    for (const holder of holders.get(type) ?? []) withoutValidZero.add(holder);
  }

  return (field) => {
    const held = zeroStructOf(field);
    return isDemandedItself(field) || (held !== undefined && withoutValidZero.has(held));
  };
}

/** Of a response's header. An empty list sends none, nor does an empty text that is not `required`. */
export function isAlwaysSent({ field, encoding }: Parameter): boolean {
  if (field.whenAbsent === 'stay' || encoding.isList) return false;
  return field.required || (encoding.format !== 'string' && encoding.format !== 'bytes');
}

function rejectsOwnZero(type: Composite): boolean {
  return type.fields.some(isDemandedItself) || (type.kind === 'struct' && rejectsFilled(type, {}));
}

function zeroStructOf({ type, whenAbsent }: Field): Composite | undefined {
  return whenAbsent === 'zero' && type.kind === 'struct' ? type.declaration : undefined;
}

function isDemandedItself(field: Field): boolean {
  if (field.whenAbsent === 'refuse') return true;
  if (field.whenAbsent !== 'stay') return rejects(field, fillerOf(field));
  return field.rule?.runsWhenAbsent === true && rejects(field, 0);
}
