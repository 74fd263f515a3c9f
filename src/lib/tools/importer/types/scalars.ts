// Booleans, numbers and strings.
import { isDay, parseDatetime } from '../../../wire/dates.js';
import { isEmail, isUuid } from '../../../wire/rule-functions.js';
import type { Scalar } from '../document/node.js';
import type { Annotations } from '../output/draft.js';
import { patternLiteral } from '../output/syntax.js';
import { formatOf, numbersOf, type Schema } from '../schemas/schema.js';
import { allowedValues, boundOf, sizeOf, type Bound } from '../schemas/values.js';
import { placeOf, type Context, type Site, type Use } from './context.js';
import { enumOf } from './enums.js';
import {
  amongCheck,
  boundCheck,
  exclusionChecks,
  patternCheck,
  ruleOf,
  sizeChecks,
  type Check,
} from './rules.js';

/** A scheme, and then the characters that RFC 3986 allows. `URL()` would reject `mailto:`. */
const URI = /^[A-Za-z][A-Za-z0-9+.-]*:(?:[\w.~!$&'()*+,;=:@/?#[\]-]|%[0-9A-Fa-f]{2})+$/;

const FORMAT_CHECKS = new Map<string, Check & { name: string }>([
  ['uuid', { name: 'Uuid', text: 'UUID($)', passes: (value) => isUuid(String(value)) }],
  ['email', { name: 'Email', text: 'Email($)', passes: (value) => isEmail(String(value)) }],
  [
    'uri',
    {
      name: 'Uri',
      text: `regexp($, ${patternLiteral(URI.source)})`,
      passes: (value) => URI.test(String(value)),
    },
  ],
]);

const TEXT_TYPES = new Map<string, Use>([
  ['date', { type: 'date', accepts: (value) => typeof value === 'string' && isDay(value) }],
  [
    'date-time',
    {
      type: 'datetime',
      accepts: (value) => typeof value === 'string' && !Number.isNaN(parseDatetime(value)),
    },
  ],
  ['byte', { type: 'bytes' }],
]);

interface IntType {
  readonly name?: string;
  readonly min: number;
  readonly max: number;
  readonly annotations: Annotations;
}

const INT: IntType = {
  min: Number.MIN_SAFE_INTEGER,
  max: Number.MAX_SAFE_INTEGER,
  annotations: {},
};
const INT32: IntType = {
  name: 'Int32',
  min: -(2 ** 31),
  max: 2 ** 31 - 1,
  annotations: { 'go.type': 'int32' },
};
const INT64: IntType = {
  name: 'Int64',
  min: -(2 ** 63),
  max: 2 ** 63,
  annotations: { 'ts.type': 'bigint' },
};
const UINT64: IntType = {
  name: 'Uint64',
  min: 0,
  max: 2 ** 64,
  annotations: { 'ts.type': 'bigint', 'go.type': 'uint64' },
};

function checked(
  context: Context,
  type: string,
  isOfType: (value: Scalar) => boolean,
  own: readonly Check[],
  schema: Schema,
  site: Site,
): Use {
  const values = allowedValues(schema)?.filter(isOfType);
  const checks = [
    ...(values ? [amongCheck(values)] : []),
    ...own,
    ...exclusionChecks(schema, isOfType),
  ];
  return {
    type,
    annotations: { validate: ruleOf(context, checks, schema, site) },
    accepts: (value) =>
      value !== null && isOfType(value) && checks.every(({ passes }) => passes(value)),
  };
}

export function booleanOf(context: Context, schema: Schema, site: Site): Use {
  return checked(context, 'bool', (value) => typeof value === 'boolean', [], schema, site);
}

export function floatOf(context: Context, schema: Schema, site: Site): Use {
  for (const step of schema.parts.flatMap((part) => part.get('multipleOf') ?? [])) {
    context.lose(site, step, "'multipleOf' is checked only on integers");
  }
  const [min, max] = [boundOf(schema, 'minimum'), boundOf(schema, 'maximum')];
  const checks = [min && boundCheck(min, '>'), max && boundCheck(max, '<')].filter(
    (check) => !!check,
  );
  return checked(context, 'float', Number.isFinite, checks, schema, site);
}

export function integerOf(context: Context, schema: Schema, site: Site): Use {
  const min = wholeBound(boundOf(schema, 'minimum'), 1) ?? -Infinity;
  const max = wholeBound(boundOf(schema, 'maximum'), -1) ?? Infinity;
  const type = intTypeOf(formatOf(schema), min, max);
  if (formatOf(schema) === 'int32' && type !== INT32 && (min < INT32.min || max > INT32.max)) {
    context.lose(
      site,
      placeOf(schema, site),
      'the minimum or maximum is outside the range of int32, so the format is not checked',
    );
  }
  const checks: Check[] = [];
  if (min > type.min) checks.push(...integerBound(context, min, 'minimum', schema, site));
  if (max < type.max) checks.push(...integerBound(context, max, 'maximum', schema, site));
  for (const step of numbersOf(schema, 'multipleOf')) {
    if (Number.isSafeInteger(step) && step > 0) {
      checks.push({ text: `$ % ${step} == 0`, passes: (value) => Number(value) % step === 0 });
    } else if (!Number.isInteger(1 / step)) {
      context.lose(
        site,
        placeOf(schema, site),
        `'multipleOf: ${step}' is not checked, because it is not a positive integer below 2^53`,
      );
    }
  }
  const isOfType = (value: Scalar): boolean =>
    Number.isSafeInteger(value) && Number(value) >= type.min && Number(value) <= type.max;
  if (
    allowedValues(schema)?.some((value) => Number.isInteger(value) && !Number.isSafeInteger(value))
  ) {
    context.lose(
      site,
      placeOf(schema, site),
      'this enum has a value beyond 2^53, so it is not checked',
    );
    return { type: 'int', annotations: INT64.annotations };
  }
  const use = checked(context, 'int', isOfType, checks, schema, site);
  const commonName = use.annotations?.validate === undefined ? type.name : undefined;
  return (
    enumOf(context, use, schema, site) ?? {
      ...use,
      annotations: { ...type.annotations, ...use.annotations },
      commonName,
    }
  );
}

function integerBound(
  context: Context,
  value: number,
  side: 'minimum' | 'maximum',
  schema: Schema,
  site: Site,
): Check[] {
  const operator = side === 'minimum' ? '>' : '<';
  if (Number.isSafeInteger(value)) return [boundCheck({ value, isExclusive: false }, operator)];
  // Beyond 2^53, only the digits as they were written are exact.
  const digits =
    schema.parts.map((part) => part.get(side)).find((node) => node?.scalar === value)?.source ?? '';
  if (
    /^-?[1-9]\d{0,18}$/.test(digits) &&
    Math.abs(value) < INT64.max &&
    !boundOf(schema, side)?.isExclusive
  ) {
    return [
      { ...boundCheck({ value, isExclusive: false }, operator), text: `$ ${operator}= ${digits}` },
    ];
  }
  return (
    context.lose(site, placeOf(schema, site), `the ${side} is beyond 2^53, so it is not checked`) ??
    []
  );
}

/** The nearest whole number that a bound allows. `inward` is the direction of the allowed ones. */
function wholeBound(bound: Bound | undefined, inward: 1 | -1): number | undefined {
  if (!bound) return undefined;
  const nearest = inward * Math.ceil(inward * bound.value) + 0;
  return bound.isExclusive && nearest === bound.value ? nearest + inward : nearest;
}

function intTypeOf(format: string | undefined, min: number, max: number): IntType {
  // A bound outside the format's range shows which of the two its author meant.
  const isWithin = (type: IntType): boolean =>
    [min, max].every(
      (bound) => !Number.isFinite(bound) || (bound >= type.min && bound <= type.max),
    );
  if (format === 'int32' && isWithin(INT32)) return INT32;
  if (min >= INT.min && max <= INT.max) return INT;
  const isUnsigned = /^u-?int64$/.test(format ?? '');
  if (min >= 0 && (isUnsigned || (Number.isFinite(max) && max > INT64.max))) return UINT64;
  return format === 'int64' || isUnsigned || !isWithin(INT) ? INT64 : INT;
}

export function stringOf(context: Context, schema: Schema, site: Site): Use {
  const format = formatOf(schema) ?? '';
  const size = sizeOf(schema, 'Length');
  const patterns = schema.parts.flatMap((part) => part.get('pattern') ?? []);
  const isOwnBytes = format === 'byte' && context.document.isOwn;
  const own: Check[] = [
    ...sizeChecks(size).map(({ text, passes }): Check => ({
      text,
      passes: (value) => passes([...String(value)].length),
    })),
    ...patterns.flatMap((pattern) =>
      isOwnBytes ? [] : (patternCheck(context, pattern, site) ?? []),
    ),
  ];
  const textType = allowedValues(schema) ? undefined : TEXT_TYPES.get(format);
  if (textType) {
    if (own.length > 0 || schema.parts.some((part) => part.has('not'))) {
      context.lose(
        site,
        placeOf(schema, site),
        `only the format ${format} is checked on this string, and its other constraints are ignored`,
      );
    }
    return textType;
  }

  const known = FORMAT_CHECKS.get(format);
  const isString = (value: Scalar): boolean => typeof value === 'string';
  const use = checked(context, 'string', isString, known ? [...own, known] : own, schema, site);
  const commonName = use.annotations?.validate === known?.text ? known?.name : undefined;
  const described = {
    ...use,
    commonName,
    annotations: {
      ...use.annotations,
      format: (known && format !== 'uri') || !format.trim() ? undefined : format,
    },
  };
  // The pattern of a URI is too long to repeat on each field.
  if (commonName === 'Uri' && !context.schemas.namesake(schema)) {
    return { type: context.plain(described, site), accepts: use.accepts };
  }
  return described;
}

/** An enum's members are checked here, so it needs no rule. */
export function textEnumOf(context: Context, schema: Schema, site: Site): Use | undefined {
  if (!allowedValues(schema)) return undefined;
  const size = sizeOf(schema, 'Length');
  const patterns = schema.parts.flatMap((part) => part.get('pattern') ?? []);
  const checks = [
    ...patterns.flatMap((pattern) => patternCheck(context, pattern, site) ?? []),
    ...exclusionChecks(schema, () => true),
  ];
  const format = formatOf(schema) ?? '';
  const fitsFormat = FORMAT_CHECKS.get(format)?.passes ?? TEXT_TYPES.get(format)?.accepts;
  if (fitsFormat && allowedValues(schema)?.some((value) => !fitsFormat(value))) {
    context.lose(
      site,
      placeOf(schema, site),
      `a value of this enum does not match the format ${format}, but is accepted`,
    );
  }
  const accepts = (value: Scalar): boolean =>
    typeof value === 'string' &&
    sizeChecks(size).every(({ passes }) => passes([...value].length)) &&
    checks.every(({ passes }) => passes(value));
  return enumOf(context, { type: 'string', accepts }, schema, site);
}
