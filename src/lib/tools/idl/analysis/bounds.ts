import type { Comparison, Expression, Type, Value } from '../model.js';

const MIRRORED: Record<Comparison, Comparison> = {
  '==': '==',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** A comparison of `$` or `len($)` with a fixed value, turned so that the value is on the right. */
export interface Bound {
  readonly subject: 'value' | 'length';
  readonly operator: Comparison;
  readonly limit: Value;
  /** The type of `$`. */
  readonly type: Type;
}

export function asBound(expression: Expression): Bound | undefined {
  const [left, right] = expression.operands;
  if (expression.kind !== 'binary' || !(expression.operator in MIRRORED) || !left || !right) return;
  const operator = expression.operator as Comparison;
  return boundOn(left, operator, right) ?? boundOn(right, MIRRORED[operator], left);
}

function boundOn(subject: Expression, operator: Comparison, other: Expression): Bound | undefined {
  if (other.kind !== 'value') return undefined;
  const isLength = subject.kind === 'builtin' && subject.name === 'len';
  const self = isLength ? subject.operands[0] : subject;
  if (self?.kind !== 'self') return undefined;
  return { subject: isLength ? 'length' : 'value', operator, limit: other.value, type: self.type };
}
