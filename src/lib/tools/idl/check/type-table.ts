import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { pascalCase } from '../../../base/casing.js';
import { LIMITS } from '../limits.js';
import type { Composite, Field, Oneof, Struct, Type } from '../model.js';
import { locate } from '../syntax/tree.js';
import type { InstanceNode, OneofNode, StructNode, TypeNode, UnionNode } from '../syntax/tree.js';
import { ANY, BOOL, FLOAT, INT, STRING, typeName, typeOfComposite } from '../types.js';
import { UNDESCRIBED } from './descriptions.js';
import type { NamedTypes } from './named-types.js';
import { BUILT_IN_TYPES, describeSymbol, UniqueNames, type Scope } from './scope.js';

const SCALARS = new Map<string, Type>([
  ['bool', BOOL],
  ['int', INT],
  ['float', FLOAT],
  ['string', STRING],
  ['bytes', { kind: 'bytes' }],
  ['binary', { kind: 'bytes' }],
  ['any', ANY],
]);

/** A project's own type of one of these names wins, since it may be older than the built-in. */
export const LATER_TYPES = new Map<string, Type>([
  ['file', { kind: 'file' }],
  ['date', { kind: 'date' }],
  ['datetime', { kind: 'datetime', isText: false }],
]);

/** What people write when they come from other languages. */
const FOREIGN_TYPES: [RegExp, string][] = [
  [/^(u?int\d*|long|integer)$/, 'write int, with go.type="int32" or similar to set its size'],
  [/^(float\d+|double|number)$/, "did you mean 'float'?"],
  [/^boolean$/, "did you mean 'bool'?"],
  [/^(time|date_?time|timestamp|instant)$/i, "did you mean 'datetime'?"],
  [/^void$/, 'for no request or no response, leave the type out'],
  [/^stream$/, 'only the response of an rpc can be a stream'],
];

const MAX_INLINE_NAME = 80;

/** Type parameters and their arguments. `undefined` is a type that failed or is not known yet. */
export type Bindings = ReadonlyMap<string, Type | undefined>;
export const NO_BINDINGS: Bindings = new Map();

/** A struct or oneof whose fields are still to be filled in from its node. */
export interface Shell {
  readonly composite: Composite & { readonly fields: Field[] };
  readonly node: StructNode | InstanceNode | OneofNode | UnionNode;
  readonly bindings: Bindings;
}

/**
 * Resolves written types to the model's. Each struct and oneof starts as an empty shell, so types
 * can name each other in any order. `undefined` means that the cause has been reported.
 */
export class TypeTable {
  /** Declared types in the order written, then inline instances as they are met. */
  readonly shells = new Map<Composite, Shell>();
  /** Shells to fill. Taking the last first reaches the limit of an endless generic soonest. */
  readonly pending: Shell[] = [];
  /** Each generic with unknown arguments, so that one that is never used is checked too. */
  readonly templates: Shell[] = [];
  readonly #scope: Scope;
  readonly #byKey = new Map<string, Composite>();
  readonly #keys = new Map<Composite, string>();
  readonly #depths = new Map<Composite, number>();
  readonly #named: NamedTypes;
  readonly #endless = new Set<StructNode>();

  constructor(scope: Scope, named: NamedTypes) {
    this.#scope = scope;
    this.#named = named;
    for (const node of scope.symbols.values()) {
      if (node.kind === 'const' || node.kind === 'enum' || node.kind === 'error') continue;
      if (named.has(node.name.text)) continue;
      if (node.kind === 'struct' && node.parameters.length > 0) this.#addTemplate(node);
      else this.#add(node.name.text, this.#shell(node, NO_BINDINGS));
    }
    this.pending.reverse();
  }

  resolve(node: TypeNode, bindings: Bindings): Type | undefined {
    const type = this.#resolveName(node, bindings);
    if (!type || !node.question || type.kind === 'nullable') return type;
    return { kind: 'nullable', item: type };
  }

  /** A struct that has no name in the IDL. Its fields are filled in from `node.body`. */
  addMade(
    node: StructNode,
    name: string,
    madeFor: Struct['madeFor'],
  ): Struct & { fields: Field[] } {
    const { location } = this.#scope.declared(node.name, node);
    const struct = {
      kind: 'struct' as const,
      name,
      location,
      doc: '',
      isInline: true,
      madeFor,
      fields: [],
      rule: undefined,
      isClosed: false,
      ...UNDESCRIBED,
    };
    this.#add(`${madeFor} ${this.shells.size}`, { composite: struct, node, bindings: NO_BINDINGS });
    return struct;
  }

  /** The generic that `node` names, with its arguments, without making an inline instance. */
  application(node: TypeNode, bindings: Bindings): Omit<Shell, 'composite'> | undefined {
    const generic = this.#genericNamed(node, bindings);
    if (!generic) return undefined;
    const types = node.arguments.map((argument) => this.resolve(argument, bindings));
    const isValid = this.#takes(node, generic.parameters.length);
    const pairs = generic.parameters.map(
      (parameter, index) => [parameter.text, isValid ? types[index] : undefined] as const,
    );
    return { node: generic, bindings: new Map(pairs) };
  }

  #genericNamed({ name }: TypeNode, bindings: Bindings): StructNode | undefined {
    const symbol = bindings.has(name.text) ? undefined : this.#scope.symbols.get(name.text);
    return symbol?.kind === 'struct' && symbol.parameters.length > 0 ? symbol : undefined;
  }

  #resolveName(node: TypeNode, bindings: Bindings): Type | undefined {
    const application = this.application(node, bindings);
    if (application) {
      return this.#instantiate(node, application.node as StructNode, application.bindings);
    }

    const name = node.name.text;
    const [first, second] = node.arguments.map((argument) => this.resolve(argument, bindings));
    if (name === 'list') {
      return this.#takes(node, 1) && first ? { kind: 'list', item: first } : undefined;
    }
    const isSet = name === 'set' && !bindings.has(name) && !this.#isOwnType(name);
    if (isSet) {
      return this.#takes(node, 1) && first ? { kind: 'list', item: first, isSet } : undefined;
    }
    if (name === 'map') return this.#takes(node, 2) ? this.#map(node, first, second) : undefined;
    const type = bindings.has(name) ? bindings.get(name) : this.#plainType(node, bindings);
    return type && this.#takes(node, 0) ? type : undefined;
  }

  #isOwnType(name: string): boolean {
    const kind = this.#scope.symbols.get(name)?.kind;
    return kind !== undefined && kind !== 'const';
  }

  #plainType(node: TypeNode, bindings: Bindings): Type | undefined {
    const scope = this.#scope;
    const name = node.name.text;
    const declaration = scope.enums.get(name);
    if (declaration) return { kind: 'enum', declaration, asString: false };
    const texts = scope.stringEnums.get(name);
    if (texts) return { kind: 'stringEnum', declaration: texts };
    if (this.#named.has(name)) {
      return this.#named.typeOf(node, (base) => this.resolve(base, NO_BINDINGS));
    }
    const composite = this.#byKey.get(name);
    if (composite) return typeOfComposite(composite);
    if (SCALARS.has(name) || scope.isLost(name)) return SCALARS.get(name);
    if (LATER_TYPES.has(name)) return LATER_TYPES.get(name);

    const at = locate(node.name);
    const symbol = scope.symbols.get(name);
    if (symbol) {
      const found = describeSymbol(symbol);
      return scope.report(idlMessages.wrongKind({ expected: 'a type', found, at }));
    }
    const hint =
      FOREIGN_TYPES.find(([pattern]) => pattern.test(name))?.[1] ??
      scope.suggest(name, () => [
        ...BUILT_IN_TYPES,
        ...LATER_TYPES.keys(),
        ...bindings.keys(),
        ...scope.symbols.keys(),
      ]);
    return scope.report(idlMessages.unknownName({ what: 'type', name, at, hint }));
  }

  #map(node: TypeNode, key: Type | undefined, item: Type | undefined): Type | undefined {
    if (!key?.named && (key?.kind === 'string' || key?.kind === 'int')) {
      return item && { kind: 'map', key: key.kind, item };
    }
    if (!key) return undefined;
    const at = locate(node.arguments[0] ?? node);
    const found = typeName(key);
    return this.#scope.report(
      idlMessages.wrongValue({ what: "a map's key", expected: 'string or int', found, at }),
    );
  }

  #takes(node: TypeNode, expected: number): boolean {
    const given = node.arguments.length;
    if (given === expected) return true;
    const name = node.name.text;
    this.#scope.report(idlMessages.typeArguments({ name, expected, given, at: locate(node) }));
    return false;
  }

  #instantiate(use: TypeNode, generic: StructNode, bindings: Bindings): Type | undefined {
    const types = [...bindings.values()].filter((type) => type !== undefined);
    if (types.length < bindings.size || this.#endless.has(generic)) return undefined;
    const key = `${generic.name.text}<${types.map((type) => this.#keyOf(type)).join()}>`;
    const known = this.#byKey.get(key);
    if (known) return typeOfComposite(known);

    const depth = 1 + Math.max(...types.map((type) => this.#depthOf(type)));
    const excess = this.#excess(depth);
    if (excess) {
      this.#endless.add(generic);
      const hint = 'a generic type cannot contain itself with ever larger arguments';
      return this.#scope.report(idlMessages.overLimit({ ...excess, at: locate(use), hint }));
    }

    const name = `${generic.name.text}Of${types.map(nameInInstance).join('And')}`;
    const shell = this.#shell(generic, bindings, name.slice(0, MAX_INLINE_NAME));
    this.#add(key, shell);
    this.#depths.set(shell.composite, depth);
    return typeOfComposite(shell.composite);
  }

  #excess(depth: number): { what: string; limit: number } | undefined {
    if (depth > LIMITS.typeNesting) {
      return { what: 'the nesting of this type', limit: LIMITS.typeNesting };
    }
    const isFull = this.#depths.size >= LIMITS.inlineInstances;
    return isFull
      ? { what: 'the number of generic type instances', limit: LIMITS.inlineInstances }
      : undefined;
  }

  #keyOf(type: Type): string {
    if (type.kind === 'struct') return this.#keys.get(type.declaration) ?? '';
    if (type.named || !('item' in type)) return typeName(type);
    const shape = type.kind === 'list' && type.isSet ? 'set' : type.kind;
    return `${type.kind === 'map' ? type.key : shape}(${this.#keyOf(type.item)})`;
  }

  #depthOf(type: Type): number {
    if ('item' in type) return 1 + this.#depthOf(type.item);
    return type.kind === 'struct' ? (this.#depths.get(type.declaration) ?? 0) : 0;
  }

  #shell(node: Shell['node'], bindings: Bindings, inlineName?: string): Shell {
    const declared = this.#scope.declared(node.name, node);
    if (node.kind === 'oneof') {
      const tag = tagOf(node);
      return { composite: { ...declared, kind: 'oneof', tag, fields: [] }, node, bindings };
    }
    if (node.kind === 'union') {
      const union = {
        kind: 'union' as const,
        tag: undefined,
        isExclusive: false,
        members: [],
        fields: [],
      };
      return { composite: { ...declared, ...UNDESCRIBED, ...union }, node, bindings };
    }
    const struct: Omit<Struct, 'fields'> = {
      ...declared,
      ...UNDESCRIBED,
      rule: undefined,
      isClosed: false,
      kind: 'struct',
      name: inlineName ?? declared.name,
      isInline: inlineName !== undefined,
      madeFor: undefined,
    };
    return { composite: { ...struct, fields: [] }, node, bindings };
  }

  #add(key: string, shell: Shell): void {
    this.#byKey.set(key, shell.composite);
    this.#keys.set(shell.composite, `#${this.#keys.size}`);
    this.shells.set(shell.composite, shell);
    this.pending.push(shell);
  }

  #addTemplate(node: StructNode): void {
    const names = new UniqueNames(this.#scope, 'type parameter');
    for (const parameter of node.parameters) {
      if (this.#scope.isUsableName(parameter)) names.add(parameter.text, parameter);
    }
    const unknown = new Map(node.parameters.map((parameter) => [parameter.text, undefined]));
    this.templates.push(this.#shell(node, unknown));
  }
}

/** The first member says which kind of oneof it is. */
export function tagOf(node: OneofNode): Oneof['tag'] {
  return node.body.members[0]?.name ? 'field_type' : 'FieldType';
}

export function nameInInstance(type: Type): string {
  if (type.named) return pascalCase(type.named.name);
  if (type.kind === 'list' && type.isSet) return `${nameInInstance(type.item)}Set`;
  if (type.kind === 'nullable') return `Optional${nameInInstance(type.item)}`;
  if ('item' in type) return nameInInstance(type.item) + pascalCase(type.kind);
  return pascalCase(typeName(type));
}
