// A schema as the set of schema objects that a value must fit, with `$ref` and `allOf` resolved.
import path from 'node:path';
import type { Document } from '../document/document.js';
import type { Node } from '../document/node.js';
import { checkLimit, MAX_ALTERNATIVES } from '../limits.js';
import {
  assertionsOf,
  impliedKinds,
  isMarkedNullable,
  KINDS,
  ownKeywordsAllowNull,
  statedKinds,
  type Kind,
} from './keywords.js';

const CHOICES = ['oneOf', 'anyOf'];
const MAX_DEPTH = 64;

export interface Schema {
  readonly roots: readonly Node[];
  /** The roots and all that they refer to or combine, outermost first. */
  readonly nodes: readonly Node[];
  /** Those among them that limit the value. */
  readonly parts: readonly Node[];
  /** The lists of `oneOf` and `anyOf` from which no member has been chosen yet. */
  readonly choices: readonly Node[];
  /** Equal for schemas that have the same parts and choices. */
  readonly key: string;
  /** What the parts allow. The choices may allow less. */
  readonly kinds: readonly Kind[];
  /** Whether no part names a type, so that the kinds are only those that its keywords are about. */
  readonly isImplied: boolean;
  readonly isNullable: boolean;
}

export class Schemas {
  /** Every schema object that has been read. */
  readonly seen = new Set<Node>();
  readonly #document: Document;
  readonly #names = new Map<Node, string>();
  readonly #byRoots = new Map<string, Schema>();
  readonly #nullables = new Map<Node, boolean>();
  readonly #leaves = new Map<Schema, readonly Schema[] | undefined>();
  #work = 0;

  constructor(document: Document) {
    this.#document = document;
    for (const [name, node] of document.components) this.#names.set(node, name);
  }

  /** The values that fit all of these. */
  of(roots: readonly Node[]): Schema {
    const key = idsOf(roots);
    const schema = this.#byRoots.get(key) ?? this.#combine(roots);
    this.#byRoots.set(key, schema);
    return schema;
  }

  nameOf(node: Node): string | undefined {
    return this.#names.get(node);
  }

  /** The named schema that it is the same as. Of a chain of aliases, that is the last. */
  namesake(schema: Schema): Node | undefined {
    const isSame = (node: Node): boolean =>
      this.#names.has(node) && this.of([node]).key === schema.key;
    return schema.nodes.findLast(isSame);
  }

  /** The discriminator of a schema that stands for the subtypes which include it, and lists none in a choice. */
  discriminatorOfParent(schema: Schema): Node | undefined {
    const holder = schema.nodes.find((node) => node.has('discriminator'));
    if (!holder || CHOICES.some((keyword) => holder.has(keyword))) return undefined;
    const parent = schema.choices.length === 0 ? this.namesake(schema) : undefined;
    if (!parent) return undefined;
    const isSubtype = (node: Node): boolean =>
      (node.items('allOf').length > 1 || node.has('properties')) &&
      node.items('allOf').some((part) => this.#document.follow(part) === parent);
    const discriminator = holder.get('discriminator');
    const isMapped = holder === parent && (discriminator?.entries('mapping').length ?? 0) > 1;
    return isMapped || [...this.#names.keys()].some(isSubtype) ? discriminator : undefined;
  }

  /** What the schema comes to with each member of its first choice. */
  alternatives({ roots, choices: [choice] }: Schema): Schema[] {
    const members = choice?.list ?? [];
    // `{ nullable: true }` as a member is how several generators write null in OpenAPI 3.0.
    const isNull = (member: Node): boolean =>
      isMarkedNullable(member) && this.of([member]).key === '';
    return members.filter((member) => !isNull(member)).map((member) => this.of([member, ...roots]));
  }

  /** The same through all choices, without those that hold no value but null. `undefined` if they are too many. */
  leaves(schema: Schema): readonly Schema[] | undefined {
    if (!this.#leaves.has(schema)) this.#leaves.set(schema, this.#expand(schema));
    return this.#leaves.get(schema);
  }

  kindsOf(schema: Schema): Kind[] {
    const leaves = this.leaves(schema) ?? [schema];
    return KINDS.filter((kind) => leaves.some(({ kinds }) => kinds.includes(kind)));
  }

  /** The one alternative of a choice between it and null, and otherwise the schema itself. */
  sole(schema: Schema): Schema {
    const [only, second] = this.leaves(schema) ?? [];
    return only && !second ? only : schema;
  }

  #expand(schema: Schema): Schema[] | undefined {
    const leaves: Schema[] = [];
    const pending = [schema];
    for (let steps = 0, next = pending.pop(); next; next = pending.pop()) {
      if (++steps > 2 * MAX_ALTERNATIVES || next.roots.length > schema.roots.length + MAX_DEPTH) {
        return undefined;
      }
      if (next.kinds.length === 0) continue;
      if (next.choices.length === 0) leaves.push(next);
      else for (const each of this.alternatives(next).reverse()) pending.push(each);
    }
    return leaves.length > MAX_ALTERNATIVES ? undefined : leaves;
  }

  #combine(roots: readonly Node[]): Schema {
    const nodes = this.#gather(roots);
    const all = [...nodes];
    this.#spend(all);
    const choices = all
      .flatMap((node) => CHOICES.flatMap((keyword) => node.get(keyword) ?? []))
      .filter((choice) => choice.list?.length && !this.#isDecided(choice, nodes));
    const parts = withoutRepeatedTypes(all.filter((node) => assertionsOf(node).length > 0));
    const stated = parts.map(statedKinds).filter((kinds) => kinds !== undefined);
    const implied = stated.length === 0 && choices.length === 0 ? parts.flatMap(impliedKinds) : [];
    const isImplied = implied.length > 0;
    const limits = isImplied ? [implied] : stated;
    const kinds = KINDS.filter((kind) => limits.every((allowed) => allowed.includes(kind)));
    const isNullable = isImplied
      ? all.some(isMarkedNullable)
      : roots.every((root) => this.#allowsNull(root, 0));
    const key = idsOf([...parts, ...choices].sort((a, b) => a.id - b.id));
    return { roots, nodes: all, parts, choices, key, kinds, isImplied, isNullable };
  }

  /** Each combination copies the properties of its parts, so a small document could come to a huge IDL. */
  #spend(nodes: readonly Node[]): void {
    const [first] = nodes;
    if (!first) return;
    for (const node of nodes) this.#work += 1 + (node.get('properties')?.members?.size ?? 0);
    checkLimit('the number of schemas that one schema combines', nodes.length, first);
    checkLimit(
      'the number of schemas and properties, with allOf, oneOf and anyOf expanded',
      this.#work,
      first,
    );
  }

  #gather(roots: readonly Node[]): Set<Node> {
    const nodes = new Set<Node>();
    const pending = roots.toReversed();
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (nodes.has(node)) continue;
      nodes.add(node);
      this.seen.add(node);
      for (const inner of this.#combinedBy(node).reverse()) pending.push(inner);
    }
    return nodes;
  }

  #combinedBy(node: Node): Node[] {
    const target = this.#target(node);
    return [...(target ? [target] : []), ...node.items('allOf')];
  }

  #target(node: Node): Node | undefined {
    if (node.text('$recursiveRef') === '#') return recursiveAnchorOf(node);
    const target = node.has('$ref') && this.#document.follow(node) && this.#document.target(node);
    if (!target) return undefined;
    const name = this.#names.get(target) ?? nameByPlace(target);
    if (name !== undefined) this.#names.set(target, name);
    return target;
  }

  /** A subtype that includes its parent has chosen itself among the parent's members. */
  #isDecided(choice: Node, nodes: ReadonlySet<Node>): boolean {
    const holder = choice.place.parent;
    return (choice.list ?? []).some((member) => {
      if (nodes.has(member)) return true;
      const target = this.#target(member);
      return !!target && !!holder && nodes.has(target) && this.#gather([target]).has(holder);
    });
  }

  #allowsNull(node: Node, depth: number): boolean {
    const isBareMark = (part: Node): boolean =>
      isMarkedNullable(part) && !part.has('$ref') && assertionsOf(part).length === 0;
    if (isMarkedNullable(node) || node.items('allOf').some(isBareMark)) return true;
    if (!ownKeywordsAllowNull(node)) return false;
    const known = this.#nullables.get(node);
    if (known !== undefined || depth > 10 * MAX_DEPTH) return known ?? true;
    this.#nullables.set(node, false);
    const allows = (inner: Node): boolean => this.#allowsNull(inner, depth + 1);
    const isChosen = (member: Node): boolean =>
      allows(member) && (isMarkedNullable(member) || !isOnlyImplied(this.#document.follow(member)));
    const choices = CHOICES.map((keyword) => node.items(keyword)).filter(
      ({ length }) => length > 0,
    );
    const result =
      this.#combinedBy(node).every(allows) && choices.every((members) => members.some(isChosen));
    this.#nullables.set(node, result);
    return result;
  }
}

function idsOf(nodes: readonly Node[]): string {
  return nodes.length === 1 ? String(nodes[0]?.id) : nodes.map(({ id }) => id).join();
}

function isOnlyImplied(node: Node | undefined): boolean {
  return !!node && !statedKinds(node) && !isMarkedNullable(node) && impliedKinds(node).length > 0;
}

/** `{ type: object, allOf: [Pet] }` is just a Pet. */
function withoutRepeatedTypes(parts: readonly Node[]): Node[] {
  const kept = [...parts];
  for (const part of parts) {
    const allowed = assertionsOf(part).join() === 'type' ? statedKinds(part) : undefined;
    const saysAsMuch = (other: Node): boolean =>
      other !== part && (statedKinds(other)?.every((kind) => allowed?.includes(kind)) ?? false);
    if (allowed && kept.some(saysAsMuch)) kept.splice(kept.indexOf(part), 1);
  }
  return kept;
}

function recursiveAnchorOf(node: Node): Node | undefined {
  const { parent } = node.place;
  return !parent || parent.flag('$recursiveAnchor') ? parent : recursiveAnchorOf(parent);
}

/** A whole file is named after itself, and a definition after its key. */
function nameByPlace({ place: { parent, key, file } }: Node): string | undefined {
  if (!parent) return path.parse(file.path).name;
  const isDefinition =
    !parent.place.parent || /^(schemas|definitions|\$defs)$/.test(parent.place.key);
  return isDefinition ? key : undefined;
}

/** The outermost value of a keyword that only describes. */
export function noteOf({ nodes }: Schema, keyword: string): Node | undefined {
  return nodes.find((node) => node.has(keyword))?.get(keyword);
}

export function numbersOf({ parts }: Schema, keyword: string): number[] {
  return parts.flatMap((part) => part.number(keyword) ?? []);
}

export function formatOf({ parts }: Schema): string | undefined {
  if (parts.some((part) => part.text('contentEncoding') === 'base64')) return 'byte';
  return parts.map((part) => part.text('format')).find(Boolean);
}

/** The schema of a list's items. */
export function itemsOf({ parts }: Schema): Node[] {
  return parts.flatMap((part) => part.get('items') ?? []).filter((items) => !items.list);
}

/** The kinds that need a member each. A float holds integers too. */
export function memberKinds({ kinds }: Schema): Kind[] {
  return KINDS.filter(
    (kind) => kinds.includes(kind) && (kind !== 'integer' || !kinds.includes('number')),
  );
}
