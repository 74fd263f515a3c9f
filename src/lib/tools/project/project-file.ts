import fs from 'node:fs';
import path from 'node:path';
import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { jsonProperty, parseJsonTree } from '../../base/parse-json.js';
import { readText } from '../../base/read-text.js';

const PROJECT_FILE = 'gs.json';
const DEFAULT_MAIN = 'src/main.ts';

export interface ProjectFile {
  readonly root: string;
  readonly main: string;
}

function findRoot(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, PROJECT_FILE))) return folder;
  return path.dirname(folder) === folder ? undefined : findRoot(path.dirname(folder));
}

/** The project that `gs.json` marks at or above `cwd`. Without one, `cwd` is its root. */
export function findProject(cwd: string): ProjectFile {
  const root = findRoot(cwd);
  if (root === undefined) return { root: cwd, main: path.resolve(cwd, DEFAULT_MAIN) };

  const file = readText(path.join(root, PROJECT_FILE));
  function refuse(reason: string, offset: number): never {
    throw new DiagnosticError([appMessages.badProjectFile({ reason, at: file.locate(offset) })]);
  }

  const { root: json, mistake } = parseJsonTree(file.text);
  if (mistake) refuse(mistake.reason, mistake.offset);
  if (json && json.type !== 'object') refuse('it must hold an object', json.offset);
  const main = jsonProperty(json, 'main');
  if (main && main.type !== 'string') refuse('"main" must be a string', main.offset);
  return { root, main: path.resolve(root, main ? String(main.value) : DEFAULT_MAIN) };
}
