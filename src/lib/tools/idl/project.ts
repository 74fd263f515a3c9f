import fs from 'node:fs';
import path from 'node:path';
import { fileMessages } from '../../base/diagnostics/catalogue/files.js';
import { idlMessages } from '../../base/diagnostics/catalogue/idl.js';
import { DiagnosticError, diagnosticsOf } from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { displayPath, failureReason, isFolder } from '../../base/file-system.js';
import { noteLookup } from '../../base/lookups.js';
import { readText } from '../../base/read-text.js';
import { compile, type Compilation, type SourceText } from './compile.js';
import { isIdlFile, META_FILE } from './file-names.js';

/** The folder that an input names, or the one that it lies in. */
export function folderOf(input: string): string {
  return isFolder(input) ? input : path.dirname(input);
}

/**
 * Reads and compiles the project made of these folders and files. A folder means the `.idl` files
 * directly in it, and `meta.json` is taken from the folder of the first input that has one.
 *
 * @example
 * const { api, diagnostics } = compileProject(['idl']);
 */
export function compileProject(inputs: readonly string[]): Compilation {
  const { sources, diagnostics } = readProject(inputs);
  // With a file missing, every use of its names would be a further error.
  return diagnostics.length > 0 ? { api: undefined, diagnostics } : compile(sources);
}

export function readProject(inputs: readonly string[]): {
  sources: SourceText[];
  diagnostics: Diagnostic[];
} {
  const diagnostics: Diagnostic[] = [];

  function attempt<Result>(work: () => Result[]): Result[] {
    try {
      return work();
    } catch (error) {
      diagnostics.push(...diagnosticsOf(error));
      return [];
    }
  }

  const listed = inputs.flatMap((input) => attempt(() => filesOf(input)));
  // Sorted, so that the output does not depend on the order of the arguments.
  const files = new Set(listed.map((file) => path.resolve(file)).sort());
  const metaFiles = inputs.map((input) => path.resolve(folderOf(input), META_FILE));
  for (const file of [...files, ...metaFiles]) noteLookup('content', file);
  const meta = metaFiles.find(fs.existsSync);
  if (meta) files.add(meta);
  const sources = [...files].flatMap((file) => attempt(() => [readText(file)]));
  return { sources, diagnostics };
}

/** The IDL files that an input stands for. Throws if it has none. */
export function filesOf(input: string): string[] {
  let entries: string[];
  noteLookup('entries', input);
  try {
    if (!fs.statSync(input).isDirectory()) return [input];
    entries = fs.readdirSync(input);
  } catch (error) {
    const reason = failureReason(error);
    throw new DiagnosticError([fileMessages.unreadable({ path: displayPath(input), reason })]);
  }
  const files = entries.filter(isIdlFile).map((name) => path.join(input, name));
  if (files.length > 0) return files;
  const hint = entries.includes('idl')
    ? `did you mean '${displayPath(path.join(input, 'idl'))}'?`
    : 'pass the folder that contains the .idl files; subfolders are not searched';
  throw new DiagnosticError([idlMessages.noFiles({ path: path.resolve(input), hint })]);
}
