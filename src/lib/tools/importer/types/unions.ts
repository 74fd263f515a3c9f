// `oneOf`, `anyOf`, and a list of types.
import type { Node } from '../document/node.js';
import { MAX_ALTERNATIVES } from '../limits.js';
import {
  isDeclaration,
  reachedBy,
  type Declaration,
  type Member,
  type TypeRef,
} from '../output/draft.js';
import { words } from '../output/names.js';
import { stringLiteral } from '../output/syntax.js';
import type { Kind } from '../schemas/keywords.js';
import { isHidden, shapeOf } from '../schemas/objects.js';
import { Overlap } from '../schemas/overlap.js';
import type { Schema } from '../schemas/schema.js';
import { allowedValues } from '../schemas/values.js';
import { ANY, placeOf, type Context, type Site, type Use } from './context.js';
import { mergedEnumOf } from './enums.js';
import { isWritableKey } from './fields.js';
import { isStruct } from './structs.js';

const OVERLAP =
  'this oneOf is imported as anyOf, so a value that matches several members is accepted';

interface Tagged {
  readonly key: string;
  readonly members: readonly { schema: Schema; tags: readonly string[] }[];
}

/** A field that no value passes. With `nullable`, null does. */
export function nothing(isNullable: boolean): Use {
  const message = isNullable ? 'must be null' : 'must be absent';
  return {
    type: 'any',
    annotations: { validate: 'false', message },
    commonName: isNullable ? 'Null' : 'Nothing',
  };
}

export function choiceOf(context: Context, schema: Schema, choice: Node, site: Site): Use {
  const { schemas } = context;
  const leaves = schemas.leaves(schema);
  if (!leaves) {
    context.lose(
      site,
      choice,
      `this schema has more than ${MAX_ALTERNATIVES} alternatives, so it is imported as the type any`,
    );
    return ANY;
  }
  const members = schemas
    .alternatives(schema)
    .filter((member) => schemas.leaves(member)?.length !== 0);
  const [first, second] = members;
  const tagged =
    second && (tagByValues(context, leaves, site) ?? tagByMapping(context, leaves, choice, site));
  const overlap = tagged ? 'none' : overlapOf(context, members, choice, site);
  const nullables = (choice.list ?? []).filter((member) => schemas.of([member]).isNullable);
  if (choice.place.key === 'oneOf' && nullables.length > 1) {
    context.lose(
      site,
      choice,
      'null is accepted, although it matches several members of this oneOf',
    );
  }
  if (!first) return nothing(schema.isNullable);
  if (!second) {
    const name = schemas.namesake(schema);
    return context.use(first, { ...site, name: (name && schemas.nameOf(name)) ?? site.name });
  }
  const merged = leaves.some((leaf) => leaf.key === '')
    ? ANY
    : mergedEnumOf(context, members, schema, site);
  if (merged && overlap !== 'none') context.lose(site, choice, OVERLAP);
  if (merged) return merged;

  const type = context.declare('union', schema, site, (union, inside) => {
    union.annotations = { tag: tagged?.key, exclusive: overlap !== 'none' || undefined };
    union.isCrowded = overlap === 'much';
    union.members = tagged
      ? tagged.members.map((member) => taggedMember(context, member, inside))
      : distinct(members.map((member, index) => untaggedMember(context, member, index, inside)));
    if (overlap !== 'none' && union.members.length < members.length) {
      context.lose(inside, choice, OVERLAP);
    }
  });
  return { type };
}

/** Whether a value may fit several members of a `oneOf`, and whether some member then has few values of its own. */
function overlapOf(
  context: Context,
  members: readonly Schema[],
  choice: Node,
  site: Site,
): 'none' | 'some' | 'much' {
  if (choice.place.key !== 'oneOf') return 'none';
  const overlap = new Overlap(context.schemas, site.side);
  if (!overlap.among(members)) return 'none';
  return overlap.leavesRoomForEach(members) ? 'some' : 'much';
}

/**
 * Makes an exclusive union an ordinary one where a server would reject what the author meant to
 * allow: if one member takes in most of another, or has been widened and so may do that.
 */
export function relaxUnions(
  context: Context,
  declarations: Iterable<Declaration>,
  inRequests: ReadonlySet<Declaration>,
): void {
  for (const union of declarations) {
    if (!union.annotations?.exclusive) continue;
    const isWidened = [union, ...reachedBy([union])].some(({ losses }) => losses.size > 0);
    if (!isWidened && !(union.isCrowded && inRequests.has(union))) continue;
    union.annotations = {};
    context.lose({ owner: union }, union.node.get('oneOf') ?? union.node, OVERLAP);
  }
}

/** A schema with several types. */
export function kindsUnionOf(
  context: Context,
  kinds: readonly Kind[],
  schema: Schema,
  site: Site,
): Use {
  const type = context.declare('union', schema, site, (union, inside) => {
    union.members = kinds.map((kind) => {
      const at = { ...inside, name: inside.name + words(kind) };
      const only = { ...schema, nodes: [], kinds: [kind], key: `${schema.key} ${kind}` };
      return { node: union.node, type: context.plain(context.useAs(kind, only, at), at) };
    });
  });
  return { type };
}

function taggedMember(
  context: Context,
  { schema, tags }: Tagged['members'][number],
  site: Site,
): Member {
  const { type } = context.use(schema, { ...site, name: site.name + words(tags[0] ?? '') });
  return {
    node: placeOf(schema, site),
    doc: docOf(schema),
    type,
    value: tags.map(stringLiteral).join(' | '),
  };
}

function untaggedMember(context: Context, schema: Schema, index: number, site: Site): Member {
  const at = { ...site, name: site.name + labelOf(context, schema, index) };
  const type = context.plain(context.use(withoutOuterType(context, schema), at), at);
  return { node: placeOf(schema, site), doc: docOf(schema), type };
}

/** `{ type: object, oneOf: [Pet, …] }` adds nothing to a Pet that is itself a choice of objects. */
function withoutOuterType({ schemas }: Context, member: Schema): Schema {
  const alone = schemas.of(member.roots.slice(0, 1));
  const keysOf = (schema: Schema): string | undefined =>
    schemas
      .leaves(schema)
      ?.map(({ key }) => key)
      .join(';');
  return keysOf(alone) === keysOf(member) ? alone : member;
}

function docOf({ roots: [member] }: Schema): string | undefined {
  return member?.text('description');
}

/** What tells a member without a name from the others. */
function labelOf({ schemas }: Context, schema: Schema, index: number): string {
  const [member] = schema.roots;
  const title = words(member?.text('title') ?? '');
  if (title !== '' && title.length <= 30) return title;
  const { properties, required } = shapeOf(schema);
  const constants = [...properties.values()].map((nodes) => allowedValues(schemas.of(nodes)));
  const [constant] = constants.find((values) => values?.length === 1) ?? [];
  const label =
    typeof constant === 'string'
      ? constant
      : (member?.texts('required')[0] ?? [...required.keys()][0]);
  const [kind, other] = schemas
    .kindsOf(schema)
    .filter((each, _, all) => each !== 'integer' || !all.includes('number'));
  return words(label ?? (kind && !other ? kind.replace('array', 'list') : `Option${index + 1}`));
}

/** Two schemas may come to one type. */
function distinct(members: readonly Member[]): Member[] {
  const isSame = (a: TypeRef | undefined, b: TypeRef | undefined): boolean => {
    if (typeof a !== 'object' || typeof b !== 'object' || isDeclaration(a) || isDeclaration(b)) {
      return a === b;
    }
    return (
      a.container === b.container && a.isItemNullable === b.isItemNullable && isSame(a.item, b.item)
    );
  };
  return members.filter(
    ({ type }, index) => members.findIndex((other) => isSame(other.type, type)) === index,
  );
}

function areStructs(leaves: readonly Schema[]): boolean {
  return leaves.every((leaf) => leaf.kinds.join() === 'object' && isStruct(leaf));
}

/** The property, if every value has it and it is a string. */
function tagProperty(
  { schemas }: Context,
  leaf: Schema,
  key: string,
  site: Site,
): Schema | undefined {
  const { properties, required } = shapeOf(leaf);
  const property = schemas.of(properties.get(key) ?? []);
  const isText =
    property.kinds.join() === 'string' && !property.isNullable && property.choices.length === 0;
  return isText && required.has(key) && isWritableKey(key) && !isHidden(property, site.side)
    ? property
    : undefined;
}

/** Finds a property whose listed values tell all the members apart. */
function tagByValues(context: Context, leaves: readonly Schema[], site: Site): Tagged | undefined {
  const [first] = leaves;
  if (!first || !areStructs(leaves)) return undefined;
  for (const key of shapeOf(first).required.keys()) {
    const members = leaves.map((schema) => {
      const property = tagProperty(context, schema, key, site);
      return {
        schema,
        tags: (property && allowedValues(property))?.filter((tag) => typeof tag === 'string') ?? [],
      };
    });
    if (tellsApart(members)) return { key, members };
  }
  return undefined;
}

/** With a discriminator, the tag alone chooses among members whose schemas do not limit it. */
function tagByMapping(
  context: Context,
  leaves: readonly Schema[],
  choice: Node,
  site: Site,
): Tagged | undefined {
  const { schemas } = context;
  const discriminator = choice.place.parent?.get('discriminator');
  const key = discriminator?.text('propertyName');
  if (!discriminator || key === undefined || !areStructs(leaves)) return undefined;
  const mapping = discriminator.entries('mapping');
  const members = leaves.map((schema) => {
    const property = tagProperty(context, schema, key, site);
    const reference = schema.roots[0]?.text('$ref');
    const name = reference?.replace(/^.*\//s, '');
    if (!property || name === undefined || property.parts.some((part) => part.has('format'))) {
      return { schema, tags: [] };
    }
    const mapped = mapping
      .filter(([, target]) => target.asText === reference || target.asText === name)
      .map(([tag]) => tag);
    const allowed = allowedValues(schemas.sole(property));
    return {
      schema,
      tags: (mapped.length > 0 ? mapped : [name]).filter((tag) => allowed?.includes(tag) ?? true),
    };
  });
  if (!tellsApart(members)) return undefined;
  context.lose(
    site,
    discriminator,
    'only the values that this discriminator maps are accepted, although the member schemas allow others',
  );
  return { key, members };
}

function tellsApart(members: Tagged['members']): boolean {
  const tags = members.flatMap((member) => member.tags);
  const areDistinct = new Set(members.map(({ schema }) => schema.key)).size === members.length;
  return (
    areDistinct &&
    members.every((member) => member.tags.length > 0) &&
    new Set(tags).size === tags.length
  );
}
