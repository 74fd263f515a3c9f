import type { Position, Range, TextEdit } from 'vscode-languageserver';
import type { Location } from '../../../base/diagnostics/diagnostic.js';
import { SourceFile } from '../../../base/source-file.js';
import { parseFile } from '../../idl/syntax/parser.js';
import type { ParsedFile, Span } from '../../idl/syntax/tree.js';
import { outlineOf, type Definition } from './definitions.js';

/** New text for a span. An empty span makes it an insertion. */
export interface Edit extends Span {
  readonly newText: string;
}

export interface SourceInput {
  readonly uri: string;
  /** Its name in messages. */
  readonly path: string;
  readonly text: string;
  readonly lineEnd: string;
  /** The editor's count of its changes, if it is open. */
  readonly version?: number | undefined;
}

/**
 * One state of one file. The compiler's offsets count in a text with no BOM and no `\r`, and this
 * converts them to the editor's positions. Both count columns in UTF-16 units.
 */
export class Source {
  readonly uri: string;
  readonly version: number | undefined;
  readonly file: SourceFile;
  readonly #lineEnd: string;
  readonly #bomLength: number;
  #parsed: ParsedFile | undefined;
  #outline: readonly Definition[] | undefined;

  constructor({ uri, path, text, lineEnd, version }: SourceInput) {
    this.uri = uri;
    this.version = version;
    this.file = new SourceFile(path, text);
    this.#lineEnd = lineEnd;
    this.#bomLength = text.startsWith('\ufeff') ? 1 : 0;
  }

  get parsed(): ParsedFile {
    return (this.#parsed ??= parseFile(this.file));
  }

  get outline(): readonly Definition[] {
    return (this.#outline ??= outlineOf(this.parsed.tree));
  }

  offsetAt({ line, character }: Position): number {
    return this.file.offsetAt(line + 1, character + 1 - (line === 0 ? this.#bomLength : 0));
  }

  rangeOf({ start, end }: Pick<Span, 'start' | 'end'>): Range {
    return { start: this.#positionAt(start), end: this.#positionAt(end) };
  }

  spanOf({ line, column, length }: Location): Span {
    const start = this.file.offsetAt(line, column);
    return { file: this.file, start, end: start + length };
  }

  toTextEdit(edit: Omit<Edit, 'file'>): TextEdit {
    return { range: this.rangeOf(edit), newText: edit.newText.replaceAll('\n', this.#lineEnd) };
  }

  /** The file as it would be after those of the edits that are in it. */
  edited(edits: readonly Edit[]): Source {
    const own = edits.filter(({ file }) => file === this.file).sort((a, b) => a.start - b.start);
    if (own.length === 0) return this;
    let text = '';
    let copied = 0;
    for (const { start, end, newText } of own) {
      text += this.file.text.slice(copied, start) + newText;
      copied = end;
    }
    text += this.file.text.slice(copied);
    return new Source({ uri: this.uri, path: this.file.path, text, lineEnd: this.#lineEnd });
  }

  #positionAt(offset: number): Position {
    const { line, column } = this.file.locate(offset);
    return { line: line - 1, character: column - 1 + (line === 1 ? this.#bomLength : 0) };
  }
}

export function textOf({ file, start, end }: Span): string {
  return file.text.slice(start, end);
}
