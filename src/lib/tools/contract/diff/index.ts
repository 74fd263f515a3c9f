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
import { compileProject } from '../../idl/project.js';
import { worstFirst, type Change } from './changes.js';
import { droppedInputs } from './dropped-inputs.js';
import { readRevision, WITH_FOLDER } from './git.js';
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
export function diffIdl(
  old: string,
  projects: readonly (readonly string[])[],
  isWholeProject = false,
): { changes: Change[]; warnings: Diagnostic[] } {
  const changes: Change[] = [];
  const diagnostics: Diagnostic[] = [];
  const missing: string[] = [];
  for (const inputs of projects) {
    const now = compileProject(inputs);
    diagnostics.push(...now.diagnostics);
    if (!inputs.every(fs.existsSync)) continue;
    const before = compileOld(old, inputs);
    if (!before) missing.push(inputs.map((input) => displayPath(input)).join(', '));
    else if (!before.api) diagnostics.push(...before.diagnostics);
    else if (now.api) changes.push(...compareApis(before.api, now.api));
  }

  // With nothing to compare, a pass would hide a folder that has moved.
  const { notInRevision, newProject } = idlCommandMessages;
  const message = missing.length === projects.length ? notInRevision : newProject;
  const hint =
    'if it has moved, name its old place from the top of the repository: REVISION:FOLDER';
  diagnostics.push(...missing.map((path) => message({ path, revision: old, hint })));
  if (isWholeProject && !namesOneProject(old))
    diagnostics.push(...droppedInputs(old, projects.flat()));
  if (hasErrors(diagnostics)) throw new DiagnosticError(inReadingOrder(diagnostics));
  return { changes: worstFirst(changes), warnings: inReadingOrder(diagnostics) };
}

/** What is on the disk wins over a git revision of the same name. */
function compileOld(old: string, inputs: readonly string[]): Compilation | undefined {
  if (fs.existsSync(old)) return compileProject([old]);
  const sources = readRevision(old, inputs);
  return sources.length > 0 ? compile(sources) : undefined;
}
