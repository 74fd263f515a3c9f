// Writes the project that an OpenAPI document comes to.
import fs from 'node:fs';
import path from 'node:path';
import { counted } from '../../../base/counted.js';
import { importMessages } from '../../../base/diagnostics/catalogue/import.js';
import { hasErrors, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { displayPath, isFolder } from '../../../base/file-system.js';
import { SourceFile } from '../../../base/source-file.js';
import { writeFiles } from '../../../base/write-files.js';
import { isIdlFile } from '../../idl/file-names.js';
import { diskReader } from '../../importer/document-files.js';
import { importDocument, type ImportedOperation } from '../../importer/import-document.js';
import { formatSource } from '../format/index.js';

export interface ImportRequest {
  readonly file: string;
  readonly output: string;
  readonly force: boolean;
  readonly strict: boolean;
  readonly isDryRun: boolean;
  readonly onStep: (step: string) => void;
}

export interface ImportResult {
  readonly ok: boolean;
  readonly operations: readonly ImportedOperation[];
  readonly diagnostics: readonly Diagnostic[];
  /** Those that were written. */
  readonly files: readonly string[];
}

/** Writes all the files or none. Throws a `DiagnosticError` for a document that cannot be read. */
export function importProject(request: ImportRequest): ImportResult {
  const { file, output, onStep } = request;
  const imported = importDocument(file, { read: diskReader(file), onStep });
  const { operations, lossCount } = imported;
  const targets = imported.files.map((source) => path.join(output, source.path));
  const diagnostics = [...imported.diagnostics];
  if (request.strict && lossCount > 0) {
    diagnostics.push(
      importMessages.notStrict({ losses: lossCount === 1 ? '1 loss' : `${lossCount} losses` }),
    );
  }
  if (!request.isDryRun) diagnostics.push(...checkFolder(request, targets));
  const ok = !hasErrors(diagnostics);
  if (!ok || request.isDryRun) return { ok, operations, diagnostics, files: [] };

  onStep('Writing the files');
  writeFiles(
    imported.files.map(({ path: name, text }) => ({
      path: path.join(output, name),
      content: isIdlFile(name) ? formatSource(new SourceFile(name, text)) : text,
    })),
  );
  return { ok, operations, diagnostics, files: targets.map((target) => displayPath(target)) };
}

function checkFolder({ output, force }: ImportRequest, targets: readonly string[]): Diagnostic[] {
  const existing = force ? [] : targets.filter((target) => fs.existsSync(target));
  const hint = 'choose another folder with -o, or overwrite the file with --force';
  if (existing.length > 0) {
    return existing.map((target) => importMessages.exists({ path: displayPath(target), hint }));
  }
  const present = isFolder(output) ? fs.readdirSync(output).filter(isIdlFile) : [];
  return present
    .map((name) => path.join(output, name))
    .filter((other) => !targets.includes(other))
    .map((other) =>
      importMessages.otherFiles({
        path: displayPath(other),
        hint: 'remove it if an earlier import wrote it',
      }),
    );
}

/**
 * The diagnostics for a person to read. A file that is in the way is the only thing shown, and a
 * reason that has been shown before gets no excerpt of the document.
 */
export function readableDiagnostics({ diagnostics }: ImportResult): Diagnostic[] {
  const existing = diagnostics.filter(({ code }) => code === importMessages.exists.code);
  if (existing.length > 0) return existing;
  const shown = new Set<string>();
  return diagnostics.map((diagnostic) => {
    const { message, location } = diagnostic;
    const reason = message.replace(/ \(at \/.*\)$/, '');
    const isRepeated = shown.has(reason);
    shown.add(reason);
    if (!isRepeated || !location) return diagnostic;
    const { path, line, column, length } = location;
    return { ...diagnostic, location: { path, line, column, length } };
  });
}

export function formatSummary({ operations, files }: ImportResult): string {
  const count = (state: ImportedOperation['state']): string =>
    `${operations.filter((operation) => operation.state === state).length} ${state}`;
  const summary = `${counted(operations.length, 'operation')}: ${count('exact')}, ${count('approximate')}, ${count('skipped')}.`;
  return [...files.map((file) => `wrote ${file}`), summary].map((line) => `${line}\n`).join('');
}
