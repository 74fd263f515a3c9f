// Finds the npm, pnpm or Yarn workspace around a new project, and checks that the project can join it.
import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import { globSync } from 'tinyglobby';
import { parseDocument } from 'yaml';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../base/file-system.js';
import { readText } from '../../base/read-text.js';
import { foldersUpFrom, readPackage, type Manifest } from '../ts-program/package-json.js';
import { PACKAGE_MANAGERS, type Choices } from './choices.js';

export const PNPM_FILE = 'pnpm-workspace.yaml';
const LOCK_FILES = [
  ['yarn.lock', 'yarn'],
  ['.yarnrc.yml', 'yarn'],
  ['package-lock.json', 'npm'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
] as const;

export interface Workspace {
  readonly root: string;
  /** The project's path from the root, with `/`. */
  readonly member: string;
  /** Missing if nothing has been installed or declared yet. */
  readonly manager: Choices['packageManager'] | undefined;
  /** From the root's `packageManager`. */
  readonly managerVersion: string | undefined;
  readonly patterns: readonly string[];
}

export function posixPath(from: string, to: string): string {
  return path.relative(from, to).split(path.sep).join('/') || '.';
}

export function repositoryOf(dir: string): string | undefined {
  return foldersUpFrom(dir).find((folder) => fs.existsSync(path.join(folder, '.git')));
}

/** The nearest workspace above the folder in the same repository, unless a `!` pattern excludes the folder. */
export function findWorkspace(given: string): Workspace | undefined {
  const dir = path.resolve(given);
  const folders = foldersUpFrom(dir);
  const top = folders.indexOf(repositoryOf(dir) ?? path.parse(dir).root);
  for (const root of folders.slice(1, top + 1)) {
    const manifest = readPackage(root)?.manifest ?? {};
    const pnpmPatterns = pnpmPatternsIn(root);
    const patterns = pnpmPatterns ?? patternsIn(manifest);
    if (!patterns) continue;

    const member = posixPath(root, dir);
    if (matches(member, excluded(patterns))) return undefined;
    const [, declared, version] = /^(\w+)@([^+]+)/.exec(String(manifest.packageManager)) ?? [];
    const locked = LOCK_FILES.find(([name]) => fs.existsSync(path.join(root, name)))?.[1];
    const manager = knownManager(pnpmPatterns ? 'pnpm' : (declared ?? locked), root);
    const managerVersion = declared === manager ? version : undefined;
    return { root, member, manager, managerVersion, patterns };
  }
  return undefined;
}

function reject(reason: string, hint: string): never {
  throw new DiagnosticError([projectMessages.badWorkspace({ reason, hint })]);
}

function knownManager(name: string | undefined, root: string): Workspace['manager'] {
  const known = PACKAGE_MANAGERS.find((each) => each === name);
  if (known || name === undefined) return known;
  const hint =
    'gs init supports npm, pnpm and Yarn; create the project elsewhere, then move it here';
  return reject(`${path.resolve(root)} uses ${name}`, hint);
}

/** A file with no `packages` only holds settings. */
function pnpmPatternsIn(root: string): string[] | undefined {
  const file = path.join(root, PNPM_FILE);
  if (!fs.existsSync(file)) return undefined;
  const document = parseDocument(readText(file).text);
  const [error] = document.errors;
  if (error) {
    reject(
      `${displayPath(file)} is invalid: ${error.message.split('\n')[0]}`,
      'fix that file, and run gs init again',
    );
  }
  return stringsIn((document.toJS() as { packages?: unknown } | null)?.packages);
}

function patternsIn({ workspaces }: Manifest): string[] | undefined {
  return (
    stringsIn(workspaces) ?? stringsIn((workspaces as { packages?: unknown } | undefined)?.packages)
  );
}

function stringsIn(list: unknown): string[] | undefined {
  return Array.isArray(list) ? list.filter((item) => typeof item === 'string') : undefined;
}

function included(patterns: readonly string[]): string[] {
  return patterns.filter((pattern) => !pattern.startsWith('!'));
}

function excluded(patterns: readonly string[]): string[] {
  return patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1));
}

function manifestsOf(patterns: readonly string[]): string[] {
  return patterns.map((pattern) => path.posix.join(pattern, 'package.json'));
}

function matches(member: string, patterns: readonly string[]): boolean {
  return picomatch.isMatch(`${member}/package.json`, manifestsOf(patterns));
}

export function checkFit({ root, manager, patterns }: Workspace, choices: Choices): void {
  if (manager && manager !== choices.packageManager) {
    reject(`${root} uses ${manager}, not ${choices.packageManager}`, 'leave out --package-manager');
  }
  if (!manager && choices.packageManager === 'pnpm') {
    reject(`${root} has no ${PNPM_FILE}`, 'add one, or choose another --package-manager');
  }
  const ignore = ['**/node_modules/**', ...manifestsOf(excluded(patterns))];
  const namesake = globSync(manifestsOf(included(patterns)), { cwd: root, ignore })
    .map((file) => path.posix.dirname(file))
    .find((folder) => readPackage(path.join(root, folder))?.manifest.name === choices.name);
  if (namesake) {
    reject(
      `the package in ${namesake} is already named ${choices.name}`,
      'choose another name with --name',
    );
  }
}

export function isListed({ member, patterns }: Workspace): boolean {
  return matches(member, included(patterns));
}
