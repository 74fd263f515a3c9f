// Any bytes are valid Latin-1, so text in another encoding shows only by how unlikely it is.
import type { Reading } from './reading.js';

/** UTF-8's two-byte characters, and control codes that other code pages use for letters. */
const NEVER_LATIN1 = /[\u00c2\u00c3][\u0080-\u00bf]|[\u0080-\u009f]/;
const HIGH_RUN = /[\u00a1-\u00ff]{2,}/g;
const OUTER_PUNCTUATION = /^[«»¿¡]+|[«»]$/g;
const SIGN = /[¢-©¬-¯±´-¹¼-¾×÷]/;
const LONGEST_ACCENTED_RUN = 3;

/** The offset of the first text that seems to be in another encoding, or -1. */
export function findMisreadText({ file: { text }, isUnicode }: Reading): number {
  const certain = text.search(NEVER_LATIN1);
  if (certain !== -1 || isUnicode || /[\u0100-\uffff]/.test(text)) return certain;
  for (const { 0: run, index } of text.matchAll(HIGH_RUN)) {
    const neighbours = (text[index - 1] ?? '') + (text[index + run.length] ?? '');
    if (isUnlikely(run.replace(OUTER_PUNCTUATION, ''), /[a-z]/i.test(neighbours))) return index;
  }
  return -1;
}

/** Western words have a few accents among plain letters. Cyrillic and East Asian ones have no plain letters. */
function isUnlikely(run: string, isInWord: boolean): boolean {
  if (new Set(run).size < 2) return false;
  return !isInWord || run.length > LONGEST_ACCENTED_RUN || SIGN.test(run);
}
