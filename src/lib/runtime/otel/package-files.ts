// The CommonJS files of packages, as instrumentations name them. `gs build` shares this with the app.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

/** The key of the global list to which each such file of a bundle adds itself once it has run. */
export const BUNDLED_FILES = 'gs-toolchain.bundled-files';

export interface PackageFile {
  /** Such as `pg/lib/client.js`. */
  readonly path: string;
  /** The package's name, if `require` gives this file for it. */
  readonly mainOf: string | undefined;
  readonly version: string | undefined;
}

export interface LoadedFile extends PackageFile {
  readonly exports: unknown;
}

interface Package {
  readonly name: string;
  readonly folder: string;
}

/** `undefined` for a file that is in no `node_modules`. */
export function packageOf(file: string): Package | undefined {
  const [, above, name] =
    /^(.*[\\/]node_modules[\\/])((?:@[^\\/]+[\\/])?[^\\/]+)[\\/]/.exec(file) ?? [];
  return name === undefined ? undefined : { name: name.replace('\\', '/'), folder: above + name };
}

export function describeFile(file: string, { name, folder }: Package): PackageFile {
  const manifest = path.join(folder, 'package.json');
  const inside = path.relative(folder, file).split(path.sep).join('/');
  return {
    path: `${name}/${inside}`,
    mainOf: attempt(() => createRequire(manifest).resolve(name)) === file ? name : undefined,
    version: attempt(() => JSON.parse(fs.readFileSync(manifest, 'utf8')) as { version?: string })
      ?.version,
  };
}

/** A package may lack a main file, and even a manifest. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
