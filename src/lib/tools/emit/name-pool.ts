/** Gives out names that are unique in one scope. One that is taken gains the suffix. */
export class NamePool {
  readonly #suffix: string;
  readonly #taken: Set<string>;

  constructor(suffix: string, reserved: Iterable<string> = []) {
    this.#suffix = suffix;
    this.#taken = new Set(reserved);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  take(wanted: string): string {
    let name = wanted.replace(/[^\w$]/g, '_').replace(/^(?=\d|$)/, '_');
    while (this.#taken.has(name)) name += this.#suffix;
    this.#taken.add(name);
    return name;
  }
}
