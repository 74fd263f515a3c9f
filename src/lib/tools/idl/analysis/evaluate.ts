// Runs a rule on one value at build time, as generated code would run it.
import { timeOf } from '../../../wire/dates.js';
import { own, type JsonObject } from '../../../wire/objects.js';
import { isEmail, isUrl, isUuid, lengthOf } from '../../../wire/rule-functions.js';
import type { Builtin, EnumMember, Expression, Field, Operator, Type, Value } from '../model.js';
import { commonNumberType, FLOAT, isBigint } from '../types.js';

type Ordered = number | bigint | string;

/** A custom validator is the user's code, so what depends on one is not known here. */
const UNKNOWN = Symbol('unknown');

/** A fixed value as a rule sees it: an enum's member is its number. */
export function plainValue(value: Value): boolean | number | bigint | string {
  if (value.kind === 'member') return value.member.value;
  const isSafe = value.kind === 'int' && Number.isSafeInteger(Number(value.value));
  return isSafe ? Number(value.value) : value.value;
}

/** A member as it is sent. */
export function wireValue({ name, value }: EnumMember, asString: boolean): string | number {
  return asString ? name : value;
}

/** A value of this type as a rule sees it: an enum that is sent by name is its number. */
export function seenByRule(type: Type, value: unknown): unknown {
  if (type.kind !== 'enum' || !type.asString) return value;
  return type.declaration.members.find((member) => member.name === value)?.value;
}

/** Whether the field's rule rejects `self`, whatever the custom validators say. */
export function rejects(field: Pick<Field, 'rule'>, self: unknown): boolean {
  return field.rule?.checks.some(({ expression }) => fails(expression, self)) ?? false;
}

export function fails(check: Expression, self: unknown): boolean {
  return evaluate(check, self) === false;
}

function evaluate(expression: Expression, self: unknown): unknown {
  const values = expression.operands.map((operand) => evaluate(operand, self));
  const [first, second] = values;
  if (expression.kind === 'binary') {
    if (expression.operator === '||' && values.includes(true)) return true;
    if (expression.operator === '&&' && values.includes(false)) return false;
  }
  if (values.includes(UNKNOWN)) return UNKNOWN;

  switch (expression.kind) {
    case 'self':
      return self;
    case 'field': {
      const { type, jsonName } = expression.field;
      return seenByRule(type, own(self as JsonObject, jsonName)) ?? UNKNOWN;
    }
    case 'present':
      return own(self as JsonObject, expression.field.jsonName) != null;
    case 'value':
      return plainValue(expression.value);
    case 'not':
      return !first;
    case 'negate':
      return -(first as number);
    case 'binary': {
      const [left, right] = expression.operands as [Expression, Expression];
      if (left.type.kind === 'datetime') {
        return operate(
          expression.operator,
          timeOf(first as string),
          timeOf(second as string),
          FLOAT,
        );
      }
      const type = commonNumberType(left.type, right.type);
      return operate(expression.operator, convert(first, type), convert(second, type), type);
    }
    case 'builtin':
      return callBuiltin(expression.name, first, second);
    case 'oneOf':
      return expression.enum.members.some((member) => member.value === Number(first));
    case 'regexp': {
      const pattern = new RegExp(expression.source, `u${expression.flags}`);
      const texts = typeof first === 'string' ? [first] : Object.keys(first as object);
      return texts.every((text) => pattern.test(text));
    }
    case 'custom':
      return UNKNOWN;
  }
}

function convert(value: unknown, type: Type): Ordered {
  if (typeof value !== 'number' && typeof value !== 'bigint') return value as Ordered;
  return isBigint(type) ? BigInt(value) : Number(value);
}

function operate(operator: Operator, left: Ordered, right: Ordered, type: Type): unknown {
  // Both sides have one type, and the arithmetic operators mean the same for each.
  const [a, b] = [left, right] as [number, number];
  switch (operator) {
    case '||':
      return a || b;
    case '&&':
      return a && b;
    case '==':
      return a === b;
    case '!=':
      return a !== b;
    case '<':
      return a < b;
    case '<=':
      return a <= b;
    case '>':
      return a > b;
    case '>=':
      return a >= b;
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '%':
      return b && a % b;
    case '/':
      if (type.kind === 'float') return a / b;
      if (!b) return b;
      return isBigint(type) ? a / b : Math.trunc(a / b);
  }
}

function callBuiltin(name: Builtin, subject: unknown, argument: unknown): unknown {
  const [text, part] = [subject, argument] as [string, string];
  switch (name) {
    case 'len':
      if (subject instanceof Uint8Array || Array.isArray(subject)) return subject.length;
      return typeof subject === 'string' ? lengthOf(text) : Object.keys(subject as object).length;
    case 'Email':
      return isEmail(text);
    case 'URL':
      return isUrl(text);
    case 'UUID':
      return isUuid(text);
    case 'contains':
      return text.includes(part);
    case 'startsWith':
      return text.startsWith(part);
    case 'endsWith':
      return text.endsWith(part);
  }
}
