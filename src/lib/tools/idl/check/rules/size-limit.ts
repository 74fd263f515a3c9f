import type { Check, SizeLimit, Type } from '../../model.js';
import { asRange } from '../../analysis/ranges.js';

/** The lowest upper bound that the checks put on the size of a list or a map. */
export function sizeLimitOf(type: Type, checks: readonly Check[]): SizeLimit | undefined {
  if (type.kind !== 'list' && type.kind !== 'map') return undefined;
  const limits = checks.flatMap(({ expression, detail }) => {
    const range = asRange(expression);
    return range?.subject === 'length' && range.max ? { max: Number(range.max.value), detail } : [];
  });
  return limits.filter(({ max }) => Number.isSafeInteger(max)).sort((a, b) => a.max - b.max)[0];
}
