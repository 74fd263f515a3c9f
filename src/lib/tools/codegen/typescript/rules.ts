import type { Builtin, Check, Expression, Operator, Type } from '../../idl/model.js';
import { commonNumberType, INT, isBigint } from '../../idl/types.js';
import type { Module } from './module.js';
import { access, quote } from '../../emit/typescript-syntax.js';
import { valueText } from './type-text.js';

const FORMAT_FUNCTIONS = { Email: 'isEmail', URL: 'isUrl', UUID: 'isUuid' } as const;
const METHODS = { contains: 'includes', startsWith: 'startsWith', endsWith: 'endsWith' };

/** Turns rule expressions into TypeScript, and gathers their regular expressions as constants. */
export class RuleEmitter {
  readonly #module: Module;
  readonly #patterns = new Map<string, string>();
  /** The code that stands for `$`. For an enum it is the member's number. */
  #self = '';

  constructor(module: Module) {
    this.#module = module;
  }

  /** Writes the checks of a value that has been read. The first one that fails is its issue. */
  writeChecks(checks: readonly Check[], self: string, key: string): void {
    const { out, locals } = this.#module;
    out.block(`if (${locals.reader}.checks(${key})) {`, () => {
      for (const [index, { expression, detail, needs }] of checks.entries()) {
        const present = needs.map(({ jsonName }) => `${access(self, jsonName)} != null`);
        const condition = [...present, this.#failure(expression, self)].join(' && ');
        out.line(`${index > 0 ? '} else ' : ''}if (${condition}) {`);
        out.indented(() => out.line(`${locals.reader}.refuse(${key}, ${quote(detail)});`));
      }
      out.line('}');
    });
  }

  /** The condition under which a check fails. */
  #failure(expression: Expression, self: string): string {
    this.#self = self;
    const code = this.#operand(expression);
    return code.startsWith('!') ? code.slice(1) : `!${code}`;
  }

  writePatterns(): void {
    for (const [call, name] of this.#patterns) {
      this.#module.out.line(`const ${name} = /* @__PURE__ */ ${call};`);
    }
  }

  /** Code that binds as tightly as a unary operator, so it can stand anywhere. */
  #operand(expression: Expression): string {
    const code = this.#code(expression);
    const isLoose = expression.kind === 'binary' ? isInfix(expression) : code.startsWith('-');
    return isLoose ? `(${code})` : code;
  }

  #code(expression: Expression): string {
    const module = this.#module;
    const [first, second] = expression.operands as [Expression, Expression];
    switch (expression.kind) {
      case 'self':
        return this.#self;
      case 'field':
        return seenByRule(
          module,
          expression.field.type,
          access(this.#self, expression.field.jsonName),
        );
      case 'present':
        return `(${access(this.#self, expression.field.jsonName)} != null)`;
      case 'value':
        return valueText(module, expression.value);
      case 'not':
        return `!${this.#operand(first)}`;
      case 'negate':
        return `-${this.#operand(first)}`;
      case 'binary':
        return this.#binary(expression, first, second);
      case 'builtin':
        return this.#builtin(expression.name, first, second);
      case 'oneOf':
        return `${module.rt('isMember')}(${module.names.of(expression.enum)}, ${this.#as(first, INT)})`;
      case 'regexp': {
        const [pattern, subject] = [
          this.#pattern(expression.source, expression.flags),
          this.#code(first),
        ];
        return first.type.kind === 'map'
          ? `${module.rt('keysMatch')}(${subject}, ${pattern})`
          : `${pattern}.test(${subject})`;
      }
      case 'custom': {
        const values = expression.operands.map((operand) => this.#code(operand));
        return `${module.locals.reader}.passes(${[quote(expression.name), ...values].join(', ')})`;
      }
    }
  }

  #binary(expression: Binary, left: Expression, right: Expression): string {
    const module = this.#module;
    const { operator } = expression;
    const common = commonNumberType(left.type, right.type);
    const a = this.#lengthAgainst(expression, left, right) ?? this.#as(left, common);
    const b = this.#lengthAgainst(expression, right, left) ?? this.#as(right, common);
    if (isInfix(expression)) return `${a} ${operator} ${b}`;
    if (operator === '%') {
      return `${module.rt(isBigint(common) ? 'bigRemainder' : 'remainder')}(${a}, ${b})`;
    }
    if (operator === '/') {
      return `${module.rt(isBigint(common) ? 'bigQuotient' : 'quotient')}(${a}, ${b})`;
    }
    return `${operator === '!=' ? '!' : ''}${module.rt('equals')}(${a}, ${b})`;
  }

  /** A string's length that is only compared with a constant seldom needs counting. */
  #lengthAgainst(whole: Binary, length: Expression, bound: Expression): string | undefined {
    const [text] = length.kind === 'builtin' && length.name === 'len' ? length.operands : [];
    const isBound = whole.type.kind === 'bool' && bound.kind === 'value' && !isBigint(bound.type);
    if (text?.type.kind !== 'string' || !isBound) return undefined;
    return `${this.#module.rt('lengthAgainst')}(${this.#code(text)}, ${this.#code(bound)})`;
  }

  /** An operand, converted between number and bigint where `type` calls for that. A datetime is its milliseconds. */
  #as(expression: Expression, type: Type): string {
    if (expression.type.kind === 'datetime') {
      return `${this.#module.rt('timeOf')}(${this.#code(expression)})`;
    }
    if (isBigint(expression.type) === isBigint(type)) return this.#operand(expression);
    return `${this.#module.rt(isBigint(type) ? 'toBigint' : 'toNumber')}(${this.#code(expression)})`;
  }

  #builtin(name: Builtin, subject: Expression, argument: Expression): string {
    const module = this.#module;
    if (name === 'Email' || name === 'URL' || name === 'UUID') {
      return `${module.rt(FORMAT_FUNCTIONS[name])}(${this.#code(subject)})`;
    }
    if (name !== 'len') {
      return `${this.#searched(subject)}.${METHODS[name]}(${this.#code(argument)})`;
    }
    if (subject.type.kind === 'string') return `${module.rt('lengthOf')}(${this.#code(subject)})`;
    if (subject.type.kind === 'map') return `${module.rt('sizeOf')}(${this.#code(subject)})`;
    return `${this.#operand(subject)}.length`;
  }

  /** A list of a string enum is searched for any string. */
  #searched(subject: Expression): string {
    const isOfEnum = subject.type.kind === 'list' && subject.type.item.kind === 'stringEnum';
    return isOfEnum ? `(${this.#code(subject)} as string[])` : this.#operand(subject);
  }

  #pattern(source: string, flags: string): string {
    const parameters = (flags ? [source, flags] : [source]).map(quote).join(', ');
    const call = `${this.#module.rt('pattern')}(${parameters})`;
    const name =
      this.#patterns.get(call) ??
      this.#module.names.scope.take(`pattern${this.#patterns.size + 1}`);
    this.#patterns.set(call, name);
    return name;
  }
}

/** Rules see an enum as its number, however it travels. */
export function seenByRule(module: Module, type: Type, value: string): string {
  const isName = type.kind === 'enum' && type.asString;
  return isName ? `${module.names.of(type.declaration)}[${value}]` : value;
}

type Binary = Expression & { kind: 'binary'; operator: Operator };

/** Equality, integer division and `%` become calls; the other operators stay as they are. */
function isInfix({ operator, type }: Binary): boolean {
  return operator === '/' ? type.kind === 'float' : !['==', '!=', '%'].includes(operator);
}
