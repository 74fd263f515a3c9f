// Reads a project as it was at a git revision, without touching the working tree.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { idlCommandMessages } from '../../../base/diagnostics/catalogue/idl-commands.js';
import { fileMessages } from '../../../base/diagnostics/catalogue/files.js';
import { DiagnosticError } from '../../../base/diagnostics/diagnostic.js';
import { displayPath, errorCode, isFolder } from '../../../base/file-system.js';
import { decodeText, MAX_TEXT_BYTES } from '../../../base/read-text.js';
import type { SourceFile } from '../../../base/source-file.js';
import type { SourceText } from '../../idl/compile.js';
import { isIdlFile, META_FILE } from '../../idl/file-names.js';
import { folderOf } from '../../idl/project.js';

/** `main:old/idl` names a folder from the top of the repository, as it does for git. */
export const WITH_FOLDER = /^([^:{]+(?:\{[^}]*\}[^:{]*)*):(.*)$/;

interface Entry {
  /** The folder that git runs in, and the path from there, or from the top. */
  readonly cwd: string;
  readonly file: string;
  readonly shown: string;
}

interface Listing {
  readonly files: readonly Entry[];
  readonly meta: Entry | undefined;
}

/** The files that `inputs` stood for at the revision. Empty if they had no `.idl` file. */
export function readRevision(written: string, inputs: readonly string[]): SourceText[] {
  const [, revision = written, folder] = WITH_FOLDER.exec(written) ?? [];
  const listings =
    folder === undefined
      ? inputs.map((input) => listInput(revision, input))
      : inputs.slice(0, 1).map((input) => {
          const cwd = folderOf(input);
          return listFolder(revision, treeOf(revision, written, cwd), folder, cwd);
        });

  const files = new Map(listings.flatMap((each) => each.files).map((file) => [file.shown, file]));
  if (files.size === 0) return [];
  const meta = listings.find((each) => each.meta)?.meta;
  return [...files.values(), ...(meta ? [meta] : [])].map(readEntry);
}

/** An OpenAPI document at the revision, if it existed, and a way to read the files that it refers to. */
export function documentAt(
  written: string,
  input: string,
): { file: string; read: (file: string) => SourceFile } | undefined {
  const [, revision = written, fromTop] = WITH_FOLDER.exec(written) ?? [];
  const cwd = folderOf(input);
  const tree = treeOf(revision, written, cwd);
  const inGit = (file: string): string =>
    `${tree}:${fromTop === undefined ? './' : ''}${file.split(path.sep).join('/')}`;
  const shown = (file: string): string =>
    `${revision}:${fromTop === undefined ? displayPath(path.join(cwd, file)) : file}`;
  const file = fromTop ?? path.basename(input);
  if (typeOf(inGit(file), cwd) !== 'blob') return undefined;
  return { file, read: (each) => readEntry({ cwd, file: inGit(each), shown: shown(each) }) };
}

/** An input at its current path. */
function listInput(revision: string, input: string): Listing {
  const cwd = folderOf(input);
  const isWanted = isFolder(input) ? isIdlFile : (name: string) => name === path.basename(input);
  const show = (name: string): string => `${revision}:${displayPath(path.join(cwd, name))}`;
  return list(`${treeOf(revision, revision, cwd)}:./`, cwd, isWanted, show);
}

/** A folder that is named from the top of the repository. */
function listFolder(revision: string, tree: string, folder: string, cwd: string): Listing {
  const prefix = `${folder.replace(/\/+$/, '')}/`.replace(/^\//, '');
  return list(`${tree}:${prefix}`, cwd, isIdlFile, (name) => `${revision}:${prefix}${name}`);
}

function list(
  folder: string,
  cwd: string,
  isWanted: (name: string) => boolean,
  show: (name: string) => string,
): Listing {
  const entryOf = (name: string): Entry => ({ cwd, file: folder + name, shown: show(name) });
  const names = namesIn(folder, cwd);
  return {
    files: names.filter(isWanted).map(entryOf),
    meta: names.includes(META_FILE) ? entryOf(META_FILE) : undefined,
  };
}

/** The text that a file in `cwd` had at the revision, if it existed. */
export function readFileAt(revision: string, cwd: string, name: string): string | undefined {
  const folder = `${treeOf(revision, revision, cwd)}:./`;
  if (!namesIn(folder, cwd).includes(name)) return undefined;
  return readEntry({ cwd, file: folder + name, shown: `${revision}:${name}` }).text;
}

function git(args: readonly string[], cwd: string, input = ''): Buffer {
  return execFileSync('git', args, { cwd, input, stdio: 'pipe', maxBuffer: MAX_TEXT_BYTES + 4096 });
}

function treeOf(revision: string, written: string, cwd: string): string {
  try {
    const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{tree}`];
    return git(args, cwd).toString().trim();
  } catch (error) {
    const { status, stderr } = error as { status?: number; stderr?: Buffer };
    let reason = String(stderr).replace(/^fatal: |\n[\s\S]*/g, '');
    if (errorCode(error) === 'ENOENT') reason = 'git is not installed';
    else if (status === 1) reason = 'git cannot find it';
    const hint =
      status === 1
        ? 'in a shallow clone, fetch the branch first, and pass it as origin/BRANCH'
        : undefined;
    throw new DiagnosticError([
      idlCommandMessages.unknownRevision({ revision: written, reason, hint }),
    ]);
  }
}

function typeOf(object: string, cwd: string): string {
  return git(['cat-file', '--batch-check=%(objecttype)'], cwd, `${object}\n`).toString().trim();
}

function namesIn(folder: string, cwd: string): string[] {
  if (typeOf(folder, cwd) !== 'tree') return [];
  return git(['ls-tree', '-z', '--name-only', '--full-tree', folder], cwd).toString().split('\0');
}

function readEntry({ cwd, file, shown }: Entry): SourceFile {
  function reject(reason: string): never {
    throw new DiagnosticError([fileMessages.unreadable({ path: shown, reason })]);
  }

  let output: Buffer;
  try {
    output = git(['cat-file', '--batch=%(objecttype)', '--follow-symlinks'], cwd, `${file}\n`);
  } catch (error) {
    reject(errorCode(error) === 'ENOBUFS' ? 'it is over the size limit' : 'git could not read it');
  }
  const header = 'blob\n';
  if (output.toString('latin1', 0, header.length) !== header) {
    reject('it is not a file of the repository');
  }
  return decodeText(shown, output.subarray(header.length, -1));
}
