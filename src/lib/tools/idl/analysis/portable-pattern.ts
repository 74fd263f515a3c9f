const LEADING_FLAGS = /^\(\?([ims]+)\)/;
const SYNTAX_CHARACTERS = '^$\\.*+?()[]{}|/';
const CLASS_ESCAPE = /^\\([dDsSwW]|[pP]\{.*)$/;
const PIECE = /\\[pPu]\{[^}]*\}|\\[\s\S]|\(\?P<|\{\d+(?:,\d*)?\}|[\s\S]/gu;

export interface Pattern {
  readonly source: string;
  readonly flags: string;
}

/**
 * Rewrites a pattern so that JavaScript takes it with the flag `u`, which matches by code point as
 * Go and JSON Schema do. That mode rejects habits that Go allows, such as `\-` and `[\w-.]`.
 * Throws a `SyntaxError` if the pattern is invalid all the same.
 */
export function portablePattern(written: string): Pattern {
  const flags = [...new Set(LEADING_FLAGS.exec(written)?.[1])].sort().join('');
  const pieces = written.replace(LEADING_FLAGS, '').match(PIECE) ?? [];
  if (/\[:\^?[a-z]+:\]/.test(written)) {
    throw new SyntaxError('classes such as [:alpha:] are not supported');
  }

  let source = '';
  let isInClass = false;
  for (const [index, piece] of pieces.entries()) {
    source += isInClass ? insideClass(piece, pieces, index) : outsideClass(piece);
    if (piece === '[') isInClass = true;
    if (piece === ']') isInClass = false;
  }
  new RegExp(source, `u${flags}`);
  return { source, flags };
}

function outsideClass(piece: string): string {
  if (piece === '(?P<') return '(?<';
  if (piece === '{' || piece === '}' || piece === ']') return `\\${piece}`;
  return withoutNeedlessEscape(piece);
}

function insideClass(piece: string, pieces: readonly string[], index: number): string {
  if (piece === '\\-') return piece;
  const neighbours = [pieces[index - 1] ?? '', pieces[index + 1] ?? ''];
  if (piece === '-' && neighbours.some((other) => CLASS_ESCAPE.test(other))) return '\\-';
  return withoutNeedlessEscape(piece);
}

function withoutNeedlessEscape(piece: string): string {
  const escaped = /^\\([^A-Za-z0-9])$/u.exec(piece)?.[1];
  return escaped === undefined || SYNTAX_CHARACTERS.includes(escaped) ? piece : escaped;
}
