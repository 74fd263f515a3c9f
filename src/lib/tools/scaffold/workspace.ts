// The npm, pnpm or Yarn workspace around a new project, and what joining it changes at its root.
import { applyEdits, modify } from 'jsonc-parser';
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

const PNPM_FILE = 'pnpm-workspace.yaml';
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

export interface RootEdit {
  readonly path: string;
  readonly content: string;
}

export function posixPath(from: string, to: string): string {
  return path.relative(from, to).split(path.sep).join('/') || '.';
}

export function repositoryOf(dir: string): string | undefined {
  return foldersUpFrom(dir).find((folder) => fs.existsSync(path.join(folder, '.git')));
}

/** The nearest one above `dir` in the same repository, unless a `!` pattern keeps `dir` out of it. */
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

function refuse(reason: string, hint: string): never {
  throw new DiagnosticError([projectMessages.badWorkspace({ reason, hint })]);
}

function knownManager(name: string | undefined, root: string): Workspace['manager'] {
  const known = PACKAGE_MANAGERS.find((each) => each === name);
  if (known || name === undefined) return known;
  const hint =
    'gs init supports npm, pnpm and Yarn; create the project elsewhere, then move it here';
  return refuse(`${path.resolve(root)} uses ${name}`, hint);
}

/** A file with no `packages` only holds settings. */
function pnpmPatternsIn(root: string): string[] | undefined {
  const file = path.join(root, PNPM_FILE);
  if (!fs.existsSync(file)) return undefined;
  const document = parseDocument(readText(file).text);
  const [error] = document.errors;
  if (error)
    refuse(`${displayPath(file)} is invalid: ${error.message.split('\n')[0]}`, 'fix it first');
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
    refuse(`${root} uses ${manager}, not ${choices.packageManager}`, 'leave out --package-manager');
  }
  if (!manager && choices.packageManager === 'pnpm') {
    refuse(`${root} has no ${PNPM_FILE}`, 'add one, or choose another --package-manager');
  }
  const ignore = ['**/node_modules/**', ...manifestsOf(excluded(patterns))];
  const namesake = globSync(manifestsOf(included(patterns)), { cwd: root, ignore })
    .map((file) => path.posix.dirname(file))
    .find((folder) => readPackage(path.join(root, folder))?.manifest.name === choices.name);
  if (namesake) refuse(`${namesake} is already named ${choices.name}`, 'choose another --name');
}

/** What the root's files lack: the project in their list, and what its package manager must be told. */
export function rootEdits(
  workspace: Workspace,
  manager: { name: Choices['packageManager']; version: string | undefined },
  installScripts: object,
): RootEdit[] {
  const isListed = matches(workspace.member, included(workspace.patterns));
  const isPnpm = manager.name === 'pnpm';
  const file = path.join(workspace.root, isPnpm ? PNPM_FILE : 'package.json');
  const before = readText(file).text;
  const major = parseInt(manager.version ?? '');
  let content = before;

  if (isPnpm) {
    const document = parseDocument(before);
    // From version 11 on, an install script that is neither allowed nor denied fails the install.
    const undecided = Object.entries(installScripts).filter(
      ([name]) => major >= 11 && !before.includes(name),
    );
    if (!isListed) document.addIn(['packages'], workspace.member);
    for (const [name, isAllowed] of undecided) document.setIn(['allowBuilds', name], isAllowed);
    if (!isListed || undecided.length > 0) content = document.toString({ lineWidth: 0 });
  } else {
    const isList = Array.isArray(readPackage(workspace.root)?.manifest.workspaces);
    const list = isList ? ['workspaces'] : ['workspaces', 'packages'];
    if (!isListed) content = withJson(content, [...list, -1], workspace.member);
    if (manager.name === 'yarn' && major > 1 && workspace.managerVersion === undefined) {
      content = withJson(content, ['packageManager'], `yarn@${manager.version}`);
    }
  }
  return content === before ? [] : [{ path: file, content }];
}

function withJson(text: string, place: (string | number)[], value: string): string {
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length };
  return applyEdits(text, modify(text, place, value, { formattingOptions }));
}

/** Plug'n'Play is the default from Yarn 2 on. */
export function lacksNodeModules({ root }: Workspace): boolean {
  const file = path.join(root, '.yarnrc.yml');
  const text = fs.existsSync(file) ? readText(file).text : '';
  return !['node-modules', 'pnpm'].includes(String(parseDocument(text).get('nodeLinker')));
}
