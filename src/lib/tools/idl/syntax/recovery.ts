// Where to carry on after a syntax error, so that one mistake gives one message.
import { tokenMatcher, type IToken, type TokenType } from 'chevrotain';
import * as t from './tokens.js';

function isAt(tokens: readonly IToken[], index: number, type: TokenType): boolean {
  const token = tokens[index];
  return token !== undefined && tokenMatcher(token, type);
}

/** Keywords cannot name types, so no member starts like this. */
export function startsDeclaration(tokens: readonly IToken[], index: number): boolean {
  const startsLine = isAt(tokens, index - 1, t.Separator) || isAt(tokens, index - 1, t.RightBrace);
  return startsLine && isAt(tokens, index, t.DeclarationKeyword) && isAt(tokens, index + 1, t.Name);
}

/** Whether a declaration that is no rpc starts here, so that a service lacks its `}`. */
export function endsService(tokens: readonly IToken[], index: number): boolean {
  const isOneOf = (types: TokenType[]): boolean => types.some((type) => isAt(tokens, index, type));
  if (isOneOf([t.Rpc, t.Sse])) return false;
  return (
    isOneOf([t.DeclarationKeyword, t.Auth, t.ErrorWord, t.Service, t.Union]) &&
    isAt(tokens, index + 1, t.Name)
  );
}

/** The index of the first of `types` from `from` on, if it comes before the next declaration. */
function findNext(tokens: readonly IToken[], from: number, types: TokenType[]): number {
  let index = from;
  while (index < tokens.length && !startsDeclaration(tokens, index)) {
    if (types.some((type) => isAt(tokens, index, type))) break;
    index++;
  }
  return index;
}

/** The index after a member that began at `start` and went wrong at `failure`. */
export function endOfMember(tokens: readonly IToken[], start: number, failure: number): number {
  let from = Math.max(failure, start + 1);
  const lineEnd = findNext(tokens, from, [t.Separator, t.RightBrace, t.LeftBrace]);
  if (isAt(tokens, lineEnd, t.LeftBrace) || isAt(tokens, start, t.LeftBrace)) {
    const closing = findNext(tokens, lineEnd, [t.RightBrace]);
    return isAt(tokens, closing, t.RightBrace) ? closing + 1 : closing;
  }

  // Annotations may span lines: go past their closing parenthesis, if they have one.
  const opening = tokens.slice(start, lineEnd).findLastIndex((token) => token.image === '(');
  if (opening !== -1) {
    const closing = findNext(tokens, start + opening + 1, [
      t.LeftParen,
      t.RightParen,
      t.RightBrace,
    ]);
    if (isAt(tokens, closing, t.RightParen)) from = Math.max(from, closing);
  }
  return findNext(tokens, from, [t.Separator, t.RightBrace]);
}

/** The index after a broken member of a service. It leaves the service's own `}`. */
export function endOfRpc(tokens: readonly IToken[], start: number): number {
  const lineEnd = findNext(tokens, start + 1, [t.Separator, t.LeftBrace, t.RightBrace]);
  return isAt(tokens, lineEnd, t.LeftBrace) ? endOfBraces(tokens, lineEnd) : lineEnd;
}

/** The index after the `}` that closes the first `{` from `start` on, with the rpcs between them. */
function endOfBraces(tokens: readonly IToken[], start: number): number {
  let depth = 0;
  for (let index = start; index < tokens.length; index++) {
    if (isAt(tokens, index - 1, t.Separator) && endsService(tokens, index)) return index;
    if (isAt(tokens, index, t.LeftBrace)) depth++;
    if (isAt(tokens, index, t.RightBrace) && --depth <= 0) return index + 1;
  }
  return tokens.length;
}

/** The index after a declaration that began at `start`, with its body if it has one. */
export function endOfDeclaration(tokens: readonly IToken[], start: number): number {
  if (isAt(tokens, start, t.Service)) return endOfBraces(tokens, start + 1);
  const lineEnd = findNext(tokens, start + 1, [t.Separator, t.LeftBrace]);
  const hasBody = isAt(tokens, lineEnd, t.LeftBrace) || isAt(tokens, start, t.LeftBrace);
  // With no `{`, a `}` that comes before any other `{` closes this declaration all the same.
  const brace = findNext(tokens, lineEnd, hasBody ? [t.RightBrace] : [t.LeftBrace, t.RightBrace]);
  if (isAt(tokens, brace, t.RightBrace)) return brace + 1;
  return hasBody || !isAt(tokens, brace, t.LeftBrace) ? brace : lineEnd;
}

/** The names that the broken text from `start` to `end` may have declared. */
export function namesDeclaredIn(tokens: readonly IToken[], start: number, end: number): string[] {
  const names: string[] = [];
  for (let index = start; index < end; index++) {
    if (index > start && !isAt(tokens, index - 1, t.Separator)) continue;
    const head = tokens.slice(index, index + 3);
    names.push(...head.filter((token) => tokenMatcher(token, t.Name)).map((token) => token.image));
  }
  return names;
}
