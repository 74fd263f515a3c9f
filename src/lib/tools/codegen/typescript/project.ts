import type { Api, Composite, Type } from '../../idl/model.js';
import { collectDeep, compositeIn, isBigint, leafOf, validatorsCalledBy } from '../../idl/types.js';
import { Names } from './names.js';

/** What all files of one run share: the model, its names, and what they use of the runtime. */
export class Project {
  readonly api: Api;
  readonly names: Names;
  readonly extension: string;
  readonly usedFromRuntime = new Set<string>();
  /** The custom validators that checking a type calls, at any depth. */
  readonly validatorsOf: (type: Composite) => ReadonlySet<string>;
  readonly #bigintsIn: (type: Composite) => ReadonlySet<true>;

  constructor(api: Api, extension: string) {
    this.api = api;
    this.names = new Names(api);
    this.extension = extension;
    this.validatorsOf = collectDeep(api.types, validatorsCalledBy);
    this.#bigintsIn = collectDeep(api.types, ({ fields }): true[] =>
      fields.some((field) => isBigint(leafOf(field.type))) ? [true] : [],
    );
  }

  /** Whether its JSON needs the slower parser that keeps 64 bits. */
  holdsBigint(type: Type): boolean {
    const composite = compositeIn(type);
    return composite ? this.#bigintsIn(composite).size > 0 : isBigint(leafOf(type));
  }
}
