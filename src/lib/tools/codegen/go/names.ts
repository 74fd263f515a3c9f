import { camelCase, capitalized, pascalCase, serviceName } from '../../../base/casing.js';
import type { Api, Composite, DeclaredError, Enum, EnumMember, Field } from '../../idl/model.js';
import type { Oneof, Response, Rpc, Scheme, Service, Struct } from '../../idl/model.js';
import type { NamedType, StringEnum, StringEnumMember, Union } from '../../idl/model.js';
import { NamePool } from '../../emit/name-pool.js';
import { byNamingRight, found, type Declaration } from '../declarations.js';

const OBJECT_METHODS = ['Validate', 'MarshalJSON', 'UnmarshalJSON'];
const ERROR_MEMBERS = ['Error', 'Unwrap', 'Status', 'Detail'];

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

export interface UnionTagNames {
  readonly type: string;
  readonly field: string;
  /** The constant for each tag. */
  readonly constants: ReadonlyMap<string, string>;
}

export interface EnumNames {
  readonly oneOf: string;
  readonly parse: string;
  /** The variable that holds its members. */
  readonly table: string;
}

export interface RpcNames {
  readonly endpoint: string;
  /** The struct that it returns, if it has several statuses. */
  readonly result: string;
}

export interface ServiceNames {
  readonly server: string;
  readonly init: string;
  readonly create: string;
  readonly client: string;
  /** Its field in the project's client. */
  readonly field: string;
}

export interface SchemeNames {
  readonly variable: string;
  /** The type parameter of a service that takes it. */
  readonly principal: string;
  readonly principalOf: string;
  readonly authenticator: string;
  readonly credential: string;
  readonly credentialFunc: string;
}

type Named = Declaration | DeclaredError | EnumMember | StringEnumMember | Rpc;

/**
 * Every name in the package. The IDL's own are taken first, then those derived from them, and the
 * support code's last. All of the IDL's are exported, so none can meet a keyword or a local name.
 */
export class Names {
  readonly server: string;
  readonly #scope: NamePool;
  readonly #names = new Map<Named, string>();
  readonly #composites = new Map<Composite, CompositeNames>();
  readonly #enums = new Map<Enum | StringEnum, EnumNames>();
  readonly #helpers = new Map<NamedType | Union, string>();
  readonly #unionTags = new Map<Union, UnionTagNames>();
  readonly #rpcs = new Map<Rpc, RpcNames>();
  readonly #payloads = new Map<Response, string>();
  readonly #services = new Map<Service, ServiceNames>();
  readonly #schemes = new Map<Scheme, SchemeNames>();
  readonly #errorKinds = new Map<DeclaredError, string>();
  readonly #validators = new Map<string, string>();
  readonly #fixed = new Map<string, string>();

  readonly #claimed: Set<string>;

  /** `usersOwn` is what other files of the package declare. */
  constructor(api: Api, supportNames: readonly string[], usersOwn: Iterable<string>) {
    this.#claimed = new Set(usersOwn);
    const supportExports = supportNames.filter((name) => name === exported(name));
    const supportLocals = supportNames.filter((name) => name !== exported(name));
    const scope = (this.#scope = new NamePool('_', supportLocals));
    this.#nameDeclarations(api);
    for (const declaration of [...api.enums, ...api.stringEnums]) this.#nameEnum(declaration);
    for (const composite of api.types) this.#nameComposite(composite);
    for (const named of api.namedTypes) {
      if (named.rule) this.#helpers.set(named, scope.take(`check${this.of(named)}`));
    }
    const validators = new NamePool('_');
    for (const { name } of api.validators) {
      this.#validators.set(name, validators.take(memberName(name)));
    }

    for (const name of ownTypesOf(api)) if (!scope.has(name)) scope.take(name);
    for (const name of [...OWN_EXPORTS, ...supportExports]) this.#fixed.set(name, scope.take(name));
    const clientMembers = new NamePool('_', STANDARD_METHODS);
    const outside = api.rpcs.filter((rpc) => !rpc.service);
    this.#nameRpcs(outside, clientMembers);
    for (const service of api.services) this.#nameService(service, clientMembers);
    for (const scheme of api.schemes) this.#nameScheme(scheme);
    this.server = scope.take(`${serviceName(api.name)}Server`);
  }

  of(declaration: Named): string {
    return found(this.#names.get(declaration));
  }

  ofComposite(composite: Composite): CompositeNames {
    return found(this.#composites.get(composite));
  }

  ofEnum(declaration: Enum | StringEnum): EnumNames {
    return found(this.#enums.get(declaration));
  }

  /** The function that checks a named type's rule, or the variable that holds a union's codec. */
  helper(declaration: NamedType | Union): string {
    return found(this.#helpers.get(declaration));
  }

  ofUnionTag(union: Union): UnionTagNames {
    return found(this.#unionTags.get(union));
  }

  field(composite: Composite, field: Field): string {
    return found(this.ofComposite(composite).fields.get(field));
  }

  tag(oneof: Oneof, field: Field): string {
    return found(this.ofComposite(oneof).tags.get(field));
  }

  ofRpc(rpc: Rpc): RpcNames {
    return found(this.#rpcs.get(rpc));
  }

  ofService(service: Service): ServiceNames {
    return found(this.#services.get(service));
  }

  ofScheme(scheme: Scheme): SchemeNames {
    return found(this.#schemes.get(scheme));
  }

  payload(response: Response): string {
    return found(this.#payloads.get(response));
  }

  errorKind(error: DeclaredError): string {
    return found(this.#errorKinds.get(error));
  }

  /** The field of `Validators` that holds a custom validator. */
  validator(name: string): string {
    return found(this.#validators.get(name));
  }

  /** What this package calls a name that every package has, such as `Client` or `Problem`. */
  fixed(name: string): string {
    return found(this.#fixed.get(name));
  }

  /** Takes a name or a `Type.Method` that nothing depends on, and returns whether it was free. */
  claim(name: string): boolean {
    if (this.#scope.has(name) || this.#claimed.has(name)) return false;
    this.#claimed.add(name);
    return true;
  }

  #nameDeclarations(api: Api): void {
    const declarations = byNamingRight(api, exported).filter((each) => !madeFor(each));
    const isAsWritten = ({ name }: DeclaredError): boolean => /^[A-Z]\w*$/.test(name);
    const respelt = api.errors.filter((error) => !isAsWritten(error));
    for (const declaration of [...api.errors.filter(isAsWritten), ...declarations, ...respelt]) {
      this.#names.set(declaration, this.#scope.take(exported(declaration.name)));
    }
    for (const error of api.errors) {
      const fields = problemFieldsOf(error);
      if (fields) this.#names.set(fields, this.of(error));
      this.#errorKinds.set(error, this.#scope.take(`${camelCase(error.name)}Kind`));
    }
    for (const wrapper of api.types.filter((type) => madeFor(type) === 'request')) {
      this.#names.set(wrapper, this.#scope.take(camelCase(wrapper.name)));
    }
  }

  #nameRpcs(rpcs: readonly Rpc[], methods: NamePool): void {
    const scope = this.#scope;
    for (const rpc of rpcs) {
      const stem = camelCase(rpc.fullName);
      const isVaried = rpc.responses.length > 1;
      this.#names.set(rpc, methods.take(memberName(rpc.name)));
      this.#rpcs.set(rpc, {
        endpoint: scope.take(`${stem}RPC`),
        result: isVaried ? scope.take(`${memberName(rpc.fullName)}Result`) : '',
      });
      for (const response of rpc.responses) {
        const status = isVaried ? response.status : '';
        this.#payloads.set(response, scope.take(`${stem}Payload${status}`));
      }
    }
  }

  #nameService(service: Service, clientMembers: NamePool): void {
    const scope = this.#scope;
    const name = memberName(service.name);
    this.#services.set(service, {
      server: scope.take(`${name}Server`),
      init: scope.take(`Init${name}Router`),
      create: scope.take(`New${name}Router`),
      client: scope.take(`${name}Client`),
      field: clientMembers.take(name),
    });
    this.#nameRpcs(service.rpcs, new NamePool('_', STANDARD_METHODS));
  }

  #nameScheme(scheme: Scheme): void {
    const scope = this.#scope;
    const name = memberName(scheme.name);
    this.#schemes.set(scheme, {
      variable: scope.take(`${camelCase(name)}Scheme`),
      principal: scope.take(`${name}Principal`),
      principalOf: scope.take(`PrincipalOf${name}`),
      authenticator: scope.take(`With${name}Authenticator`),
      credential: scope.take(`With${name}Credential`),
      credentialFunc: scope.take(`With${name}CredentialFunc`),
    });
  }

  #nameEnum(declaration: Enum | StringEnum): void {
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
    const reserved = madeFor(composite) === 'error' ? ERROR_MEMBERS : OBJECT_METHODS;
    const members = new NamePool('_', [...reserved, ...(isOneof ? ['FieldType'] : [])]);
    const tagType = isOneof ? scope.take(`${type}Type`) : '';
    const tagged = isOneof ? composite.fields : [];
    this.#composites.set(composite, {
      create: scope.take(`New${type}`),
      tagType,
      fields: new Map(composite.fields.map((f) => [f, members.take(memberName(f.name))])),
      tags: new Map(tagged.map((field) => [field, scope.take(`${tagType}_${field.name}`)])),
    });
    if (composite.kind === 'union') this.#nameUnion(composite, members);
  }

  #nameUnion(union: Union, members: NamePool): void {
    const scope = this.#scope;
    this.#helpers.set(union, scope.take(`${camelCase(this.of(union))}Union`));
    if (union.tag === undefined) return;
    const type = scope.take(`${this.of(union)}Tag`);
    const tags = union.members.flatMap((member) => member.tags);
    const constants = new Map(
      tags.map((tag) => [tag, scope.take(`${type}_${tag.replace(/\W/g, '_')}`)]),
    );
    this.#unionTags.set(union, { type, field: members.take('Tag'), constants });
  }
}

/** The fields of a problem, which Go puts in the error's own struct. */
export function problemFieldsOf({ type, problemType }: DeclaredError): Struct | undefined {
  return problemType !== undefined && type?.kind === 'struct' ? type.declaration : undefined;
}

function madeFor(declaration: Declaration): Struct['madeFor'] {
  return 'madeFor' in declaration ? declaration.madeFor : undefined;
}

/** The types that `go.type` may expect the user to declare in the package. */
function ownTypesOf({ types, namedTypes }: Api): string[] {
  const annotated = [...types.flatMap((type) => type.fields), ...namedTypes];
  return annotated.flatMap(({ goType }) => goType?.match(/(?<![\w.])[A-Z]\w*/g) ?? []);
}

function exported(name: string): string {
  return capitalized(name).replace(/^(?![A-Z])/, 'X');
}

function memberName(name: string): string {
  return exported(pascalCase(name));
}
