import { isTextOf } from '../values.js';
import type { Expression, Operator, Type, Value } from '../../model.js';
import { RuleError, type Range } from '../../syntax/rule-parser.js';
import {
  BIGINT,
  BOOL,
  commonNumberType,
  fits,
  hasLength,
  INT,
  STRING,
  typeName,
} from '../../types.js';

export function valueExpression(value: Value): Expression {
  return { kind: 'value', value, type: typeOfValue(value), operands: [] };
}

function typeOfValue(value: Value): Type {
  if (value.kind === 'member') return { kind: 'enum', declaration: value.enum, asString: false };
  if (value.kind === 'int') return fits(value.value, INT) ? INT : BIGINT;
  return { kind: value.kind };
}

function isNumber(type: Type): boolean {
  return type.kind === 'int' || type.kind === 'float';
}

export function checkUnary(operator: string, operand: Expression, range: Range): Expression {
  const { type } = operand;
  if (operator === '!' && type.kind === 'bool') return { kind: 'not', type, operands: [operand] };
  if (operator === '!' || !isNumber(type)) {
    throw new RuleError(`'${operator}' cannot be applied to ${typeName(type)}`, range);
  }
  const value = operand.kind === 'value' ? operand.value : undefined;
  if (value?.kind === 'int') return valueExpression({ kind: 'int', value: -value.value });
  if (value?.kind === 'float') return valueExpression({ kind: 'float', value: -value.value });
  return { kind: 'negate', type: commonNumberType(type, type), operands: [operand] };
}

export function checkBinary(
  operator: Operator,
  first: Expression,
  second: Expression,
  range: Range,
): Expression {
  const [left, right] = [asDateFor(first, second, range), asDateFor(second, first, range)];
  const type = resultType(operator, left.type, right.type);
  if (!type) {
    const types = `${typeName(left.type)} and ${typeName(right.type)}`;
    const hint = hintFor(left.type, right.type);
    throw new RuleError(`'${operator}' cannot be applied to ${types}`, range, hint);
  }
  const divisor =
    (operator === '/' || operator === '%') && right.kind === 'value' ? right.value : undefined;
  if (divisor && divisor.kind !== 'member' && Number(divisor.value) === 0) {
    throw new RuleError('it divides by zero', range);
  }
  return { kind: 'binary', operator, type, operands: [left, right] };
}

/** Text beside a date is a date too. */
function asDateFor(operand: Expression, { type }: Expression, range: Range): Expression {
  const isText = operand.kind === 'value' && operand.value.kind === 'string';
  if (!isText || (type.kind !== 'date' && type.kind !== 'datetime')) return operand;
  const text = operand.value.value;
  if (isTextOf(type, text)) return { ...operand, type };
  const example = type.kind === 'date' ? '2026-02-28' : '2026-02-28T10:00:00Z';
  throw new RuleError(
    `'${text}' is not a valid ${type.kind}`,
    range,
    `write one such as '${example}'`,
  );
}

function resultType(operator: Operator, left: Type, right: Type): Type | undefined {
  const both = (kind: Type['kind']): boolean => left.kind === kind && right.kind === kind;
  const areOrdered =
    both('string') || both('date') || both('datetime') || compareAsNumbers(left, right);
  switch (operator) {
    case '||':
    case '&&':
      return both('bool') ? BOOL : undefined;
    case '==':
    case '!=':
      return both('bool') || areOrdered ? BOOL : undefined;
    case '<':
    case '<=':
    case '>':
    case '>=':
      return areOrdered ? BOOL : undefined;
    case '%':
      return both('int') ? commonNumberType(left, right) : undefined;
    case '+':
    case '-':
    case '*':
    case '/':
      if (operator === '+' && both('string')) return STRING;
      return isNumber(left) && isNumber(right) ? commonNumberType(left, right) : undefined;
  }
}

function compareAsNumbers(left: Type, right: Type): boolean {
  if (left.kind === 'enum' && right.kind === 'enum') return left.declaration === right.declaration;
  if (left.kind === 'enum') return right.kind === 'int';
  if (right.kind === 'enum') return left.kind === 'int';
  return isNumber(left) && isNumber(right);
}

function hintFor(left: Type, right: Type): string | undefined {
  if (left.kind === 'enum' && right.kind === 'string') {
    return `write an enum member as ${left.declaration.name}.NAME`;
  }
  return hasLength(left) && right.kind === 'int' ? 'for the length, write len($)' : undefined;
}
