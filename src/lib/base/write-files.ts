import fs from 'node:fs';
import path from 'node:path';
import { fileMessages } from './diagnostics/catalogue/files.js';
import { DiagnosticError } from './diagnostics/diagnostic.js';
import { displayPath, failureReason } from './file-system.js';

export interface FileContent {
  readonly path: string;
  readonly content: string | Uint8Array;
  /** Permission bits. By default an existing file keeps its own. */
  readonly mode?: number;
}

interface StagedFile {
  readonly temporary: string;
  readonly target: string;
}

/**
 * Writes every file beside its target first, and only then renames them into place. So a full disk
 * or a locked folder changes nothing, and no reader ever sees half a file.
 */
export function writeFiles(files: readonly FileContent[]): void {
  const staged: StagedFile[] = [];
  try {
    for (const file of files) changeFile(file.path, () => stage(file, staged));
    for (const { temporary, target } of staged) {
      changeFile(target, () => fs.renameSync(temporary, target));
    }
  } catch (error) {
    for (const { temporary } of staged) fs.rmSync(temporary, { force: true });
    throw error;
  }
}

export function removeFile(file: string): void {
  changeFile(file, () => fs.rmSync(file, { force: true }));
}

function stage(file: FileContent, staged: StagedFile[]): void {
  fs.mkdirSync(path.dirname(file.path), { recursive: true });
  const existing = fs.statSync(file.path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) throw new Error('it is not a regular file');

  // A rename onto a symbolic link would replace the link, not the file that it names.
  const target = existing ? fs.realpathSync(file.path) : file.path;
  const unique = Math.random().toString(36).slice(2);
  const temporary = path.join(path.dirname(target), `.gs-${unique}.tmp`);
  const mode = file.mode ?? existing?.mode;
  const descriptor = fs.openSync(temporary, 'wx', mode);
  staged.push({ temporary, target });
  try {
    if (mode !== undefined) fs.fchmodSync(descriptor, mode);
    fs.writeFileSync(descriptor, file.content);
  } finally {
    fs.closeSync(descriptor);
  }
}

function changeFile(file: string, change: () => void): void {
  try {
    change();
  } catch (error) {
    const reason = failureReason(error);
    throw new DiagnosticError([fileMessages.unwritable({ path: displayPath(file), reason })]);
  }
}
