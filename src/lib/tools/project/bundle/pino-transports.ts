// A pino transport runs in a worker, which pino and its target must be loadable from. pino asks a
// bundler for those files through a global: https://getpino.io/#/docs/bundling
import path from 'node:path';
import { projectMessages } from '../../../base/diagnostics/catalogue/project.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import type { Package } from '../../ts-program/package-json.js';
import type { Entries } from './entries.js';
import type { Externals } from './externals.js';
import type { TransportTarget } from './own-sources.js';
import { findInstalled, packageNameOf } from './packages.js';

const BUILT_IN_TARGET = 'pino/file';

export class PinoTransports {
  readonly warnings: Diagnostic[] = [];
  /** The bundle for each name that pino looks up. */
  readonly #bundleNames = new Map<string, string>();
  readonly #entries: Entries;
  readonly #externals: Externals;

  constructor(entries: Entries, externals: Externals) {
    this.#entries = entries;
    this.#externals = externals;
  }

  addWorkersOf({ folder }: Package): void {
    const threadStream = findInstalled('thread-stream', folder);
    if (!threadStream) return;
    this.#add('thread-stream-worker', path.join(threadStream.folder, 'lib', 'worker.js'));
    this.#add('pino-worker', path.join(folder, 'lib', 'worker.js'));
    this.#add(BUILT_IN_TARGET, path.join(folder, 'file.js'));
  }

  addTarget({ at, text, file }: TransportTarget): void {
    if (text === BUILT_IN_TARGET || this.#externals.has(packageNameOf(text ?? '') ?? '')) return;
    if (text !== undefined && file !== undefined) return this.#add(text, file);
    const hint =
      text === undefined
        ? 'write it as a string, or name its package in build.external in gs.json'
        : 'install it, and build again';
    this.warnings.push(projectMessages.notBundled({ what: "this transport's target", at, hint }));
  }

  /** One line of code that tells pino where the files are. */
  setupCode(): string {
    if (this.#bundleNames.size === 0) return '';
    const paths = [...this.#bundleNames]
      .map(
        ([key, name]) =>
          `${JSON.stringify(key)}: import.meta.dirname + ${JSON.stringify(`/${name}`)}`,
      )
      .sort();
    return `globalThis.__bundlerPathsOverrides = { ${paths.join(', ')} };`;
  }

  #add(key: string, file: string): void {
    this.#bundleNames.set(key, this.#entries.add(file, key.startsWith('.') ? undefined : key));
  }
}
