// The schemas of oneofs and unions. A discriminator works only with references, so each tagged
// member is a component of its own.
import { pascalCase } from '../../../base/casing.js';
import type { Field, Oneof, Struct, Type, Union, UnionMember } from '../../idl/model.js';
import { allOf, NOT_NULL } from './combine.js';
import type { Components } from './components.js';
import { described } from './descriptions.js';
import type { JsonObject } from './json.js';
import type { Side } from './sides.js';

/** The key that names a member, and the schema of its value. */
export type Tag = readonly [key: string, schema: JsonObject];

/** What builds the schemas of a union's members. */
interface MemberSchemas {
  readonly components: Components;
  ofType(type: Type, side: Side): JsonObject;
  ofFields(fields: readonly Field[], side: Side, tag: Tag): JsonObject;
  ofStruct(
    struct: Struct,
    fields: readonly Field[],
    side: Side,
    tag: Tag,
  ): { schema: JsonObject; notes?: string | undefined };
}

interface TaggedMember {
  readonly tags: readonly string[];
  readonly $ref: unknown;
}

/** `suffix` ends the name of each member's component. */
export function unionSchema(
  schemas: MemberSchemas,
  union: Oneof | Union,
  side: Side,
  suffix: string,
): JsonObject {
  const { components } = schemas;

  function referTo(field: Field, build: () => JsonObject): string {
    const name = components.derive(components.nameOf(union), memberName(union, field), suffix);
    return components.refer(name, build).$ref;
  }

  if (union.kind === 'oneof') {
    const members = union.fields.map((field) => {
      const tags = [field.jsonName];
      const $ref = referTo(field, () => schemas.ofFields([field], side, tagOf(union.tag, tags)));
      return { tags, $ref };
    });
    return discriminated(union.tag, members);
  }

  const key = union.tag;
  if (key === undefined) return untagged(schemas, union, side);
  const members = union.members.map((member) => {
    const { field, tags } = member;
    const $ref = statesItsTags(member)
      ? schemas.ofType(field.type, side).$ref
      : referTo(field, () => withTag(schemas, field, tagOf(key, tags), side));
    return { tags, $ref };
  });
  return discriminated(key, members);
}

function discriminated(propertyName: string, members: readonly TaggedMember[]): JsonObject {
  const mapping = members.flatMap(({ tags, $ref }) => tags.map((tag) => [tag, $ref] as const));
  return {
    oneOf: members.map(({ $ref }) => ({ $ref })),
    discriminator: { propertyName, mapping: Object.fromEntries(mapping) },
  };
}

/** Unless it is exclusive, several members may fit a value, and the server takes one of them. */
function untagged(schemas: MemberSchemas, { fields, isExclusive }: Union, side: Side): JsonObject {
  const members = fields.map((field) => {
    const notNull = field.type.kind === 'any' ? NOT_NULL : {};
    return described(field, allOf([schemas.ofType(field.type, side), notNull]));
  });
  // A response's schemas have no rules, which may be all that tells two members apart.
  return isExclusive && side === 'request' ? { oneOf: members } : { anyOf: members };
}

/** A struct that is closed or has extra properties is spelt out again, since its own schema lacks the tag. */
function withTag(schemas: MemberSchemas, member: Field, tag: Tag, side: Side): JsonObject {
  const { type } = member;
  const struct = type.kind === 'struct' ? type.declaration : undefined;
  if (struct && (struct.isClosed || struct.fields.some(({ isExtra }) => isExtra))) {
    const { schema, notes } = schemas.ofStruct(struct, struct.fields, side, tag);
    return described({ ...struct, example: undefined }, schema, { notes });
  }
  return described(member, {
    allOf: [schemas.ofType(type, side), schemas.ofFields([], side, tag)],
  });
}

function tagOf(key: string, tags: readonly string[]): Tag {
  const values = tags.length === 1 ? { const: tags[0] } : { enum: tags };
  return [key, { type: 'string', ...values }];
}

function memberName({ fields }: Oneof | Union, { name }: Field): string {
  const alike = fields.filter((field) => pascalCase(field.name) === pascalCase(name));
  return alike.length > 1 || !pascalCase(name) ? `_${name}` : pascalCase(name);
}

/** Whether a member's own schema requires the tag, and allows only the member's values of it. */
function statesItsTags({ tagField, tags }: UnionMember): boolean {
  if (tagField?.type.kind !== 'stringEnum' || tagField.whenAbsent !== 'refuse') return false;
  return (
    !tagField.isNullable &&
    tagField.type.declaration.members.every(({ text }) => tags.includes(text))
  );
}
