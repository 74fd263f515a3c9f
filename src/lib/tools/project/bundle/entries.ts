import path from 'node:path';
import { NamePool } from '../../emit/name-pool.js';

/** The scripts that get a bundle each. It grows while they are bundled. */
export class Entries implements Iterable<[source: string, bundleName: string]> {
  readonly #bundleNames = new Map<string, string>();
  readonly #names = new NamePool('_');
  readonly #root: string;

  constructor(root: string) {
    this.#root = root;
  }

  /** Returns the name of its file in dist: `jobs_worker.js` for `src/jobs/worker.ts`. */
  add(source: string, wanted = this.#stemOf(source)): string {
    const name = this.#bundleNames.get(source) ?? `${this.#names.take(wanted.toLowerCase())}.js`;
    this.#bundleNames.set(source, name);
    return name;
  }

  /** From the whole path, since the order in which scripts are found varies. */
  #stemOf(source: string): string {
    return path.relative(this.#root, source).replace(/^(\.\.[\\/])+|^src[\\/]|\.\w+$/g, '');
  }

  [Symbol.iterator](): Iterator<[string, string]> {
    return this.#bundleNames.entries();
  }
}
