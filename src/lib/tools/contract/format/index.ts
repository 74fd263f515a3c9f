import fs from 'node:fs';
import path from 'node:path';
import { idlCommandMessages } from '../../../base/diagnostics/catalogue/idl-commands.js';
import { DiagnosticError, diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { decodeText, readText } from '../../../base/read-text.js';
import type { SourceFile } from '../../../base/source-file.js';
import { writeFiles, type FileContent } from '../../../base/write-files.js';
import { filesOf } from '../../idl/project.js';
import { parseFile } from '../../idl/syntax/parser.js';
import { isDocument } from '../../importer/document-files.js';
import { printFile } from './printer.js';

/** In UTF-8, or in UTF-16 of either order. */
const WINDOWS_LINE_END = /\r\0?\n/;

export interface FormatResult {
  readonly files: readonly { path: string; state: 'unchanged' | 'formatted' | 'unformatted' }[];
  readonly diagnostics: readonly Diagnostic[];
}

interface FormatOptions {
  readonly check: boolean;
  /** Whether the user named the inputs on the command line. */
  readonly areNamed: boolean;
}

/** The text in the one layout. It need only parse; a syntax error throws a `DiagnosticError`. */
export function formatSource(source: SourceFile): string {
  const { tree, diagnostics } = parseFile(source);
  if (diagnostics.length > 0) throw new DiagnosticError(diagnostics);
  return printFile(tree);
}

/** Formats the files of these inputs, or with `check` reports them. A broken one is left alone. */
export function formatFiles(
  inputs: readonly string[],
  { check, areNamed }: FormatOptions,
): FormatResult {
  // gs.json may list OpenAPI documents beside IDL, so only a named one is a mistake.
  const documents = areNamed ? inputs.filter(isDocument) : [];
  const diagnostics = documents.map((path) => idlCommandMessages.notFormattable({ path }));
  const files: FormatResult['files'][number][] = [];
  const rewritten: FileContent[] = [];
  const seen = new Set<string>();

  function formatFile(file: string): void {
    if (seen.has(path.resolve(file))) return;
    seen.add(path.resolve(file));
    const source = readText(file);
    const text = formatSource(source);
    if (text === source.text) {
      files.push({ path: source.path, state: 'unchanged' });
    } else if (check) {
      files.push({ path: source.path, state: 'unformatted' });
      diagnostics.push(firstDifference(source, text));
    } else {
      files.push({ path: source.path, state: 'formatted' });
      rewritten.push({ path: file, content: withLineEndsOf(fs.readFileSync(file), text) });
    }
  }

  function attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      diagnostics.push(...diagnosticsOf(error));
    }
  }

  for (const input of inputs.filter((each) => !isDocument(each))) {
    attempt(() => {
      for (const file of filesOf(input).sort()) attempt(() => formatFile(file));
    });
  }
  writeFiles(rewritten);
  return { files, diagnostics };
}

/** As `formatSource`, for text that is not a file, such as an editor's. */
export function formatBytes(name: string, bytes: Buffer): string {
  return withLineEndsOf(bytes, formatSource(decodeText(name, bytes)));
}

function withLineEndsOf(original: Buffer, text: string): string {
  return WINDOWS_LINE_END.test(original.toString('latin1')) ? text.replaceAll('\n', '\r\n') : text;
}

function firstDifference(source: SourceFile, formatted: string): Diagnostic {
  let offset = 0;
  while (source.text[offset] === formatted[offset]) offset++;
  return idlCommandMessages.unformatted({
    at: source.locate(offset, offset + 1),
    hint: 'run gs idl fmt without --check',
  });
}
