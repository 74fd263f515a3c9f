// An instrumentation patches a package when `require` loads it. But imports run before the line that
// creates the instrumentation, and a bundle calls no `require`. Here it gets those packages too.
import { createRequire, isBuiltin, syncBuiltinESMExports } from 'node:module';
import satisfies from 'semver/functions/satisfies.js';
import type { Instrumentation } from './options.js';
import { BUNDLED_FILES, describeFile, packageOf, type LoadedFile } from './package-files.js';

/** A package, or one of its files, as `getModuleDefinitions()` describes it. */
interface Target {
  readonly name: string;
  readonly supportedVersions: readonly string[];
  readonly includePrerelease?: boolean;
  readonly files?: readonly Target[];
  patch?(exports: unknown, version: string | undefined): unknown;
  /** The instrumentation's own `enable` and `disable` work on these two. */
  moduleExports?: unknown;
  moduleVersion?: string | undefined;
}

type Patcher = Instrumentation & { getModuleDefinitions?(): Target[]; isEnabled?(): boolean };

const nodeRequire = createRequire(process.execPath);
const seen = new WeakSet<Instrumentation>();

export function patchLoadedPackages(patcher: Patcher, warn: (message: string) => void): void {
  if (seen.has(patcher)) return;
  seen.add(patcher);
  const packages = patcher.getModuleDefinitions?.() ?? [];

  function patch(target: Target, owner: Target, file: LoadedFile): void {
    const { exports, version } = file;
    if (!target.patch || target.moduleExports === exports) return;
    const problem = `${patcher.instrumentationName} cannot trace ${target.name} ${version}`;
    if (!isSupported(target, owner, version)) {
      // Files differ from version to version, so only a whole package is worth a warning.
      const isCovered = packages.some((other) => isSamePackage(other, target, version));
      if (target === owner && !isCovered) warn(`${problem}, as that version is not supported`);
      return;
    }
    target.moduleExports = exports;
    owner.moduleVersion = version;
    if (patcher.isEnabled?.() === false) return;
    const patched = target.patch(exports, version);
    if (patched !== undefined && patched !== exports) {
      warn(`${problem}, because it must patch the package before the package is imported`);
    }
  }

  function offer(file: LoadedFile): void {
    for (const owner of packages) {
      if (owner.name === file.mainOf) patch(owner, owner, file);
      for (const target of owner.files ?? []) {
        if (target.name.replaceAll('\\', '/') === file.path) patch(target, owner, file);
      }
    }
  }

  requiredFiles(packages).forEach(offer);
  watchBundledFiles(offer);
  patchBuiltins(packages);
}

/** The instrumentation's own hook patches a module of Node's at any `require`. Imports must then follow. */
function patchBuiltins(packages: readonly Target[]): void {
  const builtins = packages.filter(({ name }) => isBuiltin(name));
  for (const { name } of builtins) nodeRequire(name);
  if (builtins.length > 0) syncBuiltinESMExports();
}

function isSamePackage(other: Target, target: Target, version: string | undefined): boolean {
  return other.name === target.name && isSupported(other, other, version);
}

function isSupported(target: Target, owner: Target, version: string | undefined): boolean {
  const options = { includePrerelease: owner.includePrerelease ?? false };
  return target.supportedVersions.some((range) =>
    version === undefined ? range === '*' : satisfies(version, range, options),
  );
}

/** What Node has loaded of these packages, unless the instrumentation has seen it do so. */
function requiredFiles(packages: readonly Target[]): LoadedFile[] {
  const names = new Set(packages.filter((each) => !isHooked(each)).map(({ name }) => name));
  return Object.entries(nodeRequire.cache).flatMap(([file, module]) => {
    const owner = packageOf(file);
    if (!module?.loaded || !owner || !names.has(owner.name)) return [];
    return [{ ...describeFile(file, owner), exports: module.exports as unknown }];
  });
}

function isHooked({ moduleExports, files = [] }: Target): boolean {
  return moduleExports !== undefined || files.some(isHooked);
}

/** Calls `listener` with each file of the bundle that has run, and with each that runs later. */
function watchBundledFiles(listener: (file: LoadedFile) => void): void {
  const holder = globalThis as { [key: symbol]: LoadedFile[] | undefined };
  const files = (holder[Symbol.for(BUNDLED_FILES)] ??= []);
  const push = files.push.bind(files);
  files.forEach(listener);
  files.push = (...added) => {
    added.forEach(listener);
    return push(...added);
  };
}
