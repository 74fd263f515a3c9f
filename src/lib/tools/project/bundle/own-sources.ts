// What the bundler reads in place of the project's own files: code with decorator metadata, and with
// the paths of scripts changed to those of their bundles.
import type { Loader, OnLoadResult, Plugin, PluginBuild } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { projectMessages } from '../../../base/diagnostics/catalogue/project.js';
import type { Diagnostic, Location } from '../../../base/diagnostics/diagnostic.js';
import type { Precompiled } from '../../ts-program/emit-decorated.js';
import { isInstalled } from '../../ts-program/package-json.js';
import type { Entries } from './entries.js';
import type { FoundScripts } from './find-scripts.js';
import { isToolchain } from './packages.js';

/** Only a file with one of these is worth loading the compiler for. */
const MAY_NAME_SCRIPTS =
  /worker_threads|child_process|transport|__dirname|import\.meta\.(url|dirname|resolve)|require\.(resolve|main)/i;

export interface TransportTarget {
  readonly at: Location;
  /** Missing if it is computed. */
  readonly text: string | undefined;
  /** Missing if it cannot be found, or stays out of the bundle. */
  readonly file: string | undefined;
}

export class OwnSources {
  readonly diagnostics: Diagnostic[] = [];
  readonly transportTargets: TransportTarget[] = [];
  mentionsTransports = false;
  readonly #root: string;
  readonly #precompiled: Precompiled;
  readonly #entries: Entries;

  constructor(root: string, precompiled: Precompiled, entries: Entries) {
    this.#root = root;
    this.#precompiled = precompiled;
    this.#entries = entries;
  }

  readonly plugin: Plugin = {
    name: 'own-sources',
    setup: (bundler) => {
      bundler.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: 'file' }, ({ path: file }) =>
        isInstalled(file) || isToolchain(file) ? undefined : this.#load(file, bundler),
      );
    },
  };

  async #load(file: string, bundler: PluginBuild): Promise<OnLoadResult | undefined> {
    const compiled = this.#precompiled[file]?.code;
    const text = compiled ?? fs.readFileSync(file, 'utf8');
    const loader = compiled === undefined ? loaderOf(file) : 'jsx';
    if (!MAY_NAME_SCRIPTS.test(text)) return { contents: text, loader };

    const found = (await import('./find-scripts.js')).findScripts(file, text, this.#root);
    const resolve = async (specifier: string): Promise<string | undefined> => {
      const options = { kind: 'dynamic-import', resolveDir: path.dirname(file) } as const;
      const result = await bundler.resolve(specifier, options);
      return result.errors.length > 0 || result.external ? undefined : result.path;
    };
    this.mentionsTransports ||= /transport/i.test(text);
    for (const { at, text: target } of found.targets) {
      this.transportTargets.push({ at, text: target, file: target && (await resolve(target)) });
    }

    let contents = withMainChecksAnswered(text, found.mainChecks, isEntry(file, bundler));
    const rewritten: number[] = [];
    for (const { specifier, start, end, rewrite } of found.references.toReversed()) {
      const script = await resolve(specifier);
      if (script === undefined) continue;
      contents =
        contents.slice(0, start) + rewrite(this.#entries.add(script)) + contents.slice(end);
      rewritten.push(start);
    }
    this.#reportWorkers(found.workers, rewritten);
    return { contents, loader };
  }

  #reportWorkers(workers: FoundScripts['workers'], rewritten: readonly number[]): void {
    const isInside = (offset: number, { start, end }: (typeof workers)[number]): boolean =>
      offset >= start && offset < end;
    // A path may be kept in a variable before it is given to a worker.
    const hasSpare = rewritten.some((offset) => !workers.some((each) => isInside(offset, each)));
    for (const worker of workers) {
      const { at, isTypeScript } = worker;
      if (rewritten.some((offset) => isInside(offset, worker))) continue;
      const hint =
        "name an existing file, as in new URL('./worker.ts', import.meta.url) or join(__dirname, 'worker.ts')";
      if (isTypeScript) this.diagnostics.push(projectMessages.unbundledWorker({ at, hint }));
      else if (!hasSpare) {
        this.diagnostics.push(projectMessages.notBundled({ what: "this worker's file", at, hint }));
      }
    }
  }
}

function isEntry(file: string, { initialOptions: { entryPoints } }: PluginBuild): boolean {
  return Array.isArray(entryPoints) && entryPoints.some((entry) => entry === file);
}

/** A bundle is an ES module, which has no `require.main`. Every other character keeps its place. */
function withMainChecksAnswered(
  text: string,
  checks: FoundScripts['mainChecks'],
  isMain: boolean,
): string {
  let result = text;
  for (const { start, end, isNegated } of checks) {
    const answer = String(isMain !== isNegated);
    const blank = text.slice(start + answer.length, end).replace(/\S/g, ' ');
    result = result.slice(0, start) + answer + blank + result.slice(end);
  }
  return result;
}

function loaderOf(file: string): Loader {
  return path.extname(file).replace(/^\.[cm]?/, '') as Loader;
}
