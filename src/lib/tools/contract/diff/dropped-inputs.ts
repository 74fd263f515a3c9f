import path from 'node:path';
import { idlCommandMessages } from '../../../base/diagnostics/catalogue/idl-commands.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../../base/file-system.js';
import { jsonProperty, parseJsonTree } from '../../../base/parse-json.js';
import { findRoot, PROJECT_FILE } from '../../project/project-root.js';
import { readFileAt } from './git.js';

/** The IDL that gs.json listed at the revision and lists no longer, whose rpcs no comparison sees. */
export function droppedInputs(revision: string, inputs: readonly string[]): Diagnostic[] {
  const root = findRoot(process.cwd());
  if (root === undefined) return [];
  const { root: json } = parseJsonTree(readFileAt(revision, root, PROJECT_FILE) ?? '');
  const listed = (jsonProperty(json, 'http')?.children ?? [])
    .flatMap((entry) => jsonProperty(entry, 'idl') ?? [])
    .flatMap((idl) => idl.children ?? idl)
    .map(({ value }) => path.resolve(root, String(value)));

  const kept = new Set(inputs.map((input) => path.resolve(input)));
  const isKept = (old: string): boolean =>
    kept.has(old) || (old.endsWith('.idl') && kept.has(path.dirname(old)));
  const hint = 'if it has moved, pass both folders: gs idl diff REVISION:OLD_FOLDER NEW_FOLDER';
  return [...new Set(listed)]
    .filter((old) => !isKept(old))
    .map((old) => idlCommandMessages.noLongerListed({ path: displayPath(old), revision, hint }));
}
