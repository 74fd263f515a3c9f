// The words of one statement, and its comments, as text.
import type { Word } from '../../idl/syntax/tree.js';

export const INDENT = '    ';

const NO_SPACE_BEFORE = new Set(['<', '>', '(', ')', ',', '?', ']', '}']);
const NO_SPACE_AFTER = new Set(['<', '(', '[', '{']);

export function isComment({ text }: Word): boolean {
  return text.startsWith('/') || text.startsWith('#');
}

export function endsLine(word: Word): boolean {
  return isComment(word) && !word.text.startsWith('/*');
}

/** A comment as written, without spaces at its line ends, and with a column of stars lined up. */
export function commentText({ text }: Word, indent: string): string {
  const [first = '', ...rest] = text.split('\n').map((line) => line.trimEnd());
  const isStarred = rest.every((line) => line.trimStart().startsWith('*'));
  const lines = isStarred ? rest.map((line) => `${indent} ${line.trimStart()}`) : rest;
  return [first, ...lines].join('\n');
}

/** Comments stay between the words that they stood between. In an annotation `=` has no spaces. */
export function joinWords(words: readonly Word[], indent: string, isAnnotation = false): string {
  let text = '';
  for (const [index, word] of words.entries()) {
    const previous = words[index - 1];
    if (previous && endsLine(previous)) text += `\n${indent}${INDENT}`;
    else if (previous && needsSpace(previous, word, isAnnotation)) text += ' ';
    text += isComment(word) ? commentText(word, indent) : word.text;
  }
  return text;
}

function needsSpace(previous: Word, next: Word, isAnnotation: boolean): boolean {
  if (endsLine(next)) return true;
  if (isAnnotation && (previous.text === '=' || next.text === '=')) return false;
  return !NO_SPACE_AFTER.has(previous.text) && !NO_SPACE_BEFORE.has(next.text);
}
