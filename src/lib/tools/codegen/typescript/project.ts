import type { Api, Composite, Type } from '../../idl/model.js';
import { compositeIn, isBigint, isComposite, leafOf } from '../../idl/types.js';
import { validatorsCalledBy } from '../../idl/analysis/expressions.js';
import { collectDeep } from '../../idl/analysis/reach.js';
import { Names } from './names.js';

/** What all files of one run share: the model, its names, and what they use of the runtime. */
export class Project {
  readonly api: Api;
  readonly names: Names;
  readonly extension: string;
  readonly usedFromRuntime = new Set<string>();
  /** The custom validators that checking a type calls, at any depth. */
  readonly validatorsOf: (type: Composite) => ReadonlySet<string>;
  readonly #differencesIn: (type: Composite) => ReadonlySet<true>;
  readonly #bigintsIn: (type: Composite) => ReadonlySet<true>;

  constructor(api: Api, extension: string) {
    this.api = api;
    this.names = new Names(api);
    this.extension = extension;
    this.validatorsOf = collectDeep(api.types, validatorsCalledBy);
    this.#differencesIn = collectDeep(api.types, ({ fields }): true[] =>
      fields.some(({ whenAbsent, type }) => whenAbsent !== 'refuse' || isWrittenWider(type))
        ? [true]
        : [],
    );
    this.#bigintsIn = collectDeep(api.types, ({ fields }): true[] =>
      fields.some((field) => isBigint(leafOf(field.type))) ? [true] : [],
    );
  }

  /** Whether what may be written for it has just the type of what is read. */
  isSameBothWays(type: Type): boolean {
    return isComposite(type)
      ? this.#differencesIn(type.declaration).size === 0
      : !isWrittenWider(type);
  }

  /** Whether its JSON needs the slower parser that keeps 64 bits. */
  holdsBigint(type: Type): boolean {
    const composite = compositeIn(type);
    return composite ? this.#bigintsIn(composite).size > 0 : isBigint(leafOf(type));
  }
}

/** What a struct, a oneof or a union holds is left to its own fields. */
function isWrittenWider(type: Type): boolean {
  switch (type.kind) {
    case 'int':
      return type.bigint;
    case 'date':
    case 'datetime':
    case 'file':
    case 'list':
    case 'map':
    case 'nullable':
      return true;
    case 'bool':
    case 'float':
    case 'string':
    case 'bytes':
    case 'any':
    case 'enum':
    case 'stringEnum':
    case 'struct':
    case 'oneof':
    case 'union':
      return false;
  }
}
