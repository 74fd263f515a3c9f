import { camelCase, capitalized, serviceName } from '../../../base/casing.js';
import type {
  Api,
  Composite,
  DeclaredError,
  Enum,
  NamedType,
  StringEnum,
  Rpc,
  Scheme,
  Service,
} from '../../idl/model.js';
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

/** The rpcs of one service, or those outside any, as the server has them. */
export interface GroupNames {
  /** The interface to implement. */
  readonly server: string;
  readonly routes: string;
}

const LOCALS = ['rt', 'json', 'reader', 'key', 'value', 'item'] as const;

/** Every name in the generated files. The IDL's own names are taken first, so they win. */
export class Names {
  readonly scope = new NameScope();
  /** What types.ts calls its import and its variables, which must not hide a name of the IDL. */
  readonly locals: Record<(typeof LOCALS)[number], string>;
  readonly validators: string;
  /** The start of the names of the client's types. */
  readonly project: string;
  readonly #declared = new Map<Declaration | DeclaredError, string>();
  readonly #groups = new Map<Service | undefined, GroupNames>();
  readonly #composites = new Map<Composite | NamedType, CompositeNames>();
  readonly #enums = new Map<Enum | StringEnum, EnumNames>();
  readonly #members = new Map<Rpc | Service | Scheme, string>();

  constructor(api: Api) {
    const { scope } = this;
    for (const declaration of [...api.errors, ...byNamingRight(api)]) {
      this.#declared.set(declaration, scope.take(declaration.name));
    }

    for (const composite of [...api.types, ...api.namedTypes]) {
      const type = this.of(composite);
      this.#composites.set(composite, {
        type,
        input: scope.take(`${type}Input`),
        read: scope.take(`read${capitalized(type)}`),
        write: scope.take(`write${capitalized(type)}`),
      });
    }
    for (const declaration of [...api.enums, ...api.stringEnums]) {
      const type = this.of(declaration);
      this.#enums.set(declaration, {
        type,
        nameType: scope.take(`${type}Name`),
        messages: scope.take(`${type}Messages`),
        read: scope.take(`read${capitalized(type)}`),
        readName: scope.take(`read${capitalized(type)}Name`),
      });
    }

    this.project = serviceName(api.name);
    this.#nameMembers(api);
    this.#nameGroups(api);

    const locals = LOCALS.map((local) => [local, scope.take(local)]);
    this.locals = Object.fromEntries(locals) as Names['locals'];
    this.validators = scope.take('Validators');
  }

  of(declaration: Declaration | DeclaredError): string {
    return found(this.#declared.get(declaration));
  }

  ofComposite(composite: Composite | NamedType): CompositeNames {
    return found(this.#composites.get(composite));
  }

  ofEnum(declaration: Enum | StringEnum): EnumNames {
    return found(this.#enums.get(declaration));
  }

  ofGroup(service: Service | undefined): GroupNames {
    return found(this.#groups.get(service));
  }

  /** An rpc's method, a service's property on the client, or a scheme's key in `auth`. */
  member(declaration: Rpc | Service | Scheme): string {
    return found(this.#members.get(declaration));
  }

  #nameMembers({ rpcs, services, schemes }: Api): void {
    const onClient = [...rpcs.filter((rpc) => !rpc.service), ...services];
    for (const siblings of [onClient, schemes, ...services.map((service) => service.rpcs)]) {
      // A client with a method `then` would be taken for a promise.
      const scope = new NameScope(['then', 'constructor']);
      for (const each of siblings) this.#members.set(each, scope.take(camelCase(each.name)));
    }
  }

  #nameGroups({ services }: Api): void {
    const scope = new NameScope();
    for (const service of services) {
      const name = serviceName(service.name);
      const routes = scope.take(`${camelCase(name)}Routes`);
      this.#groups.set(service, { server: scope.take(`${name}Server`), routes });
    }
    this.#groups.set(undefined, { server: scope.take(`${this.project}Server`), routes: 'routes' });
  }
}
