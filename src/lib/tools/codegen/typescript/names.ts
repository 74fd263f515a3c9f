import { camelCase, capitalized, serviceName } from '../../../base/casing.js';
import type { Api, Composite, Enum, Rpc } from '../../idl/model.js';
import { NameScope } from '../../emit/typescript-names.js';
import { byNamingRight, found, type Declaration } from '../declarations.js';

export interface CompositeNames {
  readonly type: string;
  readonly input: string;
  readonly read: string;
  readonly write: string;
}

export interface EnumNames {
  readonly type: string;
  /** The union of its members' names. */
  readonly nameType: string;
  readonly messages: string;
  readonly read: string;
  readonly readName: string;
}

const LOCALS = ['rt', 'json', 'reader', 'key', 'value', 'item'] as const;

/** Every name in the generated files. The IDL's own names are taken first, so they win. */
export class Names {
  readonly scope = new NameScope();
  /** What types.ts calls its import and its variables, which must not hide a name of the IDL. */
  readonly locals: Record<(typeof LOCALS)[number], string>;
  readonly validators: string;
  readonly server: string;
  readonly client: string;
  readonly #declared = new Map<Declaration, string>();
  readonly #composites = new Map<Composite, CompositeNames>();
  readonly #enums = new Map<Enum, EnumNames>();
  readonly #methods = new Map<Rpc, string>();

  constructor(api: Api) {
    const { scope } = this;
    for (const declaration of byNamingRight(api)) {
      this.#declared.set(declaration, scope.take(declaration.name));
    }

    for (const composite of api.types) {
      const type = this.of(composite);
      this.#composites.set(composite, {
        type,
        input: scope.take(`${type}Input`),
        read: scope.take(`read${capitalized(type)}`),
        write: scope.take(`write${capitalized(type)}`),
      });
    }
    for (const declaration of api.enums) {
      const type = this.of(declaration);
      this.#enums.set(declaration, {
        type,
        nameType: scope.take(`${type}Name`),
        messages: scope.take(`${type}Messages`),
        read: scope.take(`read${capitalized(type)}`),
        readName: scope.take(`read${capitalized(type)}Name`),
      });
    }

    // A client with a method `then` would be taken for a promise.
    const methods = new NameScope(['then', 'constructor']);
    for (const rpc of api.rpcs) this.#methods.set(rpc, methods.take(camelCase(rpc.name)));

    const locals = LOCALS.map((local) => [local, scope.take(local)]);
    this.locals = Object.fromEntries(locals) as Names['locals'];
    this.validators = scope.take('Validators');
    const service = serviceName(api.name);
    this.server = `${service}Server`;
    this.client = `${service}Client`;
  }

  of(declaration: Declaration): string {
    return found(this.#declared.get(declaration));
  }

  ofComposite(composite: Composite): CompositeNames {
    return found(this.#composites.get(composite));
  }

  ofEnum(declaration: Enum): EnumNames {
    return found(this.#enums.get(declaration));
  }

  method(rpc: Rpc): string {
    return found(this.#methods.get(rpc));
  }
}
