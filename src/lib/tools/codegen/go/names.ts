import { camelCase, capitalized, pascalCase, serviceName } from '../../../base/casing.js';
import type { Api, Composite, Enum, EnumMember, Field, Oneof, Rpc } from '../../idl/model.js';
import { NamePool } from '../../emit/name-pool.js';
import { byNamingRight, found, type Declaration } from '../declarations.js';

const OBJECT_METHODS = ['Validate', 'MarshalJSON', 'UnmarshalJSON'];

/** `go vet` demands the standard library's signature of a method with one of these names. */
const STANDARD_METHODS = `GobDecode GobEncode MarshalJSON MarshalXML ReadByte ReadRune UnmarshalJSON
  UnmarshalXML UnreadByte UnreadRune WriteByte`.split(/\s+/);

const OWN_EXPORTS = ['Client', 'NewClient', 'InitRouter', 'NewRouter', 'Validators'];

export interface CompositeNames {
  readonly create: string;
  /** The type of a oneof's tag. */
  readonly tagType: string;
  readonly fields: ReadonlyMap<Field, string>;
  /** The constant for each member of a oneof. */
  readonly tags: ReadonlyMap<Field, string>;
}

export interface EnumNames {
  readonly oneOf: string;
  readonly parse: string;
  /** The variable that holds its members. */
  readonly table: string;
}

/**
 * Every name in the package. The IDL's own are taken first, then those derived from them, and the
 * support code's last. All of the IDL's are exported, so none can meet a keyword or a local name.
 */
export class Names {
  readonly server: string;
  readonly #scope = new NamePool('_');
  readonly #names = new Map<Declaration | EnumMember | Rpc, string>();
  readonly #composites = new Map<Composite, CompositeNames>();
  readonly #enums = new Map<Enum, EnumNames>();
  readonly #endpoints = new Map<Rpc, string>();
  readonly #validators = new Map<string, string>();
  readonly #fixed = new Map<string, string>();

  constructor(api: Api, supportExports: readonly string[]) {
    const scope = this.#scope;
    for (const declaration of byNamingRight(api, exported)) {
      this.#names.set(declaration, scope.take(exported(declaration.name)));
    }
    for (const declaration of api.enums) this.#nameEnum(declaration);
    for (const composite of api.types) this.#nameComposite(composite);

    const methods = new NamePool('_', STANDARD_METHODS);
    for (const rpc of api.rpcs) {
      this.#names.set(rpc, methods.take(memberName(rpc.name)));
      this.#endpoints.set(rpc, scope.take(`${camelCase(rpc.name)}RPC`));
    }
    const validators = new NamePool('_');
    for (const { name } of api.validators) {
      this.#validators.set(name, validators.take(memberName(name)));
    }

    this.server = scope.take(`${serviceName(api.name)}Server`);
    for (const name of [...OWN_EXPORTS, ...supportExports]) this.#fixed.set(name, scope.take(name));
  }

  of(declaration: Declaration | EnumMember | Rpc): string {
    return found(this.#names.get(declaration));
  }

  ofComposite(composite: Composite): CompositeNames {
    return found(this.#composites.get(composite));
  }

  ofEnum(declaration: Enum): EnumNames {
    return found(this.#enums.get(declaration));
  }

  field(composite: Composite, field: Field): string {
    return found(this.ofComposite(composite).fields.get(field));
  }

  tag(oneof: Oneof, field: Field): string {
    return found(this.ofComposite(oneof).tags.get(field));
  }

  endpoint(rpc: Rpc): string {
    return found(this.#endpoints.get(rpc));
  }

  /** The field of `Validators` that holds a custom validator. */
  validator(name: string): string {
    return found(this.#validators.get(name));
  }

  /** What this package calls a name that every package has, such as `Client` or `Problem`. */
  fixed(name: string): string {
    return found(this.#fixed.get(name));
  }

  #nameEnum(declaration: Enum): void {
    const scope = this.#scope;
    const type = this.of(declaration);
    for (const member of declaration.members) {
      this.#names.set(member, scope.take(`${type}_${member.name}`));
    }
    this.#enums.set(declaration, {
      oneOf: scope.take(`OneOf${type}`),
      parse: scope.take(`Parse${type}`),
      table: scope.take(`${camelCase(type)}Table`),
    });
  }

  #nameComposite(composite: Composite): void {
    const scope = this.#scope;
    const type = this.of(composite);
    const isOneof = composite.kind === 'oneof';
    const members = new NamePool('_', [...OBJECT_METHODS, ...(isOneof ? ['FieldType'] : [])]);
    const tagType = isOneof ? scope.take(`${type}Type`) : '';
    const tagged = isOneof ? composite.fields : [];
    this.#composites.set(composite, {
      create: scope.take(`New${type}`),
      tagType,
      fields: new Map(composite.fields.map((f) => [f, members.take(memberName(f.name))])),
      tags: new Map(tagged.map((field) => [field, scope.take(`${tagType}_${field.name}`)])),
    });
  }
}

function exported(name: string): string {
  return capitalized(name).replace(/^(?![A-Z])/, 'X');
}

function memberName(name: string): string {
  return exported(pascalCase(name));
}
