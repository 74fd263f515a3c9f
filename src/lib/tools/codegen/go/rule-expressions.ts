// Turns the expression of a rule into Go.
import type { Builtin, Check, Expression, Field, Operator } from '../../idl/model.js';
import { isBigint } from '../../idl/types.js';
import { found } from '../declarations.js';
import type { GoType } from './go-types.js';
import type { Project } from './project.js';
import { isCalculated, NumberEmitter, type Atom } from './rule-numbers.js';

const PRECEDENCE = { '||': 1, '&&': 2, comparison: 3, operand: 4 };

const OPPOSITES: Record<Operator, Operator | undefined> = {
  '==': '!=',
  '!=': '==',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  '||': undefined,
  '&&': undefined,
  '+': undefined,
  '-': undefined,
  '*': undefined,
  '/': undefined,
  '%': undefined,
};

const TEXT_FUNCTIONS = {
  len: 'utf8.RuneCountInString',
  Email: 'isEmail',
  URL: 'isURL',
  UUID: 'isUUID',
  contains: 'strings.Contains',
  startsWith: 'strings.HasPrefix',
  endsWith: 'strings.HasSuffix',
};

interface Code {
  readonly text: string;
  readonly precedence: number;
}

/** What `$` or `$.name` stands for. */
export interface Subject {
  readonly code: string;
  readonly type: GoType;
  /** In a struct's own rule, its fields. */
  readonly fields?: ReadonlyMap<Field, FieldSubject>;
}

export interface FieldSubject extends Subject {
  /** The conditions under which it has a value, and has none. */
  readonly isPresent: string;
  readonly isAbsent: string;
}

/** What the rules of a package declare once and share. */
export interface RuleContext {
  /** The variables of the regular expressions that must all match. */
  patterns(source: string, flags: string): string[];
  /** The function to call for a custom validator with arguments of these Go types. */
  validator(name: string, parameters: readonly string[]): string;
}

export class ExpressionEmitter {
  readonly #project: Project;
  readonly #context: RuleContext;
  readonly #subject: Subject;
  readonly #check: Check;
  readonly #numbers = new NumberEmitter((expression) => this.#atom(expression));

  constructor(project: Project, context: RuleContext, subject: Subject, check: Check) {
    this.#check = check;
    this.#project = project;
    this.#context = context;
    this.#subject = subject;
  }

  /** The condition under which the check fails. */
  failure(): string {
    const { expression, needs } = this.#check;
    const guards = needs.map((field) => this.#field(field).isPresent);
    const precedence = PRECEDENCE[guards.length > 0 ? '&&' : '||'];
    return [...guards, this.#negation(expression, precedence)].join(' && ');
  }

  #field(field: Field): FieldSubject {
    return found(this.#subject.fields?.get(field));
  }

  #subjectOf(expression: Expression): Subject {
    return expression.kind === 'field' ? this.#field(expression.field) : this.#subject;
  }

  /** A field that the check needs is known to be there, and `go vet` rejects a repeated test. */
  #presence(field: Field, isPresent: boolean): Code {
    if (this.#check.needs.includes(field)) {
      return { text: String(isPresent), precedence: PRECEDENCE.operand };
    }
    const subject = this.#field(field);
    return {
      text: isPresent ? subject.isPresent : subject.isAbsent,
      precedence: PRECEDENCE.comparison,
    };
  }

  #negation(expression: Expression, precedence: number): string {
    const [first, second] = expression.operands as [Expression, Expression];
    if (expression.kind === 'not') return this.#parenthesized(first, precedence);
    if (expression.kind === 'present') return this.#presence(expression.field, false).text;
    const opposite = expression.kind === 'binary' && OPPOSITES[expression.operator];
    // A calculation may give NaN, for which a comparison and its opposite both fail.
    if (opposite && !expression.operands.some(isCalculated)) {
      return this.#comparison(first, opposite, second);
    }
    return `!${this.#parenthesized(expression, PRECEDENCE.operand)}`;
  }

  /** A condition, in parentheses unless it binds at least as tightly as `precedence`. */
  #parenthesized(expression: Expression, precedence: number): string {
    const code = this.#condition(expression);
    return code.precedence < precedence ? `(${code.text})` : code.text;
  }

  #condition(expression: Expression): Code {
    const [first, second] = expression.operands as [Expression, Expression];
    if (expression.kind === 'present') return this.#presence(expression.field, true);
    if (expression.kind === 'not' && first.kind === 'present') {
      return this.#presence(first.field, false);
    }
    if (expression.kind === 'regexp') {
      const tests = this.#context
        .patterns(expression.source, expression.flags)
        .map((pattern) =>
          first.type.kind === 'map'
            ? `keysMatch(${this.#subjectOf(first).code}, ${pattern}.MatchString)`
            : `${pattern}.MatchString(${this.#text(first)})`,
        );
      const precedence = PRECEDENCE[tests.length > 1 ? '&&' : 'operand'];
      return { text: tests.join(' && '), precedence };
    }
    if (expression.kind !== 'binary') {
      return { text: this.#operand(expression), precedence: PRECEDENCE.operand };
    }
    const { operator } = expression;
    if (operator !== '||' && operator !== '&&') {
      return { text: this.#comparison(first, operator, second), precedence: PRECEDENCE.comparison };
    }
    return this.#chain(expression, operator);
  }

  /** `go vet` rejects a chain that repeats a term, and one such as `x != 1 || x != 2`. */
  #chain(expression: Expression, operator: '||' | '&&'): Code {
    const precedence = PRECEDENCE[operator];
    const [suspect, opposite] =
      operator === '||' ? (['!=', '=='] as const) : (['==', '!='] as const);
    const terms = termsOf(expression, operator);
    const suspects = terms.filter((term) => term.kind === 'binary' && term.operator === suspect);
    const texts = terms.map((term) => {
      if (suspects.length < 2 || !suspects.includes(term)) {
        return this.#parenthesized(term, precedence);
      }
      const [left, right] = term.operands as [Expression, Expression];
      return `!(${this.#comparison(left, opposite, right)})`;
    });
    return { text: [...new Set(texts)].join(` ${operator} `), precedence };
  }

  #comparison(left: Expression, operator: Operator, right: Expression): string {
    switch (left.type.kind) {
      case 'bool':
        return [left, right]
          .map((operand) => this.#parenthesized(operand, PRECEDENCE.operand))
          .join(` ${operator} `);
      case 'string':
      case 'stringEnum':
      case 'date': {
        const [a, b] = [this.#text(left), this.#text(right)];
        const isPlain = operator === '==' || operator === '!=' || left.type.kind === 'date';
        return isPlain ? `${a} ${operator} ${b}` : `compareText(${a}, ${b}) ${operator} 0`;
      }
      case 'int':
      case 'float':
      case 'enum':
        return this.#numbers.comparison(left, operator, right);
      case 'datetime':
        return `${this.#milliseconds(left)} ${operator} ${this.#milliseconds(right)}`;
      case 'bytes':
      case 'file':
      case 'any':
      case 'union':
      case 'struct':
      case 'oneof':
      case 'list':
      case 'map':
      case 'nullable':
        throw new Error(`A rule cannot compare a value of the kind ${left.type.kind}.`);
    }
  }

  #milliseconds(expression: Expression): string {
    const { code } =
      expression.kind === 'value' ? this.#atom(expression) : this.#subjectOf(expression);
    return `${code}.UnixMilli()`;
  }

  #operand(expression: Expression): string {
    const [first, second] = expression.operands as [Expression, Expression];
    switch (expression.kind) {
      case 'not':
        return `!${this.#parenthesized(first, PRECEDENCE.operand)}`;
      case 'builtin':
        return this.#builtin(expression.name, first, second);
      case 'oneOf': {
        const { names } = this.#project;
        const member =
          first.type.kind === 'enum'
            ? this.#atom(first).code
            : `${names.of(expression.enum)}(${this.#numbers.int(first)})`;
        return `${names.ofEnum(expression.enum).oneOf}(${member})`;
      }
      case 'custom': {
        const values = expression.operands.map((operand) => this.#argument(operand));
        const types = values.map(({ type }) => type ?? '');
        const list = values.map(({ code }) => code).join(', ');
        return `${this.#context.validator(expression.name, types)}(${list})`;
      }
      case 'present':
        return this.#parenthesized(expression, PRECEDENCE.operand);
      case 'self':
      case 'field':
      case 'value':
      case 'negate':
      case 'binary':
      case 'regexp':
        return this.#converted(expression, 'bool');
    }
  }

  #builtin(name: Builtin, subject: Expression, argument: Expression | undefined): string {
    const { code } = this.#subjectOf(subject);
    switch (subject.type.kind) {
      case 'string': {
        const texts = [subject, argument ?? []].flat().map((operand) => this.#text(operand));
        return `${TEXT_FUNCTIONS[name]}(${texts.join(', ')})`;
      }
      case 'bytes':
      case 'list':
      case 'map':
        if (!argument) return `len(${code})`;
        return argument.type.kind === 'string'
          ? `containsText(${code}, ${this.#text(argument)})`
          : `containsInt(${code}, ${this.#numbers.int(argument)})`;
      case 'bool':
      case 'int':
      case 'float':
      case 'file':
      case 'any':
      case 'enum':
      case 'stringEnum':
      case 'date':
      case 'datetime':
      case 'struct':
      case 'oneof':
      case 'union':
      case 'nullable':
        throw new Error(`${name} takes no value of the kind ${subject.type.kind}.`);
    }
  }

  #text(expression: Expression): string {
    if (expression.kind !== 'binary') return this.#converted(expression, 'string');
    return `concatText(${expression.operands.map((operand) => this.#text(operand)).join(', ')})`;
  }

  /** `go.type` may have given `$` a type of the user's own. */
  #converted(expression: Expression, wanted: string): string {
    const { code, type = wanted } = this.#atom(expression);
    return type === wanted ? code : `${wanted}(${code})`;
  }

  #atom(expression: Expression): Atom {
    const project = this.#project;
    if (expression.kind === 'self' || expression.kind === 'field') {
      const { code, type } = this.#subjectOf(expression);
      return type.target ? { code: `*${code}`, type: type.target } : { code, type: type.text };
    }
    if (expression.kind !== 'value') return { code: this.#operand(expression), type: 'int' };
    const { value } = expression;
    const type = value.kind === 'member' ? project.names.of(value.enum) : undefined;
    return { code: project.valueText(value, expression.type), type };
  }

  /** A custom validator gets a scalar in one Go type, whatever `go.type` says. */
  #argument(expression: Expression): Atom {
    const numbers = this.#numbers;
    switch (expression.type.kind) {
      case 'bool':
        return { code: this.#condition(expression).text, type: 'bool' };
      case 'string':
      case 'stringEnum':
      case 'date':
        return { code: this.#text(expression), type: 'string' };
      case 'bytes':
        return { code: this.#converted(expression, '[]byte'), type: '[]byte' };
      case 'float':
        return { code: numbers.float(expression), type: 'float64' };
      case 'int':
        return isBigint(expression.type)
          ? { code: numbers.big(expression), type: '*big.Int' }
          : { code: numbers.int(expression), type: 'int64' };
      case 'file':
      case 'struct':
      case 'union':
      case 'oneof': {
        const { code, type } = this.#subjectOf(expression);
        return type.target
          ? { code, type: type.text }
          : { code: `&${code}`, type: `*${type.text}` };
      }
      case 'datetime':
        return { code: this.#atom(expression).code, type: 'time.Time' };
      case 'any':
      case 'list':
      case 'map': {
        const { code, type } = this.#subjectOf(expression);
        return { code, type: type.underlying ?? type.text };
      }
      case 'enum':
      case 'nullable':
        return this.#atom(expression);
    }
  }
}

function termsOf(expression: Expression, operator: Operator): Expression[] {
  if (expression.kind !== 'binary' || expression.operator !== operator) return [expression];
  return expression.operands.flatMap((operand) => termsOf(operand, operator));
}
