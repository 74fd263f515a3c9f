import fs from 'node:fs';
import { idlCommandMessages } from '../../../base/diagnostics/catalogue/idl-commands.js';
import {
  DiagnosticError,
  hasErrors,
  inReadingOrder,
} from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../../base/file-system.js';
import { compile, type Compilation } from '../../idl/compile.js';
import { compileInputs } from '../../importer/compile-inputs.js';
import { isDocument } from '../../importer/document-files.js';
import { worstFirst, type Change } from './changes.js';
import { droppedInputs } from './dropped-inputs.js';
import { documentAt, readRevision, WITH_FOLDER } from './git.js';
import { compareApis } from './rpcs.js';

export { formatChanges } from './format.js';

/** A bare revision holds every project, but a folder only one. */
export function namesOneProject(old: string): boolean {
  return fs.existsSync(old) || WITH_FOLDER.test(old);
}

/**
 * Compares each project with `old`: a folder, a file or a git revision. Throws a `DiagnosticError`
 * if either side does not compile. `isWholeProject` says that these are all that gs.json lists.
 */
export async function diffIdl(
  old: string,
  projects: readonly (readonly string[])[],
  isWholeProject = false,
): Promise<{ changes: Change[]; warnings: Diagnostic[] }> {
  const changes: Change[] = [];
  const diagnostics: Diagnostic[] = [];
  const missing: string[] = [];
  for (const inputs of projects) {
    const now = await compileInputs(inputs);
    diagnostics.push(...now.diagnostics);
    if (!inputs.every(fs.existsSync)) continue;
    const before = await compileOld(old, inputs);
    if (!before) missing.push(inputs.map((input) => displayPath(input)).join(', '));
    else if (!before.api) diagnostics.push(...before.diagnostics);
    else if (now.api) changes.push(...compareApis(before.api, now.api));
  }

  // With nothing to compare, a pass would hide a folder that has moved.
  const { notInRevision, newProject } = idlCommandMessages;
  const message = missing.length === projects.length ? notInRevision : newProject;
  const hint = 'if it has moved, pass REVISION:FOLDER with its old path from the repository root';
  diagnostics.push(...missing.map((path) => message({ path, revision: old, hint })));
  if (isWholeProject && !namesOneProject(old)) {
    diagnostics.push(...droppedInputs(old, projects.flat()));
  }
  if (hasErrors(diagnostics)) throw new DiagnosticError(inReadingOrder(diagnostics));
  return { changes: worstFirst(changes), warnings: inReadingOrder(diagnostics) };
}

/** What is on the disk wins over a git revision of the same name. */
async function compileOld(
  old: string,
  inputs: readonly string[],
): Promise<Compilation | undefined> {
  const [input = '.'] = inputs;
  if (fs.existsSync(old) || /^https?:\/\//i.test(old)) return compileInputs([old]);
  if (isDocument(WITH_FOLDER.exec(old)?.[2] ?? input)) {
    const document = documentAt(old, input);
    return document && compileInputs([document.file], { read: document.read });
  }
  const sources = readRevision(old, inputs);
  return sources.length > 0 ? compile(sources) : undefined;
}
