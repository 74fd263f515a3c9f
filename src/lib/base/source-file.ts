import type { Location } from './diagnostics/diagnostic.js';

/** A text with the name to show for it. Turns offsets into the places that diagnostics point at. */
export class SourceFile {
  readonly path: string;
  /** The text, with every line end as `\n`. All offsets refer to this. */
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(path: string, text: string) {
    this.path = path;
    this.text = normalizeLineEnds(text.replace(/^\ufeff/, ''));
  }

  /** The place of the text from `start` up to `end`, cut off at the end of its first line. */
  locate(start: number, end: number = start): Location {
    const starts = (this.#lineStarts ??= findLineStarts(this.text));
    const index = lastAtOrBefore(starts, start);
    const lineStart = starts[index] ?? 0;
    const lineEnd = (starts[index + 1] ?? this.text.length + 1) - 1;
    return {
      path: this.path,
      line: index + 1,
      column: start - lineStart + 1,
      length: Math.max(0, Math.min(end, lineEnd) - start),
      lineText: this.text.slice(lineStart, lineEnd),
    };
  }

  /** The reverse of `locate`. A place past the end of its line, or of the text, is that end. */
  offsetAt(line: number, column: number): number {
    const starts = (this.#lineStarts ??= findLineStarts(this.text));
    const lineEnd = (starts[line] ?? this.text.length + 1) - 1;
    return Math.min((starts[line - 1] ?? lineEnd) + Math.max(0, column - 1), lineEnd);
  }
}

export function normalizeLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

function findLineStarts(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) {
    starts.push(at + 1);
  }
  return starts;
}

function lastAtOrBefore(sorted: readonly number[], offset: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((sorted[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}
