import fs from 'node:fs';
import path from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { compareText } from '../../base/compare-text.js';
import { mockMessages } from '../../base/diagnostics/catalogue/mock.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { isFolder } from '../../base/file-system.js';
import { hasGeneratedHeader } from '../../base/generated-files.js';
import { readText } from '../../base/read-text.js';
import type { SourceFile } from '../../base/source-file.js';

export const GENERATOR = 'gs mock';
export const TYPESCRIPT_FILE = /\.[cm]?tsx?$/;
const TEST_FILE = /\.(test|spec)(-d)?\.[cm]?tsx?$/;

/** The texts that the inputs name, by absolute path. Tests count only if named outright, mocks never. */
export function findSources(
  inputs: readonly string[],
  output: string | undefined,
): Map<string, SourceFile> {
  const sources = new Map<string, SourceFile>();
  const hint = "subfolders are not searched; to include them, use a glob such as 'src/**/*.ts'";
  const errors = inputs.flatMap((input) => {
    const found = filesOf(input)
      .filter((file) => file !== output)
      .map((file) => [file, readText(file)] as const)
      .filter(([, source]) => !hasGeneratedHeader(source.text, GENERATOR));
    for (const [file, source] of found) sources.set(file, source);
    return found.length > 0 ? [] : [mockMessages.noSources({ input, hint })];
  });
  if (errors.length > 0) throw new DiagnosticError(errors);
  return new Map([...sources].sort(([a], [b]) => compareText(a, b)));
}

function filesOf(input: string): string[] {
  const exists = fs.existsSync(input);
  if (exists && fs.statSync(input).isFile()) {
    return TYPESCRIPT_FILE.test(input) ? [path.resolve(input)] : [];
  }
  const files = exists
    ? globSync('*', { cwd: input, absolute: true })
    : globSync(input.replaceAll(path.sep, '/'), { absolute: true, ignore: ['**/node_modules/**'] });
  return files
    .filter((file) => TYPESCRIPT_FILE.test(file) && !TEST_FILE.test(file))
    .map((file) => path.resolve(file));
}

/** The folder in which an input's files can appear. */
export function baseFolder(input: string): string {
  if (isFolder(input)) return input;
  const parent = path.dirname(input);
  return isDynamicPattern(parent) && !fs.existsSync(parent) ? baseFolder(parent) : parent;
}
