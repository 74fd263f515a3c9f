import fs from 'node:fs';
import path from 'node:path';

const REASONS = new Map([
  ['ENOENT', 'no such file or folder'],
  ['EACCES', 'permission denied'],
  ['EPERM', 'permission denied'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'part of the path is a file, not a folder'],
  ['EEXIST', 'part of the path is a file, not a folder'],
  ['ENOSPC', 'the disk is full'],
  ['EROFS', 'the disk is read-only'],
  ['ELOOP', 'its symbolic links form a loop'],
]);

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why a file operation failed, in words for a diagnostic. */
export function failureReason(error: unknown): string {
  const reason = REASONS.get(errorCode(error) ?? '');
  return reason ?? (error instanceof Error ? error.message : String(error));
}

/** A path as users should see it: relative when it lies below `cwd`, else absolute. */
export function displayPath(file: string, cwd: string = process.cwd()): string {
  const absolute = path.resolve(cwd, file);
  return isInside(cwd, absolute) ? path.relative(cwd, absolute) || '.' : absolute;
}

/** Whether `file` is `folder` or lies below it, going by their names alone. */
export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

export function isFolder(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isDirectory();
}
