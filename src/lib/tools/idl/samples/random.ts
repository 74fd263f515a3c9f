import { createHash } from 'node:crypto';

/** Pseudo-random choices that depend on the seed alone. */
export class Random {
  readonly #seed: string;
  #bytes = Buffer.alloc(0);
  #blocks = 0;

  constructor(seed: string) {
    this.#seed = seed;
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    if (this.#bytes.length === 0) {
      this.#bytes = createHash('sha512').update(`${this.#blocks++} ${this.#seed}`).digest();
    }
    const value = this.#bytes.readUInt32LE();
    this.#bytes = this.#bytes.subarray(4);
    return value / 2 ** 32;
  }

  /** Both ends are included. */
  int(min: number, max: number): number {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  /** `items` must not be empty. */
  pick<Item>(items: readonly Item[]): Item {
    return items[this.int(0, items.length - 1)] as Item;
  }
}
