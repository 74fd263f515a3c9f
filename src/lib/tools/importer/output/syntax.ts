// Every text of a document reaches the IDL through one of these, so that it stays text.
import type { Annotations, TypeRef } from './draft.js';

const UNPRINTABLE = /[\p{Cc}\p{Surrogate}\p{Bidi_Control}\u2028\u2029\ufeff]/gu;
const LINE_END = /\r\n|[\n\r\v\f\u0085\u2028\u2029]/;
const COMMENT_WIDTH = 92;

export function stringLiteral(text: string): string {
  const escaped = text
    .replace(/["\\]/g, '\\$&')
    .replaceAll('\n', '\\n')
    .replace(UNPRINTABLE, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `"${escaped}"`;
}

/** A whole number too large for an int is written as a float. */
export function numberLiteral(value: number): string {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

export function literal(value: string | number | boolean): string {
  if (typeof value === 'string') return stringLiteral(value);
  return typeof value === 'number' ? numberLiteral(value) : String(value);
}

/** A value inside a rule. */
export function ruleLiteral(value: string | number | boolean): string {
  return typeof value === 'string' ? `'${value.replace(/['\\]/g, '\\$&')}'` : literal(value);
}

/** In a pattern, backslashes stay as they are. */
export function patternLiteral(pattern: string): string {
  return `'${pattern.replace(/\\[\s\S]|'/g, (piece) => (piece === "'" ? "\\'" : piece))}'`;
}

export function commentLines(doc: string | undefined): string[] {
  const text = doc?.trim();
  if (!text) return [];
  return text
    .split(LINE_END)
    .flatMap((line) => wrapped(line.replace(UNPRINTABLE, ' ').trimEnd()))
    .map((line) => `// ${line}`.trimEnd());
}

/** Markdown's tables, headings and indented code must keep their lines. */
function wrapped(line: string): string[] {
  if (line.length <= COMMENT_WIDTH || /^(\s|[|#])/.test(line)) return [line];
  const lines = [''];
  for (const word of line.split(' ')) {
    const last = lines.pop() ?? '';
    const mayBreak = last.length + word.length >= COMMENT_WIDTH && /^[\p{L}`([]/u.test(word);
    if (last === '') lines.push(word);
    else if (mayBreak) lines.push(last, word);
    else lines.push(`${last} ${word}`);
  }
  return lines;
}

export function typeText(type: TypeRef): string {
  if (typeof type === 'string') return type;
  if ('keyword' in type) return type.name;
  const item = typeText(type.item) + (type.isItemNullable ? '?' : '');
  return type.container === 'map' ? `map<string, ${item}>` : `${type.container}<${item}>`;
}

export function annotationTexts(annotations: Annotations = {}): string[] {
  return Object.entries(annotations).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return value === true ? name : `${name}=${literal(value)}`;
  });
}
