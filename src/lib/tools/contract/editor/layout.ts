// Which files make a project.
import fs from 'node:fs';
import path from 'node:path';
import { diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import { isIdlFile, META_FILE } from '../../idl/file-names.js';
import { findProject } from '../../project/project-file.js';

/** The folders and single files of one project, as absolute paths. */
export type Inputs = readonly string[];

/** The entries of `gs.json` that name the file or its folder. Without any, its folder. */
export function inputsHolding(file: string): Inputs[] {
  const folder = path.dirname(file);
  const holds = (input: string): boolean =>
    input === folder ||
    input === file ||
    (!isIdlFile(path.basename(file)) && folderOf(input) === folder);
  const listed = listedInputs(folder).filter((inputs) => inputs.some(holds));
  const distinct = new Map(listed.map((inputs) => [keyOf(inputs), inputs]));
  return distinct.size > 0 ? [...distinct.values()] : [[folder]];
}

export function keyOf(inputs: Inputs): string {
  return JSON.stringify(inputs.toSorted());
}

/** The files in the order that the compiler reads them. `unsaved` may not be on the disk yet. */
export function filesOfProject(inputs: Inputs, unsaved: readonly string[]): string[] {
  const exists = (file: string): boolean => unsaved.includes(file) || fs.existsSync(file);
  const files = inputs.flatMap((input) => {
    if (folderOf(input) !== input) return exists(input) ? [input] : [];
    const opened = unsaved.filter((file) => path.dirname(file) === input);
    return [...entriesOf(input), ...opened].filter((file) => isIdlFile(path.basename(file)));
  });
  const meta = inputs.map((input) => path.join(folderOf(input), META_FILE)).find(exists);
  const sorted = [...new Set(files)].sort();
  return meta !== undefined && sorted.length > 0 ? [...sorted, meta] : sorted;
}

/** Goes by the name where there is nothing on the disk. */
function folderOf(input: string): string {
  const isFile = fs.existsSync(input)
    ? fs.statSync(input).isFile()
    : isIdlFile(path.basename(input));
  return isFile ? path.dirname(input) : input;
}

function entriesOf(folder: string): string[] {
  try {
    return fs.readdirSync(folder).map((name) => path.join(folder, name));
  } catch {
    // The editor may show a file whose folder has gone, or is still to be made.
    return [];
  }
}

function listedInputs(folder: string): Inputs[] {
  try {
    return findProject(folder).http.map(({ idl }) => idl);
  } catch (error) {
    // The commands report a broken gs.json. Until it is fixed, each folder is a project.
    diagnosticsOf(error);
    return [];
  }
}
