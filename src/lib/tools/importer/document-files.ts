// Which inputs are documents, and whether their files have changed. A watcher loads no more than this.
import fs from 'node:fs';
import path from 'node:path';
import { fileMessages } from '../../base/diagnostics/catalogue/files.js';
import { importMessages } from '../../base/diagnostics/catalogue/import.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { displayPath, isFolder } from '../../base/file-system.js';
import { noteLookup } from '../../base/lookups.js';
import { readText } from '../../base/read-text.js';
import type { SourceFile } from '../../base/source-file.js';
import { META_FILE } from '../idl/file-names.js';

/** A URL in gs.json has been joined to the project's folder. */
const URL_IN_PATH = /(?:^|[/\\])(https?):[/\\]+(.*)$/i;

/** For each document, the files that it was last read from, and what they looked like then. */
const stamps = new Map<string, Map<string, string>>();
const changeCounts = new Map<string, number>();

export function isDocument(input: string): boolean {
  if (URL_IN_PATH.test(input)) return true;
  return /\.(ya?ml|json)$/i.test(input) && path.basename(input) !== META_FILE && !isFolder(input);
}

/** The document among the inputs, if there is one. Throws if it is not alone. */
export function documentIn(inputs: readonly string[]): string | undefined {
  const document = inputs.find(isDocument);
  if (document === undefined || inputs.length === 1) return document;
  const hint = 'use a separate command or gs.json entry for each document';
  throw new DiagnosticError([importMessages.notAlone({ path: displayPath(document), hint })]);
}

/** Reads the files of a document from the disk, and remembers them for `changedDocumentFiles`. */
export function diskReader(document: string): (file: string) => SourceFile {
  const [, scheme, rest] = URL_IN_PATH.exec(document) ?? [];
  if (scheme) {
    const hint = 'save the document as a file, and pass the path of that file';
    throw new DiagnosticError([importMessages.remote({ url: `${scheme}://${rest}`, hint })]);
  }
  const read = new Map<string, string>();
  stamps.set(path.resolve(document), read);
  return (file) => {
    read.set(path.resolve(file), stampOf(file));
    noteLookup('content', file);
    // A device or a pipe may never end.
    if (file !== document && statOf(file)?.isFile() === false) {
      throw new DiagnosticError([
        fileMessages.unreadable({ path: displayPath(file), reason: 'it is not a regular file' }),
      ]);
    }
    return readText(file);
  };
}

/** The files that a document was last read from. */
export function filesOfDocument(document: string): string[] {
  return [...(stamps.get(path.resolve(document))?.keys() ?? [])];
}

/** Remembers the files of a document whose result came from a cache, as if they had just been read. */
export function followDocument(document: string, files: readonly string[]): void {
  stamps.set(path.resolve(document), new Map(files.map((file) => [file, stampOf(file)])));
}

/** The files of these documents, or of all, that have changed since they were read or last listed here. */
export function changedDocumentFiles(inputs: readonly string[] = [...stamps.keys()]): string[] {
  const changed: string[] = [];
  for (const document of inputs.map((input) => path.resolve(input))) {
    const read = stamps.get(document) ?? new Map<string, string>();
    for (const [file, before] of read) {
      const stamp = stampOf(file);
      if (stamp === before) continue;
      read.set(file, stamp);
      changeCounts.set(document, changeCountOf(document) + 1);
      changed.push(file);
    }
  }
  return changed;
}

/** How many changes `changedDocumentFiles` has found in a document. */
export function changeCountOf(document: string): number {
  return changeCounts.get(path.resolve(document)) ?? 0;
}

function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file);
  } catch {
    return undefined;
  }
}

function stampOf(file: string): string {
  const stats = statOf(file);
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
}
