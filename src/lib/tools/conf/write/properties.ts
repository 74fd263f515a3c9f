import { oneLine } from '../one-line.js';
import type { Row } from '../rows.js';
import { withComment, type Annotate } from './comments.js';

const SPECIAL_IN_KEY = /[\\ :=]|^[#!]/g;
const SPECIAL_IN_VALUE = /\\|^ /g;

export function writeProperties(rows: readonly Row[], annotate: Annotate): string {
  const lines = rows.map((row) => {
    const line = `${escaped(row.key, SPECIAL_IN_KEY)}=${escaped(row.text, SPECIAL_IN_VALUE)}`;
    return withComment(line, annotate(row));
  });
  return lines.join('');
}

function escaped(text: string, special: RegExp): string {
  return oneLine(text.replace(special, '\\$&'));
}
