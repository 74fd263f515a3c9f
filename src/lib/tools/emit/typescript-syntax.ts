// Turns users' text into TypeScript tokens that keep it text.
import type { CodeWriter } from './code-writer.js';

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const PLAIN_TEXT = /^[ -[\]-~]*$/;
const PLAIN_WORDS = /^[\w ]*$/;
const LINE_WIDTH = 100;

/** The escapes of a JSON string, and the two line separators that JSON leaves raw. */
function escape(text: string): string {
  if (PLAIN_TEXT.test(text)) return text;
  const escaped = JSON.stringify(text).slice(1, -1).replace(/\\(.)/g, unescapeQuote);
  return escaped.replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}

function unescapeQuote(escape: string, char: string): string {
  return char === '"' ? char : escape;
}

export function quote(text: string): string {
  if (PLAIN_WORDS.test(text)) return `'${text}'`;
  return `'${escape(text).replaceAll("'", "\\'")}'`;
}

/** Text for the inside of a template literal. */
export function templateText(text: string): string {
  return escape(text).replace(/`|\$(?=\{)/g, '\\$&');
}

/** A key in an interface. A bare `new` would start a construct signature. */
export function memberKey(name: string): string {
  return IDENTIFIER.test(name) && name !== 'new' ? name : quote(name);
}

/** A key in an object literal, where only a computed `__proto__` is an ordinary property. */
export function literalKey(name: string): string {
  return name === '__proto__' ? `[${quote(name)}]` : memberKey(name);
}

export function access(object: string, name: string): string {
  return IDENTIFIER.test(name) ? `${object}.${name}` : `${object}[${quote(name)}]`;
}

/** Whether every object has a property of this name, set or not. */
export function isInherited(name: string): boolean {
  return name in Object.prototype;
}

/** Writes a doc comment of the paragraphs that are not empty. */
export function writeDoc(out: CodeWriter, ...paragraphs: (string | undefined | false)[]): void {
  if (!paragraphs.some(Boolean)) return;
  const text = paragraphs.filter(Boolean).join('\n\n');
  const lines = text
    .replaceAll('*/', '*\\/')
    // The compiler would obey these.
    .replace(/@(?=ts-|internal|jsx)/g, '\\@')
    .split(/\r\n|[\r\n\u2028\u2029]/);
  if (lines.length === 1) return out.line(`/** ${lines[0]} */`);
  out.lines(['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */']);
}

export function deprecation({ deprecated }: { deprecated: string | undefined }): string | false {
  return deprecated !== undefined && `@deprecated ${deprecated}`.trim();
}

/** As `writeList`, where no comma may follow the last item. */
export function writeTypeArguments(
  out: CodeWriter,
  opening: string,
  items: readonly string[],
  closing: string,
): void {
  writeList(out, opening, items, closing, { trailingComma: false });
}

/** Writes `opening`, the items and `closing` on one line if they fit, or else one item on each line. */
export function writeList(
  out: CodeWriter,
  opening: string,
  items: readonly string[],
  closing: string,
  { trailingComma = true } = {},
): void {
  const line = opening + items.join(', ') + closing;
  if (line.length + out.column <= LINE_WIDTH) return out.line(line);
  const lines = items.map((item, index) =>
    trailingComma || index < items.length - 1 ? `${item},` : item,
  );
  out.block(opening.trimEnd(), () => out.lines(lines), closing.trimStart());
}
