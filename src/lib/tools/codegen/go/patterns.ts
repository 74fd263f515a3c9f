// Rewrites a JavaScript pattern, which the checker has found valid with the flag `u`, so that Go's
// regexp matches the same strings.
import { bracketed, character, classEscape, LINE_ENDS } from './pattern-classes.js';

const ESCAPE = [
  /\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}/,
  /\\[pPu]\{[^}]*\}|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\c[A-Za-z]|\\[^]/,
]
  .map((part) => part.source)
  .join('|');
const CLASS = /\[(?:\\[^]|[^\]\\])*\]/.source;
const GROUP_START = /\(\?(?:<?[=!]|<[^>]*>|[a-z-]*:)/.source;
const PIECE = new RegExp(`${ESCAPE}|${CLASS}|${GROUP_START}|\\{\\d+(?:,\\d*)?\\}|[^]`, 'gu');
const PIECE_OF_CLASS = new RegExp(`${ESCAPE}|[^]`, 'gu');

/** Go's limit on a count, and on the product of nested counts. */
const MAX_REPEAT = 1000;
const USE_A_VALIDATOR = 'use several regexp calls, or a custom validator';

export class UntranslatablePattern extends Error {
  readonly hint: string;

  constructor(message: string, hint = USE_A_VALIDATOR) {
    super(message);
    this.hint = hint;
  }
}

/**
 * Go patterns that all match where `source` does. There are several if it starts with lookaheads,
 * as in `^(?=.*\d).{8,}$`, since Go has none.
 */
export function toGoPatterns(source: string, flags: string): string[] {
  const pieces = source.match(PIECE) ?? [];
  // What `m` means is spelt out at each anchor.
  const goFlags = flags.replace('m', '');
  const prefix = goFlags && `(?${goFlags})`;
  const isAnchored = pieces[0] === '^' && !flags.includes('m') && branchesOf(pieces).length === 1;

  const patterns: string[] = [];
  while (isAnchored && pieces[1] === '(?=') {
    const lookahead = pieces.splice(1, groupLength(pieces, 1));
    patterns.push(`^(?:${translate(lookahead.slice(1, -1), flags)})`);
  }
  patterns.push(translate(pieces, flags));
  return patterns.map((pattern) => prefix + pattern);
}

function groupLength(pieces: readonly string[], start: number): number {
  let depth = 0;
  for (let at = start; at < pieces.length; at++) {
    if (pieces[at]?.startsWith('(')) depth++;
    if (pieces[at] === ')' && --depth === 0) return at - start + 1;
  }
  return pieces.length - start;
}

/** The alternatives that lie outside every group. */
function branchesOf(pieces: readonly string[]): string[][] {
  const branches: string[][] = [[]];
  let depth = 0;
  for (const piece of pieces) {
    if (piece.startsWith('(')) depth++;
    if (piece === ')') depth--;
    if (piece === '|' && depth === 0) branches.push([]);
    else branches.at(-1)?.push(piece);
  }
  return branches;
}

function translate(pieces: readonly string[], flags: string): string {
  checkCounts(pieces);
  const branches = branchesOf(pieces).map((branch) =>
    branch.map((piece, index) => {
      if (!flags.includes('m') || (piece !== '^' && piece !== '$')) {
        return translatePiece(piece, flags);
      }
      return lineAnchor(piece, index === (piece === '^' ? 0 : branch.length - 1));
    }),
  );
  return branches.map((branch) => branch.join('')).join('|');
}

/** Go's own knows only `\n`. At the edge of a pattern, taking the line end does no harm. */
function lineAnchor(anchor: string, isAtEdge: boolean): string {
  if (isAtEdge) return `(?:${anchor}|[${LINE_ENDS}])`;
  throw new UntranslatablePattern(`has the flag (?m) and a ${anchor} in the middle of the pattern`);
}

function translatePiece(piece: string, flags: string): string {
  if (piece === '.') return flags.includes('s') ? piece : `[^${LINE_ENDS}]`;
  if (piece === '\\b' || piece === '\\B' || piece === '(?:') return piece;
  if (/^\\[1-9k]/.test(piece)) throw new UntranslatablePattern('has a backreference');
  if (/^\(\?<?[=!]/.test(piece)) {
    const hint = 'Go supports only (?=…) directly after a leading ^; for (?!…), write !regexp(…)';
    throw new UntranslatablePattern(`has the lookaround ${piece}…)`, hint);
  }
  if (piece.startsWith('(?<')) return '(';
  if (piece.startsWith('(?')) throw new UntranslatablePattern('has flags inside a group');
  if (piece.startsWith('[')) return bracketed(piece.slice(1, -1).match(PIECE_OF_CLASS) ?? []);
  // Go takes a count with a leading zero for plain text.
  if (piece.startsWith('{')) return piece.replace(/\b0+(?=\d)/g, '');
  if (piece === '\\S') return bracketed(['^', '\\s']);
  const members = classEscape(piece);
  if (members === undefined) return character(piece);
  return members === piece ? piece : `[${members}]`;
}

function checkCounts(pieces: readonly string[]): void {
  // For each open group, the most that anything in it is repeated.
  const open = [1];
  let last = 1;
  for (const piece of pieces) {
    const count = /^\{(?:\d+,)?(\d+),?\}$/.exec(piece)?.[1];
    if (count !== undefined) last *= Math.max(Number(count), 1);
    else if (piece === ')') last = open.pop() ?? 1;
    else last = 1;
    if (piece.startsWith('(')) open.push(1);
    open.push(Math.max(open.pop() ?? 1, last));
    if (last > MAX_REPEAT) {
      const message = `repeats something more than ${MAX_REPEAT} times`;
      throw new UntranslatablePattern(message, 'write + or *, and bound the length with len($)');
    }
  }
}
