import { camelCase, pascalCase } from '../../idl/casing.js';
import type { Api, Composite, Constant, Enum, Rpc } from '../../idl/model.js';

/** What cannot name a module's constant or type, in an ES module or once compiled to CommonJS. */
const RESERVED = new Set(
  `abstract any arguments as asserts await bigint boolean break case catch class const continue
  debugger declare default delete do else enum eval export exports extends false finally for
  function globalThis if implements import in infer instanceof interface intrinsic keyof let module
  namespace never new null number object package private protected public readonly require return
  static string super switch symbol this throw true try typeof undefined unique unknown var void
  while with yield Object __esModule __proto__`.split(/\s+/),
);

/** Gives out names that are unique in one scope. One that is taken gains a `$`. */
export class NameScope {
  readonly #taken: Set<string>;

  constructor(reserved: Iterable<string> = RESERVED) {
    this.#taken = new Set(reserved);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  take(wanted: string): string {
    let name = wanted.replace(/[^\w$]/g, '_').replace(/^(?=\d|$)/, '_');
    while (this.#taken.has(name)) name += '$';
    this.#taken.add(name);
    return name;
  }
}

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
  readonly #declared = new Map<Constant | Enum | Composite, string>();
  readonly #composites = new Map<Composite, CompositeNames>();
  readonly #enums = new Map<Enum, EnumNames>();
  readonly #methods = new Map<Rpc, string>();

  constructor(api: Api) {
    const { scope } = this;
    const all = [...api.constants, ...api.enums, ...api.types];
    const isAsWritten = (declaration: (typeof all)[number]): boolean =>
      !('isInline' in declaration && declaration.isInline) && !declaration.name.includes('.');
    for (const declaration of [...all.filter(isAsWritten), ...all.filter((d) => !isAsWritten(d))]) {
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
    const service = pascalCase(api.name)
      .replace(/\W/g, '')
      .replace(/^(?=\d|$)/, 'Api');
    this.server = `${service}Server`;
    this.client = `${service}Client`;
  }

  of(declaration: Constant | Enum | Composite): string {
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

function capitalized(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

function found<Name>(name: Name | undefined): Name {
  if (name === undefined) throw new Error('the declaration is not part of this API');
  return name;
}
