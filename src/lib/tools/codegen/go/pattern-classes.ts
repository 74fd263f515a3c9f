// The characters and classes of a JavaScript pattern, as Go's regexp must be told them.

const LAST_CODE_POINT = 0x10ffff;

/** The general categories and the common scripts, which Go 1.22 knows by the same names. */
const SHARED_PROPERTY = new RegExp(
  '^(?:(?:gc=|General_Category=)?(L[lmotu]?|M[cen]?|N[dlo]?|P[cdefios]?|S[ckmo]?|Z[lps]?|C[cfo])' +
    '|(?:sc|Script)=(Arabic|Cyrillic|Devanagari|Greek|Han|Hangul|Hebrew|Hiragana|Katakana|Latin|Thai))$',
);

const CONTROL_ESCAPES = new Map([
  ['0', 0],
  ['b', 8],
]);

const ANY_CHARACTER = `\\x00-\\x{${LAST_CODE_POINT.toString(16).toUpperCase()}}`;
export const LINE_ENDS = '\\n\\r\\x{2028}\\x{2029}';

const spelledOut = new Map<string, string>();

/** What stands for a class escape such as `\s` inside Go's brackets, if it is one. */
export function classEscape(piece: string): string | undefined {
  if (/^\\[dDwW]$/.test(piece)) return piece;
  // Go's \s is only ASCII.
  if (piece === '\\s') return '\\t-\\r\\p{Z}\\x{FEFF}';
  if (!/^\\[SpP]/.test(piece)) return undefined;
  const [, category, script] = SHARED_PROPERTY.exec(piece.slice(3, -1)) ?? [];
  const shared = category ?? script;
  if (shared) return `${piece.slice(0, 2)}{${shared}}`;
  const ranges = spelledOut.get(piece) ?? rangesOf(new RegExp(piece, 'u'));
  spelledOut.set(piece, ranges);
  return ranges;
}

function rangesOf(pattern: RegExp): string {
  let ranges = '';
  let start: number | undefined;
  for (let code = 0; code <= LAST_CODE_POINT + 1; code++) {
    if (code <= LAST_CODE_POINT && pattern.test(String.fromCodePoint(code))) {
      start ??= code;
    } else if (start !== undefined) {
      ranges += start === code - 1 ? hex(start) : `${hex(start)}-${hex(code - 1)}`;
      start = undefined;
    }
  }
  // Go has no empty class, and no string of its own holds a surrogate.
  return ranges || hex(0xd800);
}

/** One character, or an escape that stands for one. */
export function character(piece: string): string {
  if (!piece.startsWith('\\')) {
    return /[\p{Cc}\p{Surrogate}]/u.test(piece) ? hex(piece.charCodeAt(0)) : piece;
  }
  const letter = piece.charAt(1);
  const control = CONTROL_ESCAPES.get(letter);
  if (control !== undefined) return hex(control);
  if (letter === 'c') return hex(piece.charCodeAt(2) % 32);
  if (letter !== 'u') return piece;
  const units = (piece.match(/[\da-f]+/gi) ?? []).map((digits) => parseInt(digits, 16));
  return hex(String.fromCodePoint(...units).codePointAt(0) ?? 0);
}

function hex(code: number): string {
  return `\\x{${code.toString(16).toUpperCase()}}`;
}

/** The pieces between `[` and `]`, as a whole class. */
export function bracketed(pieces: readonly string[]): string {
  const isNegated = pieces[0] === '^';
  const members = pieces.slice(isNegated ? 1 : 0);
  if (members.length === 0) return `[${isNegated ? '' : '^'}${ANY_CHARACTER}]`;
  const texts = members.map((piece) => {
    return piece === '[' ? '\\[' : (classEscape(piece) ?? character(piece));
  });
  return `[${isNegated ? '^' : ''}${texts.join('')}]`;
}
