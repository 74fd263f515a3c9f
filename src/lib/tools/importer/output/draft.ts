// The IDL before it is text. Declarations get their names last, once it is known which are needed.
import type { Node } from '../document/node.js';
import type { Loss } from '../findings.js';
import type { Side } from '../schemas/objects.js';

/** An operation or a declaration. An operation also has the losses of all that it uses. */
export interface Owner {
  readonly node: Node;
  readonly losses: Set<Loss>;
  readonly uses: Set<Declaration>;
}

export interface Container {
  readonly container: 'list' | 'set' | 'map';
  readonly item: TypeRef;
  readonly isItemNullable: boolean;
}

/** Text is the name of a built-in type. */
export type TypeRef = string | Declaration | Container;

/** Text is written in quotes, and `true` as the name alone. `undefined` is left out. */
export type Annotations = Readonly<Record<string, string | number | boolean | undefined>>;

/** One line of a declaration: a field, an embedding, or a member of an enum or a union. */
export interface Member {
  readonly node: Node;
  readonly doc?: string | undefined;
  readonly modifiers?: string;
  readonly type?: TypeRef;
  readonly name?: string | undefined;
  /** What follows `=`, as IDL. */
  readonly value?: string | undefined;
  readonly annotations?: Annotations;
}

export interface Declaration extends Owner {
  readonly keyword: 'type' | 'enum' | 'union' | 'error';
  /** The name that it should have, and later the one that it has. */
  name: string;
  /** The name to take if that one is taken. */
  otherName?: string | undefined;
  /** Whether the document gave it the name. Such names are given out first. */
  readonly isNamed?: boolean;
  /** That of its schema, which both halves of a split type share. */
  readonly key?: string;
  /** Set if it is only for this side. */
  readonly side?: Side | undefined;
  doc?: string | undefined;
  base?: TypeRef | undefined;
  isBaseNullable?: boolean;
  annotations?: Annotations;
  /** For an exclusive union, whether one member takes in most values of another. */
  isCrowded?: boolean;
  members?: Member[];
}

export interface Outcome {
  readonly status: number;
  readonly type: TypeRef | undefined;
  readonly isNullable?: boolean;
  readonly isStream?: boolean;
}

export interface Rpc extends Owner {
  readonly name: string;
  readonly tag: string | undefined;
  readonly doc: string | undefined;
  readonly request: TypeRef | undefined;
  readonly outcomes: readonly Outcome[];
  readonly errors: readonly Declaration[];
  /** As IDL. */
  readonly auth: string | undefined;
  readonly annotations: Annotations;
}

export interface Scheme extends Owner {
  readonly name: string;
  readonly annotations: Annotations;
}

export function newOwner(node: Node): Owner {
  return { node, losses: new Set(), uses: new Set() };
}

/** Makes a declaration that `user` uses. */
export function declare(
  user: Owner,
  node: Node,
  parts: Omit<Declaration, keyof Owner>,
): Declaration {
  const declaration = { ...newOwner(node), ...parts };
  user.uses.add(declaration);
  return declaration;
}

/** The declarations that these use, at any depth. */
export function reachedBy(owners: readonly Owner[]): Set<Declaration> {
  const reached = new Set(owners.flatMap(({ uses }) => [...uses]));
  // The loop also visits what it adds.
  for (const { uses } of reached) for (const used of uses) reached.add(used);
  return reached;
}

export function isDeclaration(type: TypeRef | undefined): type is Declaration {
  return typeof type === 'object' && 'keyword' in type;
}
