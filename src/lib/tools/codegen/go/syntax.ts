// Turns users' text into Go tokens that keep it text, laid out as gofmt would.
import type { CodeWriter } from '../../emit/code-writer.js';

export const KEYWORDS = `break case chan const continue default defer else fallthrough for func go
  goto if import interface map package range return select struct switch type var`.split(/\s+/);

const ESCAPES = new Map([
  ['"', '\\"'],
  ['\\', '\\\\'],
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);
/** Spelt out, since Unicode's own classes differ between versions of Node. */
const INVISIBLE = /[\p{Cc}\u{AD}\u{200B}-\u{200F}\u{2028}-\u{202E}\u{2060}-\u{206F}\u{FEFF}]/u;
const NEEDS_ESCAPING = new RegExp(`["\\\\]|${INVISIBLE.source}`, 'gu');

/** Beyond this length, gofmt aligns a key with its neighbours only if they are alike in size. */
const SHORT_KEY = 40;

/** Half of a surrogate pair has no place in UTF-8. */
export function wellFormed(text: string): string {
  return text.replace(/\p{Surrogate}/gu, '\ufffd');
}

export function quote(text: string): string {
  const escaped = wellFormed(text).replace(NEEDS_ESCAPING, (char) => {
    return ESCAPES.get(char) ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
  return `"${escaped}"`;
}

export function stringList(texts: readonly string[]): string {
  return `[]string{${texts.map(quote).join(', ')}}`;
}

/** A raw string where one can hold the text, as suits a regular expression. */
export function rawQuote(text: string): string {
  return text.includes('`') || INVISIBLE.test(text) ? quote(text) : `\`${wellFormed(text)}\``;
}

/** With a point or an exponent, so that an untyped constant is a float. */
export function floatText(value: number): string {
  const text = String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

/** The `time.Time` of an RFC 3339 text, in UTC. */
export function timeText(text: string): string {
  const [fraction = ''] = /(?<=\.)\d+/.exec(text) ?? [];
  const whole = new Date(text.replace(/\.\d+/, '').toUpperCase());
  const day = [whole.getUTCFullYear(), whole.getUTCMonth() + 1, whole.getUTCDate()];
  const clock = [whole.getUTCHours(), whole.getUTCMinutes(), whole.getUTCSeconds()];
  const nanoseconds = Number(fraction.slice(0, 9).padEnd(9, '0'));
  return `time.Date(${[...day, ...clock, nanoseconds].join(', ')}, time.UTC)`;
}

export interface Row {
  /** Comment lines to put above it. */
  readonly comment?: readonly string[];
  readonly cells: readonly string[];
}

/** Aligns each column over the neighbouring rows that have a cell after it. A comment ends a run. */
function writeColumns(out: CodeWriter, rows: readonly Row[]): void {
  const table = rows.map(({ cells }) => [...cells]);
  const columns = table.reduce((most, cells) => Math.max(most, cells.length), 0);
  for (let column = 0; column < columns - 1; column++) {
    const runs: string[][][] = [[]];
    for (const [index, cells] of table.entries()) {
      const isFollowed = cells.length > column + 1;
      if (!isFollowed || rows[index]?.comment?.length) runs.push([]);
      if (isFollowed) runs.at(-1)?.push(cells);
    }
    for (const run of runs) {
      const width = run.reduce((most, cells) => Math.max(most, cells[column]?.length ?? 0), 0);
      for (const cells of run) cells[column] = (cells[column] ?? '').padEnd(width);
    }
  }
  for (const [index, cells] of table.entries()) {
    out.lines([...(rows[index]?.comment ?? []), cells.join(' ')]);
  }
}

export type Pair = readonly [key: string, value: string];

/** The `key: value,` lines of a composite literal. */
export function writeKeyed(out: CodeWriter, pairs: readonly Pair[]): void {
  const rows = pairs.map(([key, value]) => ({ cells: [`${key}:`, `${value},`] }));
  if (pairs.every(([key]) => key.length <= SHORT_KEY)) return writeColumns(out, rows);
  for (const row of rows) {
    if (row !== rows[0]) out.gap();
    writeColumns(out, [row]);
  }
}

/** Several constants or variables under one keyword. */
export function writeGroup(out: CodeWriter, keyword: 'const' | 'var', rows: readonly Row[]): void {
  out.block(`${keyword} (`, () => writeColumns(out, rows), ')');
}

/** A struct or an interface. `opening` ends in that keyword. */
export function writeMembers(out: CodeWriter, opening: string, rows: readonly Row[]): void {
  if (rows.length === 0) out.line(`${opening}{}`);
  else out.block(`${opening} {`, () => writeColumns(out, rows));
}

/** Source without its comments and literals, to search for the names that it uses. */
export function codeOnly(source: string): string {
  return source.replace(/\/\/[^\n]*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'|`[^`]*`/g, ' ');
}

/** A function or a method that only returns `result`, after any line of documentation. */
export function writeFunction(
  out: CodeWriter,
  doc: string | undefined,
  signature: string,
  result: string,
): void {
  out.gap();
  if (doc) out.line(`// ${doc}`);
  out.block(`func ${signature} {`, () => out.line(`return ${result}`));
}
