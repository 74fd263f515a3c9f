// The numbers in a rule. Go has many number types, and they wrap around; a rule has doubles and,
// where all 64 bits are kept, exact integers.
import { camelCase } from '../../../base/casing.js';
import type { Expression } from '../../idl/model.js';
import { commonNumberType, fits, isBigint } from '../../idl/types.js';

const MAX_INT32 = 2n ** 31n - 1n;
const MAX_INT8 = 127n;

/** A number that is not calculated: `$`, a constant or a length. */
export interface Atom {
  readonly code: string;
  /** Its Go type, or `undefined` for an untyped constant. */
  readonly type: string | undefined;
}

export function isCalculated({ kind }: Expression): boolean {
  return kind === 'binary' || kind === 'negate';
}

function intConstant(expression: Expression): bigint | undefined {
  const isInt = expression.kind === 'value' && expression.value.kind === 'int';
  return isInt ? expression.value.value : undefined;
}

export class NumberEmitter {
  readonly #atom: (expression: Expression) => Atom;

  constructor(atom: (expression: Expression) => Atom) {
    this.#atom = atom;
  }

  comparison(left: Expression, operator: string, right: Expression): string {
    const both = (convert: (operand: Expression) => string): string =>
      `${convert(left)} ${operator} ${convert(right)}`;
    if (this.#takesAsIs(left, right) || this.#takesAsIs(right, left)) {
      return both((operand) => this.#atom(operand).code);
    }
    const common = commonNumberType(left.type, right.type);
    if (isBigint(common)) return `${this.big(left)}.Cmp(${this.big(right)}) ${operator} 0`;
    const isDouble = common.kind === 'float' || isCalculated(left) || isCalculated(right);
    return both((operand) => (isDouble ? this.float(operand) : this.int(operand)));
  }

  /** As an int64. */
  int(expression: Expression): string {
    if (isCalculated(expression) || isBigint(expression.type)) {
      return `clampToInt(${this.float(expression)})`;
    }
    const { code, type = 'int64' } = this.#atom(expression);
    return type === 'int64' ? code : `int64(${code})`;
  }

  /** As a float64. */
  float(expression: Expression): string {
    if (isCalculated(expression)) {
      if (isBigint(expression.type)) return `bigToFloat(${this.big(expression)})`;
      const operands = expression.operands.map((operand) => this.float(operand));
      return `${camelCase(functionOf(expression))}(${operands.join(', ')})`;
    }
    const { code, type } = this.#atom(expression);
    if (type === 'float64' || (type === undefined && !isBigint(expression.type))) return code;
    return `${expression.type.kind === 'float' ? 'widen' : 'float64'}(${code})`;
  }

  /** As a *big.Int. */
  big(expression: Expression): string {
    if (isCalculated(expression)) {
      if (!isBigint(expression.type)) return `floatToBig(${this.float(expression)})`;
      const operands = expression.operands.map((operand) => this.big(operand));
      return `big${functionOf(expression)}(${operands.join(', ')})`;
    }
    const { code } = this.#atom(expression);
    const constant = intConstant(expression);
    if (constant === undefined) return `bigOf(${code})`;
    if (BigInt.asIntN(64, constant) === constant) return `big.NewInt(${code})`;
    return constant > 0n ? `bigOf[uint64](${code})` : `bigNegativeOf(bigOf[uint64](${-constant}))`;
  }

  /** Whether Go compares `other` with `subject` as both stand. */
  #takesAsIs(subject: Expression, other: Expression): boolean {
    if (subject.type.kind === 'enum' && other.type.kind === 'enum') return true;
    const constant = intConstant(other);
    if (constant === undefined || isCalculated(subject) || subject.type.kind !== 'int') {
      return false;
    }
    const { type = 'int64' } = this.#atom(subject);
    if (/^u?int\d+$/.test(type)) return subject.kind !== 'value' && fits(constant, subject.type);
    // The size of an int depends on the platform, and that of a user's own type is unknown.
    return constant >= 0n && constant <= (type === 'int' ? MAX_INT32 : MAX_INT8);
  }
}

function functionOf(expression: Expression): string {
  if (expression.kind !== 'binary') return 'NegativeOf';
  switch (expression.operator) {
    case '+':
      return 'SumOf';
    case '-':
      return 'DifferenceOf';
    case '*':
      return 'ProductOf';
    case '/':
      return expression.type.kind === 'float' ? 'RatioOf' : 'QuotientOf';
    case '%':
      return 'RemainderOf';
    case '||':
    case '&&':
    case '==':
    case '!=':
    case '<':
    case '<=':
    case '>':
    case '>=':
      throw new Error(`${expression.operator} gives no number.`);
  }
}
