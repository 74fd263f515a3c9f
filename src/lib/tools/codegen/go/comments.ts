// gofmt rewrites doc comments, so users' comments are brought into a form that it leaves alone.
import type { Annotated, Rpc } from '../../idl/model.js';
import type { Project } from './project.js';
import { wellFormed } from './syntax.js';

const LIST_ITEM = /^\s*(?:[-*+•]|\d+[.)])[ \t]/;
/** A lone line like this, between two paragraphs, would be made a heading. */
const HEADING_LIKE = /^\p{Lu}(?:.*[\p{L}\p{Nd}])?$/u;

type Paragraph = string | undefined | false;

interface Block {
  readonly isIndented: boolean;
  readonly lines: string[];
}

/** The lines of a comment of the paragraphs that are not empty. */
export function comment(...paragraphs: Paragraph[]): string[] {
  return linesOf(paragraphs).map((line) => withMarker(line));
}

/** As `comment`, above a declaration at the top level of a file. */
export function docComment(...paragraphs: Paragraph[]): string[] {
  const blocks = blocksOf(linesOf(paragraphs));
  return blocks.flatMap((block, index) => {
    const isBetween = index > 0 && index < blocks.length - 1;
    const lines = isCode(block) ? codeLines(block.lines) : proseLines(block.lines, isBetween);
    return index > 0 ? ['//', ...lines] : lines;
  });
}

export function deprecation({ deprecated }: Annotated): Paragraph {
  return deprecated !== undefined && `Deprecated: ${deprecated.trim() || 'do not use.'}`;
}

export function rpcParagraphs({ names }: Project, rpc: Rpc): Paragraph[] {
  const doc = rpc.doc !== rpc.summary && rpc.doc;
  const errors = rpc.errors.map((error) => `[*${names.of(error)}]`).join(', ');
  return [rpc.summary, doc, errors && `Its errors: ${errors}.`, deprecation(rpc)];
}

function linesOf(paragraphs: readonly Paragraph[]): string[] {
  const text = wellFormed(paragraphs.filter(Boolean).join('\n\n'))
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replace(/(?![\n\t])[\p{Cc}\s]/gu, ' ')
    .trim();
  return text === '' ? [] : text.split('\n').map((line) => line.trimEnd());
}

function withMarker(line: string, marker = '// '): string {
  // Go's tools take this for a build constraint wherever it stands.
  return (marker + line.replace(/^(\s*)(?=\+build)/, '$1\\')).trimEnd();
}

function blocksOf(lines: readonly string[]): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  for (const line of lines) {
    const isIndented = /^\s/.test(line);
    if (line === '') open = undefined;
    else if (open?.isIndented === isIndented) open.lines.push(line);
    else blocks.push((open = { isIndented, lines: [line] }));
  }
  return blocks;
}

function isCode({ isIndented, lines }: Block): boolean {
  return isIndented && !LIST_ITEM.test(lines[0] ?? '');
}

function codeLines(lines: readonly string[]): string[] {
  let indent = /^\s*/.exec(lines[0] ?? '')?.[0] ?? '';
  while (!lines.every((line) => line.startsWith(indent))) indent = indent.slice(0, -1);
  return lines.map((line) => withMarker(line.slice(indent.length), '//\t'));
}

function proseLines(written: readonly string[], isBetween: boolean): string[] {
  return written.map((text) => {
    const line = text
      .trim()
      .replace(/^#\s+/, '# ')
      // A link definition would move to the end, and doubled quotes would turn curly.
      .replace(/^(\[.*?\]):(?=\s+\w+:\/\/)/, '$1')
      .replace(/`{2,}/g, '`')
      .replaceAll("''", '""');
    const needsStop = isBetween && written.length === 1 && HEADING_LIKE.test(line);
    return withMarker(needsStop ? `${line}.` : line);
  });
}
