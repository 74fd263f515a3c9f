import type { Api, Composite, Constant, Enum } from '../idl/model.js';

export type Declaration = Constant | Enum | Composite;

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

/** The declarations in the order that they choose names: first those that `spell` leaves alone. */
export function byNamingRight(api: Api, spell = (name: string) => name): Declaration[] {
  const all = [...api.constants, ...api.enums, ...api.types];
  const isAsWritten = (declaration: Declaration): boolean =>
    !('isInline' in declaration && declaration.isInline) &&
    !declaration.name.includes('.') &&
    spell(declaration.name) === declaration.name;
  return [...all.filter(isAsWritten), ...all.filter((declaration) => !isAsWritten(declaration))];
}

export function found<Name>(name: Name | undefined): Name {
  if (name === undefined) throw new Error('the declaration is not part of this API');
  return name;
}
