// What the expressions of rules contain.
import type { Composite, Expression } from '../model.js';
import { layersOf } from '../types.js';

/** An expression and all that it holds. */
export function subexpressions(expression: Expression): Expression[] {
  const found: Expression[] = [];
  function visit(each: Expression): void {
    found.push(each);
    each.operands.forEach(visit);
  }
  visit(expression);
  return found;
}

/** The custom validators that a type's own rules call, and those of the named types in its fields. */
export function validatorsCalledBy(composite: Composite): string[] {
  const rules = composite.fields.flatMap(({ rule, type }) => [
    rule,
    ...layersOf(type).map(({ named }) => named?.rule),
  ]);
  return [...rules, composite.kind === 'struct' ? composite.rule : undefined]
    .flatMap((rule) => rule?.checks ?? [])
    .flatMap((check) => subexpressions(check.expression))
    .flatMap((expression) => (expression.kind === 'custom' ? [expression.name] : []));
}

export function callsCustom(check: Expression): boolean {
  return subexpressions(check).some(({ kind }) => kind === 'custom');
}
