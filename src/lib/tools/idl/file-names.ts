// Apart from the compiler, so that a watcher need not load the parser.
import path from 'node:path';

export const META_FILE = 'meta.json';

/** Hidden files are editors' locks and backups, or macOS's `._name`. */
export function isIdlFile(name: string): boolean {
  return name.toLowerCase().endsWith('.idl') && !name.startsWith('.');
}

/** Whether a file of this name can be part of a project. */
export function isProjectFile(file: string): boolean {
  const name = path.basename(file);
  return isIdlFile(name) || name === META_FILE;
}
