import type { Diagnostic, Location } from './types.js';

const STYLES = { error: '1;31', warning: '1;33', strong: '1', faint: '2' };
const FRAME_WIDTH = 120;
const TAB = '    ';
const CONTROL_CHARACTERS = /[^\P{Cc}\t\n]|\p{Bidi_Control}/gu;
const WIDE_CHARACTERS =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]|\p{Emoji_Presentation}/gu;

type Paint = (style: keyof typeof STYLES, text: string) => string;

/** Renders each diagnostic as `path:line:column: error CODE: message`, with its frame and hint. */
export function formatDiagnostics(
  diagnostics: readonly Diagnostic[],
  { colour = false }: { colour?: boolean } = {},
): string {
  const paint: Paint = (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  return diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, paint)).join('');
}

/** `path:line:column`, as editors and terminals link it. */
export function formatLocation({ path, line, column }: Location): string {
  return `${path}:${line}:${column}`;
}

function formatDiagnostic(diagnostic: Diagnostic, paint: Paint): string {
  const { code, severity, message, location, hint } = diagnostic;
  const place = location ? `${paint('strong', printable(formatLocation(location)))}: ` : '';
  const lines = [`${place}${paint(severity, `${severity} ${code}`)}: ${printable(message)}`];
  if (location?.lineText !== undefined) {
    const { text, indent, width } = excerpt(location.lineText, location);
    const gutter = String(location.line);
    const carets = ' '.repeat(indent) + paint(severity, '^'.repeat(width));
    lines.push(`  ${paint('faint', `${gutter} |`)} ${text}`);
    lines.push(`  ${paint('faint', `${' '.repeat(gutter.length)} |`)} ${carets}`);
  }
  if (hint !== undefined) lines.push(`  hint: ${printable(hint)}`);
  return `${lines.join('\n')}\n`;
}

/** The part of a line around the mistake, and the terminal cells where its carets go. */
function excerpt(
  line: string,
  location: Location,
): { text: string; indent: number; width: number } {
  const start = location.column - 1;
  const from = line.length > FRAME_WIDTH ? Math.max(0, start - FRAME_WIDTH / 2) : 0;
  const to = from + FRAME_WIDTH;
  const end = Math.min(start + location.length, to);
  const before = (from > 0 ? '…' : '') + shown(line.slice(from, start));
  const marked = shown(line.slice(start, end));
  const after = shown(line.slice(end, to)) + (to < line.length ? '…' : '');
  return {
    text: before + marked + after,
    indent: cells(before),
    width: Math.max(1, cells(marked)),
  };
}

function shown(text: string): string {
  return printable(text).replaceAll('\t', TAB);
}

/** A file's control characters must not drive the terminal. */
function printable(text: string): string {
  return text.replace(CONTROL_CHARACTERS, '\ufffd');
}

function cells(text: string): number {
  return [...text.replace(/\p{M}/gu, '').replace(WIDE_CHARACTERS, '..')].length;
}
