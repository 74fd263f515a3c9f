import type { DescribedKey } from './described-key.js';
import { formatKey, type Path } from './keys.js';

/** A key that code binds. It is plain data, since another copy of this package may read it. */
export interface BoundKey {
  readonly path: Path;
  readonly isSecret: boolean;
  /** The default that it got from its binding, if that can be written as text. */
  readonly fallback?: string | undefined;
}

/** What an app asks of its configuration, recorded for `gs check` and `gs conf --app`. */
export class Usage {
  readonly reads = new Set<string>();
  readonly bound = new Map<string, BoundKey>();
  readonly described: DescribedKey[] = [];

  /** `spelling` is where a variable put the value, if that is another key. */
  read(path: Path, spelling: Path = path): void {
    this.reads.add(formatKey(path)).add(formatKey(spelling));
  }

  bind({ path, isSecret, fallback }: BoundKey): void {
    const key = formatKey(path);
    const known = this.bound.get(key);
    this.reads.add(key);
    this.bound.set(key, {
      path,
      isSecret: isSecret || !!known?.isSecret,
      fallback: known?.fallback ?? fallback,
    });
  }
}
