import fs from 'node:fs/promises';
import path from 'node:path';
import { errorCode, isInside } from '../../../../base/file-system.js';

const ABSENT: unknown[] = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EINVAL'];

export interface Located {
  readonly path: string;
  readonly isFolder: boolean;
}

/** This takes in `.` and `..` too. */
function isHidden(segment: string): boolean {
  return segment.startsWith('.');
}

/** Finds a file or a folder under `root`. Dotfiles, and links that lead out, count as absent. */
export async function locate(root: string, relative: string): Promise<Located | undefined> {
  const segments = relative.split(/[\\/]/).filter((segment) => segment !== '.');
  if (relative.includes('\0') || segments.some(isHidden)) return undefined;
  const file = path.join(root, ...segments);
  try {
    const [realRoot, realFile] = await Promise.all([fs.realpath(root), fs.realpath(file)]);
    if (!isInside(realRoot, realFile)) return undefined;
    // Only its name counts here: mounted volumes and package stores link through hidden folders.
    if (realFile !== realRoot && isHidden(path.basename(realFile))) return undefined;
    const stats = await fs.stat(realFile);
    if (stats.isDirectory()) return { path: file, isFolder: true };
    // Reading a pipe or a device might never end.
    return stats.isFile() && !relative.endsWith('/') ? { path: file, isFolder: false } : undefined;
  } catch (error) {
    if (ABSENT.includes(errorCode(error))) return undefined;
    throw error;
  }
}

/** As `locate`, for a path that may also be absolute. Without a root, that one is its own. */
export async function locateFile(
  root: string | undefined,
  file: string,
): Promise<string | undefined> {
  if (file.split(/[\\/]/).includes('..') || file.endsWith('/')) return undefined;
  const isAbsolute = path.isAbsolute(file);
  const folder = path.resolve(root ?? (isAbsolute ? path.dirname(file) : '.'));
  const relative = isAbsolute && isInside(folder, file) ? path.relative(folder, file) : file;
  const found = await locate(folder, relative);
  return found && !found.isFolder ? found.path : undefined;
}
