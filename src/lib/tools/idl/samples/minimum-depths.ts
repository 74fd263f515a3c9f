import { MAX_DEPTH } from '../../../wire/json.js';
import { limitsOf } from '../analysis/ranges.js';
import type { Api, Composite, Field, Type } from '../model.js';
import { isComposite } from '../types.js';

/**
 * Tells how deep the shallowest value of a field is, so that a recursive type can be brought to an
 * end. It is infinite if the field has no value within the limit of nesting.
 */
export function minimumDepths(
  api: Api,
  isDemanded: (field: Field) => boolean,
): (field: Field) => number {
  const depths = new Map<Composite, number>();

  function ofType(type: Type, rule = type.named?.rule): number {
    if (isComposite(type)) return depths.get(type.declaration) ?? Infinity;
    const hasItems = 'item' in type && Number(limitsOf(type, rule).length.min?.value) > 0;
    return hasItems ? ofType(type.item) : 0;
  }

  function ofField({ type, rule, isNullable }: Field): number {
    return isNullable ? 0 : ofType(type, rule);
  }

  function ofComposite({ kind, fields }: Composite): number {
    const needed = fields.map((field) => (isDemanded(field) ? ofField(field) : 0));
    if (kind !== 'struct') return 1 + needed.reduce((a, b) => Math.min(a, b));
    return 1 + needed.reduce((a, b) => Math.max(a, b), 0);
  }

  let isSettled = false;
  for (let round = 0; round < MAX_DEPTH && !isSettled; round++) {
    isSettled = true;
    for (const type of api.types) {
      const depth = ofComposite(type);
      if (depth > MAX_DEPTH || depth >= (depths.get(type) ?? Infinity)) continue;
      depths.set(type, depth);
      isSettled = false;
    }
  }
  return ofField;
}
