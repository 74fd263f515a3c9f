import { createToken, EmbeddedActionsParser, EOF, Lexer } from 'chevrotain';
import type { IToken, TokenType } from 'chevrotain';
import { LIMITS } from '../limits.js';
import type { Operator } from '../model.js';
import { expectations } from './syntax-errors.js';
import { createLexer, punctuation } from './tokens.js';

/** Offsets count within the rule's text. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export type RuleNode = Range & { readonly operands: readonly RuleNode[] } & (
    | { readonly kind: 'self' | 'number' | 'string' | 'name' | 'call'; readonly text: string }
    | { readonly kind: 'unary'; readonly text: string }
    | { readonly kind: 'binary'; readonly text: Operator }
    | { readonly kind: 'group'; readonly text: '(' }
  );

/** A mistake in a rule, which ends the work on that rule. */
export class RuleError extends Error {
  readonly range: Range;
  readonly hint: string | undefined;

  constructor(reason: string, range: Range, hint?: string) {
    super(reason);
    this.range = range;
    this.hint = hint;
  }
}

function token(name: string, pattern: RegExp, ...categories: TokenType[]): TokenType {
  return createToken({ name, pattern, categories });
}

const Prefix = token('Prefix', Lexer.NA);
const Sum = token('Sum', Lexer.NA);
const Or = punctuation('||');
const And = punctuation('&&');
const Equality = token('Equality', /[=!]=/);
const Order = token('Order', /[<>]=?/);
const Product = token('Product', /[*/%]/);
const LeftParen = punctuation('(');
const RightParen = punctuation(')');
const Comma = punctuation(',');
const Self = token('Self', /\$(?:\.[A-Za-z_][\w.]*)?/);
const NumberLiteral = token('Number', /\.?\d(?:[eE][+-]\d|[\w.])*/);
const StringLiteral = token('String', /'[^'\\]*(?:\\[\s\S][^'\\]*)*'/);
const Name = token('Name', /OneOf<[\w.]+>|[A-Za-z_][\w.]*/);

export const ruleTokens = [
  createToken({ name: 'Space', pattern: /\s+/, group: Lexer.SKIPPED }),
  ...[Or, And, Equality, Order, Product, LeftParen, RightParen, Comma, Self],
  ...[punctuation('!', Prefix), punctuation('-', Prefix, Sum), punctuation('+', Sum)],
  ...[NumberLiteral, StringLiteral, Name, token('Stray', /[\s\S]/), Prefix, Sum],
];

const HINTS = new Map([
  ['=', "to compare values, write '=='"],
  ['&', "did you mean '&&'?"],
  ['|', "did you mean '||'?"],
  ['"', 'strings in a rule use single quotes'],
  ['.', 'a value has no members or methods; for the length, write len($)'],
  ["'", 'this string is never closed'],
]);

function rangeOf({ startOffset: start, image }: IToken): Range {
  return { start, end: start + image.length };
}

export class RuleParser extends EmbeddedActionsParser {
  nesting = 0;

  constructor({ checksGrammar = false } = {}) {
    const skipValidations = !checksGrammar;
    super(ruleTokens, { maxLookahead: 1, errorMessageProvider: expectations, skipValidations });
    this.performSelfAnalysis();
  }

  readonly expression: () => RuleNode = this.chain('expression', Or, () => this.conjunction);
  private readonly conjunction = this.chain('conjunction', And, () => this.equality);
  private readonly equality = this.chain('equality', Equality, () => this.order);
  private readonly order = this.chain('order', Order, () => this.sum);
  private readonly sum = this.chain('sum', Sum, () => this.product);
  private readonly product = this.chain('product', Product, () => this.operand);

  private readonly operand = this.RULE('operand', (): RuleNode => {
    this.ACTION(() => this.descend());
    const node = this.OR<RuleNode>({
      ERR_MSG: 'a value',
      DEF: [
        { ALT: () => this.node('self', this.CONSUME(Self)) },
        { ALT: () => this.node('number', this.CONSUME(NumberLiteral)) },
        { ALT: () => this.node('string', this.CONSUME(StringLiteral)) },
        { ALT: () => this.node('unary', this.CONSUME(Prefix), [this.SUBRULE(this.operand)]) },
        { ALT: () => this.SUBRULE(this.group) },
        { ALT: () => this.SUBRULE(this.nameOrCall) },
      ],
    });
    this.ACTION(() => this.nesting--);
    return node;
  });

  private readonly group = this.RULE('group', (): RuleNode => {
    const first = this.CONSUME(LeftParen);
    const inner = this.SUBRULE(this.expression);
    this.CONSUME(RightParen);
    return this.node('group', first, [inner]);
  });

  private readonly nameOrCall = this.RULE('nameOrCall', (): RuleNode => {
    const name = this.CONSUME(Name);
    const operands: RuleNode[] = [];
    const closing = this.OPTION(() => {
      this.CONSUME(LeftParen);
      this.MANY_SEP({ SEP: Comma, DEF: () => operands.push(this.SUBRULE(this.expression)) });
      return this.CONSUME(RightParen);
    });
    return this.node(closing ? 'call' : 'name', name, operands);
  });

  /** One level of precedence, whose operators associate to the left. */
  private chain(name: string, operator: TokenType, next: () => () => RuleNode): () => RuleNode {
    return this.RULE(name, (): RuleNode => {
      let left = this.SUBRULE(next());
      this.MANY(() => {
        const text = this.CONSUME(operator).image as Operator;
        const right = this.SUBRULE1(next());
        left = { kind: 'binary', text, operands: [left, right], start: left.start, end: right.end };
      });
      return left;
    });
  }

  private node(kind: RuleNode['kind'], first: IToken, operands: RuleNode[] = []): RuleNode {
    const { end } = rangeOf(this.LA(0));
    return { kind, text: first.image, operands, start: first.startOffset, end } as RuleNode;
  }

  private descend(): void {
    if (++this.nesting <= LIMITS.ruleNesting) return;
    const reason = `its nesting is over the limit of ${LIMITS.ruleNesting}`;
    throw new RuleError(reason, rangeOf(this.LA(0)));
  }
}

const lexer = createLexer(ruleTokens);
const parser = new RuleParser();

/** Parses the text of a `validate` annotation, or throws a `RuleError`. */
export function parseRule(text: string): RuleNode {
  if (text.length > LIMITS.ruleLength) {
    const reason = `its length is over the limit of ${LIMITS.ruleLength}`;
    throw new RuleError(reason, { start: 0, end: text.length });
  }
  parser.input = lexer.tokenize(text).tokens;
  parser.nesting = 0;
  const node = parser.expression();
  const [error] = parser.errors;
  if (!error) return node;

  const { message: expected, token: found } = error;
  if (found.tokenType === EOF) {
    const end = text.length;
    throw new RuleError(`expected ${expected}, found the end of the rule`, { start: end, end });
  }
  const reason = `expected ${expected}, found '${found.image}'`;
  throw new RuleError(reason, rangeOf(found), HINTS.get(found.image));
}
