// Puts the usual checks into words, since callers and form libraries show these to people.
import { counted } from '../../../../base/counted.js';
import { asBound, type Bound } from '../../analysis/bounds.js';
import type { Comparison, Expression, Value } from '../../model.js';
import { LENGTH_UNITS } from '../../types.js';

const BOUNDS: Record<Comparison, string> = {
  '==': 'must be',
  '!=': 'must not be',
  '<': 'must be less than',
  '<=': 'must be at most',
  '>': 'must be greater than',
  '>=': 'must be at least',
};

const TIME_BOUNDS: Record<Comparison, string> = {
  ...BOUNDS,
  '<': 'must be before',
  '<=': 'must not be after',
  '>': 'must be after',
  '>=': 'must not be before',
};

const PHRASES = {
  Email: 'must be an email address',
  URL: 'must be a URL',
  UUID: 'must be a UUID',
  contains: 'must contain',
  startsWith: 'must start with',
  endsWith: 'must end with',
};

/** `text` is the check as written, for those that have no wording. */
export function describeCheck(expression: Expression, text: string): string {
  const bound = asBound(expression);
  return (bound ? describeBound(bound) : describeCall(expression)) ?? `must satisfy ${text}`;
}

function describeCall(expression: Expression): string | undefined {
  const [subject, argument] = expression.operands;
  if (subject?.kind !== 'self') return undefined;
  if (expression.kind === 'oneOf') return `must be a member of ${expression.enum.name}`;
  if (expression.kind === 'regexp') {
    const demand =
      expression.operands[0]?.type.kind === 'map' ? 'must have only keys that match' : 'must match';
    return `${demand} /${expression.source}/${expression.flags}`;
  }
  if (expression.kind !== 'builtin' || expression.name === 'len') return undefined;
  if (!argument) return PHRASES[expression.name];
  if (argument.kind !== 'value') return undefined;
  return `${PHRASES[expression.name]} ${describeValue(argument.value)}`;
}

function describeBound({ subject, operator, limit, type }: Bound): string | undefined {
  if (subject === 'value') {
    if (operator === '!=' && limit.kind === 'string' && !limit.value) return 'must not be empty';
    const phrases = type.kind === 'date' || type.kind === 'datetime' ? TIME_BOUNDS : BOUNDS;
    return `${phrases[operator]} ${describeValue(limit)}`;
  }
  if (limit.kind !== 'int') return undefined;

  const amount = (count: bigint): string => counted(count, LENGTH_UNITS[type.kind] ?? 'item');
  const atLeast = (count: bigint): string =>
    count === 1n ? 'must not be empty' : `must have at least ${amount(count)}`;
  switch (operator) {
    case '>':
      return atLeast(limit.value + 1n);
    case '>=':
      return atLeast(limit.value);
    case '<':
      return `must have at most ${amount(limit.value - 1n)}`;
    case '<=':
      return `must have at most ${amount(limit.value)}`;
    case '==':
      return `must have exactly ${amount(limit.value)}`;
    case '!=':
      return limit.value === 0n ? atLeast(1n) : `must not have exactly ${amount(limit.value)}`;
  }
}

function describeValue(value: Value): string {
  if (value.kind === 'member') return value.member.name;
  return value.kind === 'string' ? `'${value.value}'` : String(value.value);
}
