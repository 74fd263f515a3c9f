import { existsSync } from 'node:fs';
import path from 'node:path';

function findPackageRoot(folder: string): string {
  const parent = path.dirname(folder);
  const isRoot = existsSync(path.join(folder, 'package.json')) || parent === folder;
  return isRoot ? folder : findPackageRoot(parent);
}

/** The folder of `gs-toolchain` itself, whether it runs from source or from the bundle. */
export const packageRoot: string = findPackageRoot(import.meta.dirname);
