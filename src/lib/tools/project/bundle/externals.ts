// The packages that stay out of the bundle: those of `build.external`, and those with native code.
import type { OnResolveArgs, OnResolveResult, Plugin } from 'esbuild';
import { isInstalled, nearestPackage, packageOf } from '../../ts-program/package-json.js';
import type { Manifest, Package } from '../../ts-program/package-json.js';
import { findInstalled, hasNativeCode, packageNameOf } from './packages.js';

/** One place that needs a package which is left out. */
export interface ExternalUse {
  readonly name: string;
  readonly installed: Package | undefined;
  /** Whether `build.external` names it. */
  readonly isListed: boolean;
  /** Whether the package that imports it can do without it. */
  readonly isOptional: boolean;
  readonly isByOwnCode: boolean;
}

const AS_COMMONJS = 'external-commonjs';

export class Externals {
  readonly uses: ExternalUse[] = [];
  readonly #patterns: readonly RegExp[];

  /** A listed package counts even if nothing imports it, since code may load it by a computed name. */
  constructor(listed: readonly string[], root: string) {
    this.#patterns = listed.map(toPattern);
    for (const name of listed.flatMap((each) => packageNameOf(each) ?? [])) {
      const installed = findInstalled(name, root);
      this.uses.push({ name, installed, isListed: true, isOptional: false, isByOwnCode: false });
    }
  }

  has(name: string): boolean {
    return this.uses.some((use) => use.name === name);
  }

  readonly plugin: Plugin = {
    name: 'externals',
    setup: (bundler) => {
      bundler.onResolve({ filter: /^[^.]/ }, (request) => this.#resolve(request));
      bundler.onLoad({ filter: /./, namespace: AS_COMMONJS }, ({ path }) => ({
        contents: `module.exports = require(${JSON.stringify(path)});`,
      }));
    },
  };

  #resolve(request: OnResolveArgs): OnResolveResult | undefined {
    const { path, importer, resolveDir, namespace, kind } = request;
    if (namespace === AS_COMMONJS) return { path, external: true };
    const name = packageNameOf(path);
    if (name === undefined || kind === 'entry-point') return undefined;

    const installed = findInstalled(name, resolveDir);
    const isListed = this.#patterns.some((pattern) => pattern.test(path));
    const isNative = !!installed && isInstalled(installed.folder) && hasNativeCode(installed);
    if (installed && !isListed && !isNative) return undefined;

    const isByOwnCode = !isInstalled(importer);
    const owner = isByOwnCode ? {} : (packageOf(importer)?.manifest ?? {});
    // NestJS and others name peers that they load only for a feature which is used.
    if (!installed && !isListed) {
      return isOptionalPeer(name, owner) ? { path, external: true } : undefined;
    }

    const isOptional = Object.hasOwn(owner.optionalDependencies ?? {}, name);
    this.uses.push({ name, installed, isListed, isOptional, isByOwnCode });
    // A CommonJS project's `import` means `require`. A real one would find fewer named exports.
    const isRequire =
      kind === 'import-statement' &&
      installed?.manifest.type !== 'module' &&
      nearestPackage(resolveDir)?.manifest.type !== 'module' &&
      !/\.m[jt]s$/.test(importer);
    return isRequire ? { path, namespace: AS_COMMONJS } : { path, external: true };
  }
}

/** As esbuild reads it: `*` is any text, and a package's name covers the files in it. */
function toPattern(external: string): RegExp {
  const pieces = external.split('*').map((text) => text.replace(/[^\w/@-]/g, '\\$&'));
  return new RegExp(`^${pieces.join('.*')}(/|$)`);
}

function isOptionalPeer(name: string, { peerDependenciesMeta }: Manifest): boolean {
  const peers = peerDependenciesMeta as Record<string, { optional?: boolean }> | undefined;
  return peers?.[name]?.optional === true;
}
