// The settings at a workspace's root that a new project needs.
import { applyEdits, modify } from 'jsonc-parser';
import fs from 'node:fs';
import path from 'node:path';
import { parseDocument } from 'yaml';
import { readText } from '../../base/read-text.js';
import { readPackage } from '../ts-program/package-json.js';
import { isModernYarn, type PackageManager } from './package-managers.js';
import { isListed, PNPM_FILE, type Workspace } from './workspace.js';

interface RootEdit {
  readonly path: string;
  readonly content: string;
}

/** Adds the project to the list of members, with the settings that its package manager needs. */
export function rootEdits(
  workspace: Workspace,
  manager: PackageManager,
  installScripts: object,
): RootEdit[] {
  const isPnpm = manager.name === 'pnpm';
  const file = path.join(workspace.root, isPnpm ? PNPM_FILE : 'package.json');
  const before = readText(file).text;
  const content = isPnpm
    ? editPnpmFile(before, workspace, manager, installScripts)
    : editManifest(before, workspace, manager);
  return content === before ? [] : [{ path: file, content }];
}

function editPnpmFile(
  text: string,
  workspace: Workspace,
  manager: PackageManager,
  installScripts: object,
): string {
  // From version 11 on, an install script that is neither allowed nor denied fails the install.
  const needsDecisions = parseInt(manager.version ?? '') >= 11;
  const undecided = Object.entries(installScripts).filter(
    ([name]) => needsDecisions && !text.includes(name),
  );
  if (isListed(workspace) && undecided.length === 0) return text;

  const document = parseDocument(text);
  if (!isListed(workspace)) document.addIn(['packages'], workspace.member);
  for (const [name, isAllowed] of undecided) document.setIn(['allowBuilds', name], isAllowed);
  return document.toString({ lineWidth: 0 });
}

function editManifest(text: string, workspace: Workspace, manager: PackageManager): string {
  let content = text;
  if (!isListed(workspace)) {
    const isList = Array.isArray(readPackage(workspace.root)?.manifest.workspaces);
    const list = isList ? ['workspaces'] : ['workspaces', 'packages'];
    content = withJson(content, [...list, -1], workspace.member);
  }
  if (isModernYarn(manager) && workspace.managerVersion === undefined) {
    content = withJson(content, ['packageManager'], `yarn@${manager.version}`);
  }
  return content;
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
