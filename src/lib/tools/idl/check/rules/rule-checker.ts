import { idlMessages } from '../../../../base/diagnostics/catalogue/idl.js';
import { formatLocation } from '../../../../base/diagnostics/format.js';
import { didYouMean } from '../../../../base/suggest.js';
import type { Annotations } from '../annotations.js';
import type { Scope } from '../scope.js';
import { resolveName, resolveNumber } from '../values.js';
import type { Check, Expression, Field, Rule, Type, Validator, Value } from '../../model.js';
import { spanInString } from '../../syntax/literals.js';
import { parseRule, RuleError, type Range, type RuleNode } from '../../syntax/rule-parser.js';
import { locate, type Span, type ValueNode } from '../../syntax/tree.js';
import {
  BOOL,
  commonNumberType,
  isBigint,
  leafOf,
  STRING,
  typeName,
  withoutName,
} from '../../types.js';
import { subexpressions } from '../../analysis/expressions.js';
import { BUILTIN_NAMES, checkBuiltin, checkRegexp, type Call } from './builtins.js';
import { describeCheck } from './failure-messages.js';
import { checkBinary, checkUnary, valueExpression } from './operators.js';
import { sizeLimitOf } from './size-limit.js';

/** The rule being checked: its text, where that stands, and the type of `$`. */
interface Site {
  readonly text: string;
  readonly literal: ValueNode;
  readonly self: Type;
  /** In a struct's own rule, those that `$.name` can name. */
  readonly fields: readonly Field[] | undefined;
}

/** Type-checks `validate` annotations, and gathers the custom validators that they call. */
export class RuleChecker {
  readonly #scope: Scope;
  readonly #validators = new Map<string, Validator & { firstUse: Span }>();

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  get validators(): Validator[] {
    return [...this.#validators.values()].map(({ name, parameters }) => ({ name, parameters }));
  }

  /** Without a type, since it failed or is a type parameter, only the syntax is checked. */
  check(
    annotations: Annotations,
    self: Type | undefined,
    zeroIsAbsent: boolean,
    fields?: readonly Field[],
  ): Rule | undefined {
    const text = annotations.string('validate');
    const literal = annotations.node('validate')?.value;
    if (!literal) annotations.ignore('message', 'there is no validate rule for it to describe');
    if (text === undefined || !literal || 'groups' in literal) return undefined;

    const root = this.#reporting(literal, () => parseRule(text));
    if (!root || !self) return undefined;
    const message = annotations.text('message');
    const checks = conjuncts(root).flatMap((node) => {
      const check = this.#reporting(literal, () =>
        this.#checkPart(node, { text, literal, self, fields }),
      );
      return check ? { ...check, detail: message ?? check.detail } : [];
    });
    const runsWhenAbsent = zeroIsAbsent && checks.some(asksForMember);
    return { text, checks, runsWhenAbsent, sizeLimit: sizeLimitOf(self, checks) };
  }

  #reporting<Result>(literal: ValueNode, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      const at = locate(spanOf(literal, error.range));
      return this.#scope.report(
        idlMessages.badRule({ reason: error.message, at, hint: error.hint }),
      );
    }
  }

  #checkPart(node: RuleNode, site: Site): Check | undefined {
    const expression = this.#expression(node, site);
    if (!expression) return undefined;
    if (expression.type.kind !== 'bool') {
      throw new RuleError(`it must be true or false, not ${typeName(expression.type)}`, node);
    }
    if (expression.kind === 'value' && /\bnil\b/.test(site.text.slice(node.start, node.end))) {
      this.#doubt(
        'rules skip absent fields, so the value is never nil',
        site,
        node,
        'to reject an absent field, mark it required',
      );
    }
    const detail = describeCheck(expression, site.text.slice(node.start, node.end));
    const named = subexpressions(expression).flatMap((each) =>
      each.kind === 'field' ? each.field : [],
    );
    return { expression, detail, needs: [...new Set(named.filter(mayLackValue))] };
  }

  /** `undefined` means that the cause has been reported. */
  #expression(node: RuleNode, site: Site): Expression | undefined {
    switch (node.kind) {
      case 'self':
        if (node.text !== '$') return this.#field(node, site);
        return { kind: 'self', type: asOperand(site.self), operands: [] };
      case 'number':
      case 'string':
      case 'name': {
        const value = this.#value(node, site);
        return value && valueExpression(value);
      }
      case 'call':
        return this.#call(node, site);
      case 'binary':
        return this.#binary(node, site);
      case 'unary':
      case 'group': {
        const [operand] = node.operands.map((inner) => this.#expression(inner, site));
        return operand && node.kind === 'unary' ? checkUnary(node.text, operand, node) : operand;
      }
    }
  }

  #field(node: RuleNode, { fields }: Site): Expression | undefined {
    const name = node.text.slice('$.'.length);
    if (!fields) {
      const hint = '$.name works only in a rule on a struct; for the length, write len($)';
      throw new RuleError('a value has no members or methods', node, hint);
    }
    const field =
      fields.find((each) => each.name === name) ?? fields.find((each) => each.jsonName === name);
    if (!field) {
      throw new RuleError(
        `unknown field '${name}'`,
        node,
        didYouMean(
          name,
          fields.map((each) => each.name),
        ),
      );
    }
    return this.#scope.damaged.has(field)
      ? undefined
      : { kind: 'field', field, type: asOperand(field.type), operands: [] };
  }

  #value(node: RuleNode, site: Site): Value | undefined {
    const { kind, text } = node;
    if (kind === 'string') return { kind, value: text.slice(1, -1).replace(/\\(['\\])/g, '$1') };
    if (text === 'true' || text === 'false') return { kind: 'bool', value: text === 'true' };
    if (text === 'nil') throw new RuleError("nil can only be compared with '==' or '!='", node);
    const word = { ...spanOf(site.literal, node), text };
    return kind === 'number' ? resolveNumber(this.#scope, word) : resolveName(this.#scope, word);
  }

  #binary(node: RuleNode & { kind: 'binary' }, site: Site): Expression | undefined {
    const operator = node.text;
    const others = node.operands.filter(({ kind, text }) => kind !== 'name' || text !== 'nil');
    if (others.length === 1 && (operator === '==' || operator === '!=')) {
      const [other] = others.map((operand) => this.#expression(operand, site));
      if (other?.kind === 'field' && mayLackValue(other.field)) {
        const present: Expression = {
          kind: 'present',
          field: other.field,
          type: BOOL,
          operands: [],
        };
        return operator === '!=' ? present : { kind: 'not', type: BOOL, operands: [present] };
      }
      // Rules skip absent fields, so nothing else that a rule sees is nil.
      return other && valueExpression({ kind: 'bool', value: operator === '!=' });
    }

    const [left, right] = node.operands.map((operand) => this.#expression(operand, site));
    if (!left || !right) return undefined;
    return checkBinary(operator, left, right, node);
  }

  #call(node: RuleNode, site: Site): Expression | undefined {
    const isRegexp = node.text === 'regexp' || node.text === 'keysMatch';
    const checked = node.operands.map((operand) => {
      if (!isRegexp || operand.kind !== 'string') return this.#expression(operand, site);
      // A pattern has its own escapes, so its backslashes stay.
      return valueExpression({ kind: 'string', value: operand.text.slice(1, -1) });
    });
    const operands = checked.filter((operand) => operand !== undefined);
    if (operands.length < checked.length) return undefined;

    const call: Call = { name: node.text, operands, range: node };
    if (!isRegexp) return checkBuiltin(this.#scope, call) ?? this.#custom(call, site);
    return checkRegexp(this.#scope, call, locate(spanOf(site.literal, node.operands[1] ?? node)));
  }

  #doubt(reason: string, site: Site, range: Range, hint: string): void {
    const at = locate(spanOf(site.literal, range));
    this.#scope.report(idlMessages.doubtfulRule({ reason, hint, at }));
  }

  #custom({ name, operands, range }: Call, site: Site): Expression {
    const parameters = operands.map(({ type }) => asParameter(type));
    // One that is numbered, such as `UUID4`, is a variant and not a typo.
    const hint = /\d$/.test(name) ? undefined : didYouMean(name, BUILTIN_NAMES);
    if (hint) this.#doubt(`${name} is treated as a custom validator`, site, range, hint);
    const known = this.#validators.get(name);
    if (!known) {
      this.#validators.set(name, { name, parameters, firstUse: spanOf(site.literal, range) });
    } else if (signature(known.parameters) !== signature(parameters)) {
      const first = formatLocation(locate(known.firstUse));
      const earlier = `${signature(known.parameters)} at ${first}`;
      throw new RuleError(`${name} takes ${earlier}, but ${signature(parameters)} here`, range);
    }
    return { kind: 'custom', name, type: BOOL, operands };
  }
}

function mayLackValue({ whenAbsent, isNullable }: Field): boolean {
  return whenAbsent === 'stay' || isNullable;
}

/** A rule sees a named type as its base, and a string enum as a string. */
function asOperand(type: Type): Type {
  return type.kind === 'stringEnum' ? STRING : withoutName(type);
}

function asksForMember({ expression }: Check): boolean {
  return subexpressions(expression).some(({ kind }) => kind === 'oneOf');
}

function spanOf(literal: ValueNode, { start, end }: Range): Span {
  return literal.kind === 'string' ? spanInString(literal, start, end) : literal;
}

function conjuncts(node: RuleNode): RuleNode[] {
  const isJoined = node.kind === 'group' || (node.kind === 'binary' && node.text === '&&');
  return isJoined ? node.operands.flatMap(conjuncts) : [node];
}

/** A validator gets an enum's number however the enum is sent, and an int of any size. */
function asParameter(type: Type): Type {
  if (type.kind === 'enum') return { ...type, asString: false };
  return type.kind === 'int' || type.kind === 'float' ? commonNumberType(type, type) : type;
}

function signature(parameters: readonly Type[]): string {
  const names = parameters.map((type) => {
    const leaf = leafOf(type);
    if (leaf.kind === 'datetime' && leaf.isText) return `${typeName(type)} as string`;
    if (isBigint(leaf)) return `${typeName(type)} as bigint`;
    return leaf.kind === 'enum' && leaf.asString ? `${typeName(type)} as string` : typeName(type);
  });
  return `(${names.join(', ')})`;
}
