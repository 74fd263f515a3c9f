// What can be told about installed packages from their folders.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { isInside } from '../../../base/file-system.js';
import { packageRoot } from '../../../base/package-root.js';
import { foldersUpFrom, readPackage, type Package } from '../../ts-program/package-json.js';

const ADDON_LOADER =
  /^(bindings|node-gyp-build.*|prebuild-install|(@\w+\/)?node-pre-gyp|node-addon-api|nan)$/;
const PLATFORM_PACKAGE = /[-/](linux|darwin|win32)-/;
const ADDON_FILE = /^(binding\.gyp|prebuilds|.*\.node)$/;

/** `@scope/name` of `@scope/name/part`. A path or one of Node's modules has none. */
export function packageNameOf(specifier: string): string | undefined {
  if (isBuiltin(specifier) || path.isAbsolute(specifier)) return undefined;
  return /^(@[^/]+\/)?[^./#][^/]*/.exec(specifier)?.[0];
}

/** The package that code in `folder` gets by that name, at its real path. */
export function findInstalled(name: string, folder: string): Package | undefined {
  const found = foldersUpFrom(folder)
    .map((each) => path.join(each, 'node_modules', name))
    .find((each) => fs.existsSync(path.join(each, 'package.json')));
  return found === undefined ? undefined : readPackage(fs.realpathSync(found));
}

/** Such a package finds its binary by a path of its own, which a bundle does not keep. */
export function hasNativeCode({ folder, manifest }: Package): boolean {
  return (
    Object.keys(manifest.dependencies ?? {}).some((name) => ADDON_LOADER.test(name)) ||
    Object.keys(manifest.optionalDependencies ?? {}).some((name) => PLATFORM_PACKAGE.test(name)) ||
    fs.readdirSync(folder).some((name) => ADDON_FILE.test(name))
  );
}

/** Whether the file is the library of `gs-toolchain`, installed or linked. */
export function isToolchain(file: string): boolean {
  const installed = path.join(path.sep, 'node_modules', 'gs-toolchain', 'dist', path.sep);
  return file.includes(installed) || isInside(path.join(packageRoot, 'dist'), file);
}

/** The installed version of each package that `packages` need, where they need only one. */
export function versionsBelow(packages: readonly Package[]): Map<string, string> {
  const reached = new Map(packages.map((each) => [each.folder, each]));
  const versions = new Map<string, Set<string | undefined>>();
  for (const { folder, manifest } of reached.values()) {
    const { dependencies, optionalDependencies, peerDependencies } = manifest;
    for (const name of Object.keys({
      ...dependencies,
      ...optionalDependencies,
      ...peerDependencies,
    })) {
      const found = findInstalled(name, folder);
      if (!found) continue;
      const version = found.manifest.name === name ? found.manifest.version : undefined;
      versions.set(name, (versions.get(name) ?? new Set()).add(version));
      if (!reached.has(found.folder)) reached.set(found.folder, found);
    }
  }
  return new Map(
    [...versions].flatMap(([name, [version, ...others]]) =>
      version !== undefined && others.length === 0 ? [[name, version] as const] : [],
    ),
  );
}
