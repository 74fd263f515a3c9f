// dist/package.json marks the bundle as an ES module, and lists what must be installed beside it.
import { compareText } from '../../../base/compare-text.js';
import { projectMessages } from '../../../base/diagnostics/catalogue/project.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { groupBy } from '../../../base/group-by.js';
import { isInstalled, readPackage, type Package } from '../../ts-program/package-json.js';
import type { ExternalUse } from './externals.js';
import { findInstalled, hasNativeCode, versionsBelow } from './packages.js';

const FROM_THIS_DISK = /^(file|link|portal|workspace):|^\.*\//;
/** A URL, or `user/repository`. */
const FROM_ELSEWHERE = /^(git|https?:|bitbucket:|[\w.-]+\/)/;

interface Dependency {
  readonly name: string;
  readonly spec: string;
  readonly installed: Package | undefined;
  readonly isOptional: boolean;
}

export function distManifest(
  uses: readonly ExternalUse[],
  root: string,
): { manifest: object; warnings: Diagnostic[] } {
  const warnings: Diagnostic[] = [];
  const all = [...groupBy(uses, ({ name }) => name)]
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([name, ofName]) => dependencyOn(name, ofName, root, warnings) ?? []);

  const below = versionsBelow(all.flatMap(({ installed }) => installed ?? []));
  // npm rejects an override of a direct dependency.
  for (const { name } of all) below.delete(name);
  const specsOf = (isOptional: boolean): [string, string][] =>
    all.filter((each) => each.isOptional === isOptional).map(({ name, spec }) => [name, spec]);
  const native = all.filter(({ installed }) => installed && hasNativeCode(installed));
  const manifest = {
    private: true,
    type: 'module',
    dependencies: tableOf(specsOf(false)),
    optionalDependencies: tableOf(specsOf(true)),
    overrides: tableOf([...below].sort(([a], [b]) => compareText(a, b))),
    allowScripts: tableOf(native.map(({ name }) => [name, true])),
  };
  return { manifest, warnings };
}

function tableOf(entries: readonly (readonly [string, unknown])[]): object | undefined {
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function dependencyOn(
  name: string,
  uses: readonly ExternalUse[],
  root: string,
  warnings: Diagnostic[],
): Dependency | undefined {
  const copies = uses.flatMap((use) => use.installed ?? []);
  const installed = chooseCopy(copies, findInstalled(name, root));
  const project = readPackage(root)?.manifest;
  const declared = { ...project?.devDependencies, ...project?.dependencies }[name];
  const warn = (reason: string, hint: string): void =>
    void warnings.push(projectMessages.externalPackage({ name, reason, hint }));

  if (FROM_THIS_DISK.test(declared ?? '') || (installed && !isInstalled(installed.folder))) {
    warn(
      'is a local package, so dist/package.json cannot list it',
      'bundle it, or copy it to dist/node_modules',
    );
    return undefined;
  }
  const spec =
    installed && !FROM_ELSEWHERE.test(declared ?? '') ? exactSpec(name, installed) : declared;
  if (spec === undefined) {
    if (uses.some((use) => use.isByOwnCode)) {
      warn(
        'is not installed, so dist/package.json does not list it',
        'install it, and build again',
      );
    }
    return undefined;
  }

  const versions = [...new Set(copies.map(({ manifest }) => manifest.version))].sort();
  if (versions.length > 1) {
    warn(
      `is installed in versions ${versions.join(' and ')}, but dist/package.json lists only ${spec}`,
      'use one version',
    );
  }
  if (!uses.some((use) => use.isListed)) {
    const hint =
      'run npm install in dist wherever it is deployed; name it in build.external to silence this warning';
    warn('has native code, so it is left out of the bundle and listed in dist/package.json', hint);
  }
  return { name, spec, installed, isOptional: uses.every((use) => use.isOptional) };
}

/** The project's own, or else the newest. */
function chooseCopy(copies: readonly Package[], own: Package | undefined): Package | undefined {
  const versionOf = ({ manifest }: Package): string => manifest.version ?? '';
  return (
    copies.find(({ folder }) => folder === own?.folder) ??
    copies.toSorted((a, b) => versionOf(b).localeCompare(versionOf(a), 'en', { numeric: true }))[0]
  );
}

function exactSpec(name: string, { manifest }: Package): string | undefined {
  return manifest.name === name ? manifest.version : `npm:${manifest.name}@${manifest.version}`;
}
