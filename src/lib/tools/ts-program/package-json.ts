import fs from 'node:fs';
import path from 'node:path';
import { noteLookup } from '../../base/lookups.js';

type Table = Readonly<Record<string, string>>;

export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly type?: string;
  readonly dependencies?: Table;
  readonly devDependencies?: Table;
  readonly optionalDependencies?: Table;
  readonly peerDependencies?: Table;
  readonly [field: string]: unknown;
}

export interface Package {
  readonly folder: string;
  readonly manifest: Manifest;
}

/** The folder's package.json. One that is broken counts as missing: Node and npm will report it. */
export function readPackage(folder: string): Package | undefined {
  const file = path.join(folder, 'package.json');
  noteLookup('content', file);
  try {
    const text = fs.readFileSync(file, 'utf8');
    return { folder, manifest: { ...(JSON.parse(text.replace(/^\ufeff/, '')) as Manifest) } };
  } catch {
    return undefined;
  }
}

/** The folder itself, and then each one above it. */
export function foldersUpFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

function findPackage(folder: string, accepts: (found: Package) => boolean): Package | undefined {
  for (const candidate of foldersUpFrom(path.resolve(folder))) {
    const found = readPackage(candidate);
    if (found && accepts(found)) return found;
  }
  return undefined;
}

/** The package.json whose `type` says what kind of module the files in `folder` are. */
export function nearestPackage(folder: string): Package | undefined {
  return findPackage(folder, () => true);
}

/** The package that a file belongs to. A package.json with no name only marks a part of one. */
export function packageOf(file: string): Package | undefined {
  return findPackage(path.dirname(file), ({ manifest }) => manifest.name !== undefined);
}

export function isInstalled(file: string): boolean {
  return file.split(/[\\/]/).includes('node_modules');
}
