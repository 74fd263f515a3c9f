import { compareText } from '../../../base/compare-text.js';
import type { Api, Composite, Declared } from '../../idl/model.js';
import type { JsonObject } from './json.js';

/** Gives out the keys of one section of `components`. */
export class Names {
  readonly #taken = new Set<string>();

  take(wanted: string): string {
    const base = wanted.replace(/[^\w.-]/g, '_');
    let name = base;
    for (let count = 2; this.#taken.has(name); count++) name = `${base}${count}`;
    this.#taken.add(name);
    return name;
  }
}

/** Names the schemas under `components`, and builds each one once something refers to it. */
export class Components {
  readonly #keys = new Names();
  readonly #ownNames = new Map<Declared, string>();
  readonly #names = new Map<string, string>();
  readonly #builders = new Map<string, () => JsonObject>();

  /** The IDL's own names are taken first, so they win. */
  constructor(api: Api) {
    const isInline = (type: Composite): boolean => type.kind === 'struct' && type.isInline;
    const declared = api.types.filter((type) => !isInline(type));
    const inline = api.types.filter((type) => isInline(type) && !isMade(type));
    const scalars = [...api.enums, ...api.stringEnums, ...api.namedTypes];
    for (const declaration of [...scalars, ...declared, ...api.errors, ...inline]) {
      this.#ownNames.set(declaration, this.#keys.take(declaration.name));
    }
  }

  nameOf(declaration: Declared): string {
    return this.#ownNames.get(declaration) ?? declaration.name;
  }

  /** A name for a schema that the IDL does not name, the same each time for the same parts. */
  derive(...parts: string[]): string {
    const key = JSON.stringify(parts);
    const name = this.#names.get(key) ?? this.#keys.take(parts.join(''));
    this.#names.set(key, name);
    return name;
  }

  refer(name: string, build: () => JsonObject): { $ref: string } {
    if (!this.#builders.has(name)) this.#builders.set(name, build);
    return { $ref: `#/components/schemas/${name}` };
  }

  /** For a schema that does not depend on the IDL, which may have taken the name that it wants. */
  referToFixed(wanted: string, build: () => JsonObject): { $ref: string } {
    return this.refer(this.derive(wanted), build);
  }

  /** Building one may refer to more, which the loop then visits. So deep types need no recursion. */
  build(): JsonObject {
    const schemas: [string, JsonObject][] = [];
    for (const [name, build] of this.#builders) schemas.push([name, build()]);
    return Object.fromEntries(schemas.sort(([a], [b]) => compareText(a, b)));
  }
}

/** A struct that the compiler made for an error or a request has no schema of its own. */
export function isMade(type: Composite): boolean {
  return type.kind === 'struct' && type.madeFor !== undefined;
}
