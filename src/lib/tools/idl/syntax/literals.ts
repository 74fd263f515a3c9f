import type { Literal } from '../model.js';
import { BIGINT, MAX_UINT64 } from '../types.js';
import type { Span, Word } from './tree.js';

const ESCAPE = /\\(?:u[\da-fA-F]{4}|["\\nrt])/g;
const ESCAPED = new Map(Object.entries({ n: '\n', r: '\r', t: '\t' }));

/** The text of a string literal. An unknown escape such as `\d` stays as written. */
export function stringValue(literal: Word): string {
  return literal.text.slice(1, -1).replace(ESCAPE, (escape) => {
    const letter = escape.charAt(1);
    if (letter === 'u') return String.fromCharCode(parseInt(escape.slice(2), 16));
    return ESCAPED.get(letter) ?? letter;
  });
}

/** Where a part of a string's value stands in the file, given that escapes are longer there. */
export function spanInString(literal: Word, start: number, end: number): Span {
  const escapes = literal.text.includes('\\') ? [...literal.text.matchAll(ESCAPE)] : [];
  function offsetOf(index: number): number {
    let offset = index + 1;
    for (const escape of escapes) {
      if (escape.index < offset) offset += escape[0].length - 1;
    }
    return literal.start + offset;
  }
  return { file: literal.file, start: offsetOf(start), end: offsetOf(end) };
}

/** The value of a number, or the reason why it has none. */
export function numberValue(text: string): Literal | { reason: string } {
  const digits = text.replace(/^[+-]/, '');
  if (/^0\d+$/.test(digits)) return { reason: 'has a leading zero, which Go reads as octal' };
  if (/^(\d+|0[xX][\da-fA-F]+)$/.test(digits)) {
    const value = text.startsWith('-') ? -BigInt(digits) : BigInt(digits);
    const isInRange = value >= BIGINT.min && value <= MAX_UINT64;
    return isInRange ? { kind: 'int', value } : { reason: 'does not fit in 64 bits' };
  }
  if (!/^(\d+(\.\d+)?|\.\d+)([eE][+-]?\d+)?$/.test(digits)) return { reason: 'is malformed' };
  const value = Number(text);
  return Number.isFinite(value) ? { kind: 'float', value } : { reason: 'is too large for a float' };
}
