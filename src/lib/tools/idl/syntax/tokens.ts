import { createToken, createTokenInstance, Lexer, type IToken, type TokenType } from 'chevrotain';
import type { SourceFile } from '../../../base/source-file.js';
import type { Word } from './tree.js';

/** Any word, since keywords can name fields, members and annotations. */
export const Name = createToken({ name: 'Name', pattern: Lexer.NA, label: 'a name' });
export const Separator = createToken({
  name: 'Separator',
  pattern: Lexer.NA,
  label: "a new line or ';'",
});
export const DeclarationKeyword = createToken({ name: 'DeclarationKeyword', pattern: Lexer.NA });
export const Modifier = createToken({ name: 'Modifier', pattern: Lexer.NA });

const Identifier = createToken({
  name: 'Identifier',
  pattern: /[A-Za-z_][\w.]*/,
  categories: [Name],
});

/** The lexer finds a word, and this table its keyword, which is faster than trying each in turn. */
const KEYWORDS = new Map<string, TokenType>();

function keyword(word: string, ...categories: TokenType[]): TokenType {
  const name = word.toUpperCase();
  const type = createToken({ name, pattern: Lexer.NA, categories: [Name, ...categories] });
  KEYWORDS.set(word, type);
  return type;
}

export function punctuation(text: string, ...categories: TokenType[]): TokenType {
  return createToken({ name: text, pattern: text, label: `'${text}'`, categories });
}

export const Const = keyword('const', DeclarationKeyword);
export const Enum = keyword('enum', DeclarationKeyword);
export const Type = keyword('type', DeclarationKeyword);
export const Oneof = keyword('oneof', DeclarationKeyword);
export const Rpc = keyword('rpc', DeclarationKeyword);
export const Sse = keyword('sse', DeclarationKeyword);
export const Extends = keyword('extends');
// These start a declaration too, but they may also name a type, and so start a field.
export const Auth = keyword('auth');
export const ErrorWord = keyword('error');
export const Service = keyword('service');
export const Union = keyword('union');
/** It is a modifier only where a field's type and name follow. */
export const Nullable = keyword('nullable');
const Required = keyword('required', Modifier);
const Optional = keyword('optional', Modifier);

export const LeftBrace = punctuation('{');
export const RightBrace = punctuation('}');
export const LeftParen = punctuation('(');
export const RightParen = punctuation(')');
export const Less = punctuation('<');
export const Greater = punctuation('>');
export const Comma = punctuation(',');
export const Equals = punctuation('=');
export const Question = punctuation('?');
export const LeftBracket = punctuation('[');
export const RightBracket = punctuation(']');
export const Pipe = punctuation('|');
export const Ampersand = punctuation('&');
const Semicolon = punctuation(';', Separator);
export const Newline = createToken({ name: 'Newline', pattern: '\n', categories: [Separator] });

/** Takes in trailing letters, so that `1x` is one bad number and not two tokens. */
export const NumberLiteral = createToken({
  name: 'Number',
  pattern: /[+-]?\.?\d(?:[eE][+-]\d|[\w.])*/,
  label: 'a number',
});
export const StringLiteral = createToken({
  name: 'String',
  pattern: /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/,
});
export const OpenString = createToken({ name: 'OpenString', pattern: /"[^\n]*/ });
const Comment = createToken({
  name: 'Comment',
  pattern: /(?:\/\/|#)[^\n]*|\/\*[\s\S]*?\*\//,
});
export const OpenComment = createToken({ name: 'OpenComment', pattern: /\/\*[\s\S]*/ });
export const SPACES = ' \t\f\v\u00a0\u3000';
const Space = createToken({
  name: 'Space',
  pattern: new RegExp(`[${SPACES}]+`),
  group: Lexer.SKIPPED,
});

/** Whatever else there is. The parser reports it, like any token that is out of place. */
export const Stray = createToken({ name: 'Stray', pattern: /'[^'\n]*'|[\u0080-\uffff]+|[\s\S]/ });

/** They are tried in this order, so the cheap ones come first. */
export const idlTokens = [
  ...[LeftBrace, RightBrace, LeftParen, RightParen, Less, Greater, Comma, Equals, Question],
  ...[Semicolon, Newline, Space, Identifier, StringLiteral, OpenString, NumberLiteral],
  ...[LeftBracket, RightBracket, Pipe, Ampersand],
  ...[Comment, OpenComment, Stray, Name, Separator, DeclarationKeyword, Modifier],
  ...[
    Const,
    Enum,
    Type,
    Oneof,
    Rpc,
    Sse,
    Extends,
    Auth,
    ErrorWord,
    Service,
    Union,
    Nullable,
    Required,
    Optional,
  ],
];

/** Offsets are all that spans need. A test checks the tokens themselves. */
export function createLexer(tokens: TokenType[]): Lexer {
  return new Lexer(tokens, {
    positionTracking: 'onlyOffset',
    safeMode: true,
    skipValidations: true,
  });
}

const lexer = createLexer(idlTokens);

const CONTINUES_AFTER = new Set([Newline, LeftParen, Less, Comma, LeftBracket, Pipe, Ampersand]);
const CONTINUES_BEFORE = new Set([
  LeftBrace,
  LeftParen,
  RightParen,
  Greater,
  Comma,
  RightBracket,
  Pipe,
]);

/** Splits off the comments, and keeps only the newlines that separate something. */
export function tokenize(text: string): { tokens: IToken[]; comments: IToken[] } {
  const tokens: IToken[] = [];
  const comments: IToken[] = [];
  for (let token of lexer.tokenize(text).tokens) {
    const keywordType = token.tokenType === Identifier ? KEYWORDS.get(token.image) : undefined;
    if (keywordType) {
      token.tokenType = keywordType;
      token.tokenTypeIdx = keywordType.tokenTypeIdx as number;
    } else if (token.tokenType === Comment) {
      comments.push(token);
      if (!token.image.includes('\n')) continue;
      token = createTokenInstance(Newline, '\n', token.startOffset, NaN, NaN, NaN, NaN, NaN);
    }
    const previous = tokens.at(-1)?.tokenType ?? Newline;
    if (token.tokenType === Newline && CONTINUES_AFTER.has(previous)) continue;
    if (previous === Newline && CONTINUES_BEFORE.has(token.tokenType)) tokens.pop();
    tokens.push(token);
  }
  return { tokens, comments };
}

export function isName(text: string): boolean {
  const [token] = lexer.tokenize(text).tokens;
  return token?.tokenType === Identifier && token.image === text;
}

/** Every token and comment of a file, in order, without the newlines. */
export function wordsOf(file: SourceFile): Word[] {
  const tokens = lexer.tokenize(file.text).tokens.filter((token) => token.tokenType !== Newline);
  return tokens.map((token) => toWord(file, token));
}

export function toWord(file: SourceFile, { image: text, startOffset: start }: IToken): Word {
  return { file, text, start, end: start + text.length };
}
