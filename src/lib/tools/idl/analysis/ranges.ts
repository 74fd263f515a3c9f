// The checks that bound a number or a length, as ranges that can be joined and compared.
import type { Builtin, Check, Comparison, Expression, Rule, Type } from '../model.js';
import { asBound } from './bounds.js';

/** Only a float's limit is ever exclusive: `$ > 0` on an int is the limit 1. */
export interface Limit {
  readonly value: number | bigint;
  readonly exclusive: boolean;
}

export interface Range {
  readonly min?: Limit | undefined;
  readonly max?: Limit | undefined;
}

export interface RangeCheck extends Range {
  readonly subject: 'value' | 'length';
}

function inclusive(value: number | bigint): Limit {
  return { value, exclusive: false };
}

/** The range that a check asks for, if it asks for exactly that. */
export function asRange(check: Expression): RangeCheck | undefined {
  const bound = asBound(check);
  if (!bound) return undefined;
  const { subject, operator, limit, type } = bound;
  const notEmpty: RangeCheck = { subject: 'length', min: inclusive(1n) };
  if (limit.kind === 'string') return operator === '!=' && !limit.value ? notEmpty : undefined;
  if (limit.kind !== 'int' && limit.kind !== 'float') return undefined;
  if (operator === '!=') return subject === 'length' && !limit.value ? notEmpty : undefined;
  if (subject === 'value' && type.kind === 'float') {
    return { subject, ...floatRange(operator, Number(limit.value)) };
  }
  if (subject === 'value' && type.kind !== 'int') return undefined;
  return { subject, ...integerRange(operator, limit.value) };
}

function floatRange(operator: Comparison, value: number): Range {
  const limit = { value, exclusive: operator === '<' || operator === '>' };
  if (operator === '==') return { min: limit, max: limit };
  return operator.startsWith('>') ? { min: limit } : { max: limit };
}

function integerRange(operator: Comparison, value: number | bigint): Range {
  const floor = typeof value === 'bigint' ? value : BigInt(Math.floor(value));
  const ceiling = typeof value === 'bigint' ? value : BigInt(Math.ceil(value));
  const min = inclusive(operator === '>' ? floor + 1n : ceiling);
  const max = inclusive(operator === '<' ? ceiling - 1n : floor);
  if (operator === '==') return { min, max };
  return operator.startsWith('>') ? { min } : { max };
}

/** Whether `limit` rejects something at this end of a range that `other` lets through. */
export function isTighter(end: keyof Range, limit?: Limit, other?: Limit): boolean {
  if (!limit || !other) return limit !== undefined;
  if (limit.value < other.value) return end === 'max';
  if (limit.value > other.value) return end === 'min';
  return limit.exclusive && !other.exclusive;
}

export function intersect(a: Range, b: Range): Range {
  return {
    min: isTighter('min', a.min, b.min) ? a.min : b.min,
    max: isTighter('max', a.max, b.max) ? a.max : b.max,
  };
}

export interface Limits extends Record<RangeCheck['subject'], Range> {
  /** The checks that are not ranges. */
  readonly others: readonly Check[];
}

function rangeOf(type: Type): Range {
  if (type.kind === 'int') return { min: inclusive(type.min), max: inclusive(type.max) };
  const max = type.kind === 'float' ? type.max : undefined;
  return max === undefined ? {} : { min: inclusive(-max), max: inclusive(max) };
}

/** The ranges that a type and its rule leave for a value and for its length. */
export function limitsOf(type: Type, rule: Rule | undefined): Limits {
  const ranges: Record<RangeCheck['subject'], Range> = {
    value: rangeOf(type),
    length: { min: inclusive(0n) },
  };
  const others: Check[] = [];
  for (const check of rule?.checks ?? []) {
    const range = asRange(check.expression);
    if (range) ranges[range.subject] = intersect(ranges[range.subject], range);
    else others.push(check);
  }
  return { ...ranges, others };
}

/** The built-in that a check calls on `$` itself, as `Email($)` does. */
export function builtinOnSelf(check: Expression): Builtin | undefined {
  return check.kind === 'builtin' && check.operands[0]?.kind === 'self' ? check.name : undefined;
}

/** The shortest are `a@b.c` and `a://b`. */
const FORMAT_LENGTHS: Record<Builtin, Range> = {
  Email: { min: inclusive(5n), max: inclusive(254n) },
  URL: { min: inclusive(5n) },
  UUID: { min: inclusive(36n), max: inclusive(36n) },
  len: {},
  contains: {},
  startsWith: {},
  endsWith: {},
};

/** The range of lengths, narrowed to those that the formats among the other checks can have. */
export function lengthOfFormats({ length, others }: Limits): Range {
  const ranges = others.map(({ expression }) => {
    const name = builtinOnSelf(expression);
    return name ? FORMAT_LENGTHS[name] : {};
  });
  return ranges.reduce(intersect, length);
}
