// Rules as JSON Schema keywords. A check is translated only where the keywords accept exactly the
// values that it does.
import { fails, plainValue, wireValue } from '../../idl/analysis/evaluate.js';
import { callsCustom } from '../../idl/analysis/expressions.js';
import { asRange, intersect, type Range } from '../../idl/analysis/ranges.js';
import type { Check, Expression, Field, Rule, Type } from '../../idl/model.js';
import { asBound } from '../../idl/analysis/bounds.js';
import { LENGTH_UNITS } from '../../idl/types.js';
import { allOf, among, anyOf, NOT_NULL } from './combine.js';
import type { JsonObject } from './json.js';

const FORMATS = {
  Email: { format: 'email', maxLength: 254 },
  // Some validators let the format have `urn:uuid:` in front.
  UUID: { format: 'uuid', maxLength: 36 },
  // The format `uri` takes `mailto:` and rejects what is not ASCII, and `URL` does neither.
  URL: { pattern: String.raw`^[A-Za-z][A-Za-z0-9+.-]*://[^\s/?#\\]+(?:[/?#]\S*)?$` },
};

export interface RuleSchema {
  readonly keywords: JsonObject;
  /** The checks that no keyword can say. */
  readonly rest: readonly Check[];
}

export function ruleSchema(type: Type, rule: Rule | undefined): RuleSchema {
  const checks = rule?.checks ?? [];
  const choices = choicesOf(type);
  if (choices) return choicesLeft(choices, checks);

  let range: Range = {};
  const parts: JsonObject[] = [];
  const rest: Check[] = [];
  for (const check of checks) {
    const bound = asRange(check.expression);
    const keywords = translate(check.expression, type);
    if (!keywords) rest.push(check);
    else if (bound?.subject === 'value') range = intersect(range, bound);
    else parts.push(keywords);
  }
  return { keywords: allOf([valueKeywords(range), ...parts]), rest };
}

/** Of a rule across fields, keywords can say which of `fields` must or must not be given. */
export function structRuleSchema(rule: Rule | undefined, fields: readonly Field[]): RuleSchema {
  function presence(check: Expression): JsonObject | undefined {
    if (check.kind !== 'present' || !fields.includes(check.field)) return undefined;
    const { jsonName, whenAbsent, zeroIsAbsent } = check.field;
    if (zeroIsAbsent || whenAbsent === 'zero' || whenAbsent === 'default') return undefined;
    return { required: [jsonName], properties: { [jsonName]: NOT_NULL } };
  }

  const checks = rule?.checks ?? [];
  const parts = checks.map(({ expression }) => logic(expression, presence));
  const stated = parts.filter((part) => part !== undefined);
  return {
    keywords: stated.length > 0 ? { allOf: stated } : {},
    rest: checks.filter((_check, index) => !parts[index]),
  };
}

/** Each value as a rule sees it and as it travels, where a type has few. */
function choicesOf(type: Type): unknown[][] | undefined {
  if (type.kind === 'bool') return [true, false].map((value) => [value, value]);
  if (type.kind === 'stringEnum') return type.declaration.members.map(({ text }) => [text, text]);
  if (type.kind !== 'enum') return undefined;
  return type.declaration.members.map((member) => [member.value, wireValue(member, type.asString)]);
}

/** A type with few values needs no translation: the rule is tried on each of them. */
function choicesLeft(choices: readonly unknown[][], checks: readonly Check[]): RuleSchema {
  const left = choices.filter(([self]) => !checks.some((check) => fails(check.expression, self)));
  const keywords = left.length < choices.length ? among(left.map(([, json]) => json)) : {};
  return { keywords, rest: checks.filter((check) => callsCustom(check.expression)) };
}

function translate(check: Expression, type: Type): JsonObject | undefined {
  // One instant has many spellings, so no keyword can compare it.
  if (type.kind === 'datetime') return undefined;
  return logic(check, (part) => multiple(part) ?? comparison(part, type) ?? call(part, type));
}

/** Translates `&&`, `||` and `!`, and leaves what they join to `ofPart`. */
function logic(
  check: Expression,
  ofPart: (part: Expression) => JsonObject | undefined,
): JsonObject | undefined {
  if (check.kind === 'value') return plainValue(check.value) ? {} : { not: {} };
  const isLogical = check.kind === 'binary' && ['&&', '||'].includes(check.operator);
  if (!isLogical && check.kind !== 'not') return ofPart(check);

  const parts = check.operands.map((operand) => logic(operand, ofPart));
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (check.kind !== 'binary') return { not: parts[0] };
  return check.operator === '&&' ? allOf(parts) : anyOf(parts);
}

/** `$ % 5 == 0` and `$ % 5 != 0`. */
function multiple(check: Expression): JsonObject | undefined {
  if (check.kind !== 'binary' || (check.operator !== '==' && check.operator !== '!=')) {
    return undefined;
  }
  const isZero = check.operands.some(
    (each) => each.kind === 'value' && plainValue(each.value) === 0,
  );
  const remainder = check.operands.find((each) => each.kind === 'binary' && each.operator === '%');
  const [subject, divisor] = remainder?.operands ?? [];
  if (!isZero || subject?.kind !== 'self' || subject.type.kind !== 'int') return undefined;
  if (divisor?.kind !== 'value' || divisor.value.kind !== 'int' || divisor.value.value <= 0n) {
    return undefined;
  }
  const keywords = { multipleOf: divisor.value.value };
  return check.operator === '==' ? keywords : { not: keywords };
}

function comparison(check: Expression, type: Type): JsonObject | undefined {
  const bound = asBound(check);
  if (bound?.subject === 'value' && bound.operator === '==') {
    return among([plainValue(bound.limit)]);
  }
  const range = asRange(check);
  if (range) return range.subject === 'value' ? valueKeywords(range) : lengthKeywords(range, type);
  if (bound?.operator !== '!=' || check.kind !== 'binary') return undefined;
  const equality = comparison({ ...check, operator: '==' }, type);
  return equality && { not: equality };
}

function valueKeywords({ min, max }: Range): JsonObject {
  return {
    ...(min && { [min.exclusive ? 'exclusiveMinimum' : 'minimum']: min.value }),
    ...(max && { [max.exclusive ? 'exclusiveMaximum' : 'maximum']: max.value }),
  };
}

function lengthKeywords(range: Range, type: Type): JsonObject | undefined {
  const min = range.min && Math.max(0, Number(range.min.value));
  const max = range.max && Number(range.max.value);
  if (max !== undefined && max < 0) return { not: {} };
  const keywords = (suffix: string, scale: (length: number) => number): JsonObject => ({
    ...(min && { [`min${suffix}`]: scale(min) }),
    ...(max !== undefined && { [`max${suffix}`]: scale(max) }),
  });
  switch (LENGTH_UNITS[type.kind]) {
    case 'character':
      return keywords('Length', (length) => length);
    case 'item':
      return keywords(type.kind === 'map' ? 'Properties' : 'Items', (length) => length);
    case 'byte': {
      // Base64 grows by four characters for every three bytes, so only those steps can be told apart.
      const isExact = (!min || min % 3 === 1) && (!max || max % 3 === 0);
      return isExact ? keywords('Length', (bytes) => 4 * Math.ceil(bytes / 3)) : undefined;
    }
    case undefined:
      return undefined;
  }
}

function call(check: Expression, type: Type): JsonObject | undefined {
  const [subject, argument] = check.operands;
  if (subject?.kind !== 'self') return undefined;
  if (check.kind === 'oneOf') return among(check.enum.members.map((member) => member.value));
  // A pattern of JSON Schema has no flags.
  if (check.kind === 'regexp') {
    if (check.flags) return undefined;
    const pattern = { pattern: check.source };
    return type.kind === 'map' ? { propertyNames: pattern } : pattern;
  }
  if (check.kind !== 'builtin') return undefined;
  const { name } = check;
  if (name === 'Email' || name === 'URL' || name === 'UUID') return FORMATS[name];

  if (argument?.kind !== 'value') return undefined;
  const part = plainValue(argument.value);
  if (type.kind === 'list') {
    return type.item.kind === 'datetime' ? undefined : { contains: { const: part } };
  }
  const literal = String(part).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  if (name === 'contains') return { pattern: literal };
  return { pattern: name === 'startsWith' ? `^${literal}` : `${literal}$` };
}
