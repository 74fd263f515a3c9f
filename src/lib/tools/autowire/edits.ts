import fs from 'node:fs';
import type { ts } from 'ts-morph';

/** Offsets refer to the text as the compiler has it: with no BOM, and `\n` for every line end. */
export interface Edit {
  readonly start: number;
  readonly end?: number;
  readonly text: string;
}

/** A comment that ends the line from `offset` on. It belongs to what stands before it. */
export function commentAt(text: string, offset: number): string {
  return /^[ \t]*\/\/.*/.exec(text.slice(offset))?.[0] ?? '';
}

/** Adds items at the end of a list in brackets, laid out as its last item is. */
export function appendItems(list: ts.NodeArray<ts.Node>, items: readonly string[]): Edit {
  const last = list.at(-1);
  if (!last) return { start: list.pos, text: items.join(', ') };
  const { text } = last.getSourceFile();
  const indent = /\n[ \t]*$/.exec(text.slice(last.pos, last.getStart()))?.[0];
  if (!indent) return { start: last.end, text: items.map((item) => `, ${item}`).join('') };

  const comment = commentAt(text, list.end);
  const lines = items.map((item) => indent + item).join(',');
  const end = list.end + comment.length;
  if (list.hasTrailingComma) return { start: end, text: `${lines},` };
  return { start: last.end, end, text: `,${comment}${lines}` };
}

/** The file with the edits, and with its own encoding, BOM and line ends. */
export function applyEdits(file: string, edits: readonly Edit[]): Buffer {
  const bytes = fs.readFileSync(file);
  const mark = bytes.toString('hex', 0, 2);
  const isBigEndian = mark === 'feff';
  const encoding = isBigEndian || mark === 'fffe' ? 'utf16le' : 'utf8';
  if (isBigEndian) bytes.swap16();
  const result = Buffer.from(edited(bytes.toString(encoding), edits), encoding);
  return isBigEndian ? result.swap16() : result;
}

function edited(original: string, edits: readonly Edit[]): string {
  const lineEnd = /\r\n?|\n/.exec(original)?.[0] ?? '\n';
  let position = original.startsWith('\ufeff') ? 1 : 0;
  let offset = 0;

  function advanceTo(target: number): string {
    const from = position;
    for (; offset < target; offset++) position += original.startsWith('\r\n', position) ? 2 : 1;
    return original.slice(from, position);
  }

  let result = original.slice(0, position);
  for (const { start, end = start, text } of edits.toSorted((a, b) => a.start - b.start)) {
    result += advanceTo(start) + text.replaceAll('\n', lineEnd);
    advanceTo(end);
  }
  return result + original.slice(position);
}
