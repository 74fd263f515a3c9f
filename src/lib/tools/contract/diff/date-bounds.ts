// The checks that put a date or a datetime before or after a fixed one.
import { parseDatetime } from '../../../wire/dates.js';
import { asBound } from '../../idl/analysis/bounds.js';
import { isTighter, type Limit, type Range } from '../../idl/analysis/ranges.js';
import type { Check, Expression } from '../../idl/model.js';

const DAY = 86_400_000;

/** In milliseconds, and always inclusive. */
export function asDateBound(check: Expression): { end: keyof Range; limit: Limit } | undefined {
  const { type, operator, limit } = asBound(check) ?? {};
  const isDay = type?.kind === 'date';
  if ((!isDay && type?.kind !== 'datetime') || limit?.kind !== 'string') return undefined;
  if (!operator || operator === '==' || operator === '!=') return undefined;
  const time = parseDatetime(isDay ? `${limit.value}T00:00:00Z` : limit.value);
  const steps = { '>': 1, '>=': 0, '<': -1, '<=': 0 }[operator];
  const end = operator.startsWith('>') ? 'min' : 'max';
  return { end, limit: { value: time + steps * (isDay ? DAY : 1), exclusive: false } };
}

/** Whether a check is such a bound, and one of `others` is at least as tight. */
export function isImplied(check: Check, others: readonly Check[]): boolean {
  const bound = asDateBound(check.expression);
  return others.some(({ expression }) => {
    const other = asDateBound(expression);
    return (
      bound !== undefined &&
      other?.end === bound.end &&
      !isTighter(bound.end, bound.limit, other.limit)
    );
  });
}
