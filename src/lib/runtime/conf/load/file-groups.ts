import { channel } from 'node:diagnostics_channel';
import fs from 'node:fs';
import path from 'node:path';
import { fileMessages } from '../../../base/diagnostics/catalogue/files.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { displayPath, errorCode, failureReason } from '../../../base/file-system.js';
import type { FileToRead, Readers } from '../formats/documents.js';
import { EXTENSIONS } from '../formats/table.js';

/** A file that counts always, or only under `profile`. */
export interface ConfigFile extends FileToRead {
  readonly profile?: string | undefined;
  /** It is a folder in which each file is a key. */
  readonly isTree?: boolean;
}

/** The files of one folder, or one added file. A group's profiles override only its own base. */
export type FileGroup = readonly ConfigFile[];

export const APP_NAMES = ['app', 'application'];
export const BOOT_NAMES = ['boot'];

const localFiles = channel('gs:config-file');

/** Tells `gs run --watch` to follow a file. */
export function announceFile(file: string): void {
  localFiles.publish(file);
}

/** The names in a folder, or `undefined` if it is missing. */
export function listFolder(
  folder: string,
  diagnostics: Diagnostic[],
  mustExist = false,
): string[] | undefined {
  try {
    return fs.readdirSync(folder).sort();
  } catch (error) {
    if (!mustExist && errorCode(error) === 'ENOENT') return undefined;
    diagnostics.push(
      fileMessages.unreadable({ path: displayPath(folder), reason: failureReason(error) }),
    );
    return [];
  }
}

/** `STEM` and `STEM-PROFILE`, each followed by `ending`, among the entries of a folder. */
export function filesCalled(
  folder: string,
  entries: readonly string[],
  stem: string,
  ending: string,
): Pick<ConfigFile, 'path' | 'profile'>[] {
  return entries.flatMap((entry) => {
    const name = entry.endsWith(ending) ? entry.slice(0, entry.length - ending.length) : '';
    const profile = name.startsWith(`${stem}-`) ? name.slice(stem.length + 1) : undefined;
    return name === stem || profile ? [{ path: path.join(folder, entry), profile }] : [];
  });
}

/** `NAME.EXT` and `NAME-PROFILE.EXT`, for the first of `names` that the folder has. */
export function filesInFolder(
  folder: string,
  entries: readonly string[],
  names: readonly string[],
  readers: Readers = {},
): Pick<ConfigFile, 'path' | 'profile'>[] {
  const extensions = [...new Set([...EXTENSIONS.keys(), ...Object.keys(readers)])];
  const groups = names.map((name) =>
    extensions.flatMap((extension) => filesCalled(folder, entries, name, `.${extension}`)),
  );
  return groups.find((files) => files.length > 0) ?? [];
}

/** The same for every way to a file. One that is missing keeps its path. */
export function realPath(file: string): string {
  try {
    return fs.realpathSync(file);
  } catch {
    return file;
  }
}
