import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { wireValue } from '../analysis/evaluate.js';
import { LIMITS } from '../limits.js';
import type { Composite, Field, Struct, Type, Union, UnionMember } from '../model.js';
import { locate, type UnionMemberNode, type UnionNode } from '../syntax/tree.js';
import { jsonKindsOf, leafOf, STRING, typeName, typeOfComposite } from '../types.js';
import { Annotations } from './annotations.js';
import { checkDescription, DESCRIBING_ANNOTATIONS } from './descriptions.js';
import { requiredField } from './made-fields.js';
import { UniqueNames, type Scope } from './scope.js';
import { nameInInstance, NO_BINDINGS, type Shell, type TypeTable } from './type-table.js';
import { isTextOf, resolveTypedValue } from './values.js';

export const UNION_ANNOTATIONS = ['tag', 'exclusive', ...DESCRIBING_ANNOTATIONS];

type DraftMember = { -readonly [Key in keyof UnionMember]: UnionMember[Key] };

/** Gives a union its tag and its members, and returns their fields. `settleUnions` does the rest. */
export function fillUnion(
  scope: Scope,
  table: TypeTable,
  { composite }: Shell,
  node: UnionNode,
): Field[] {
  const annotations = new Annotations(scope, node.annotations, UNION_ANNOTATIONS);
  const tag = annotations.string('tag');
  const isTagged = annotations.node('tag') !== undefined;
  const [names, tags] = [new UniqueNames(scope, 'member'), new UniqueNames(scope, 'tag')];
  const members = node.body.members.flatMap((member): UnionMember[] => {
    const type = typeOf(scope, table, member, isTagged);
    const name = type && (member.name?.text ?? nameInInstance(type));
    if (!type || !name || !names.add(name, member)) return [];
    const field = {
      ...requiredField(name, type, locate(member)),
      doc: scope.declared(member.type.name, member).doc,
    };
    const texts = tagsOf(scope, member, isTagged).filter((text) => tags.add(text, member));
    return [
      {
        field,
        tags: texts,
        tagField: undefined,
        kinds: [],
        requiredKeys: [],
        constants: new Map(),
      },
    ];
  });
  if (node.body.members.length === 0 && !node.body.isDamaged) {
    scope.report(
      idlMessages.empty({ what: 'union', name: composite.name, at: composite.location }),
    );
  }
  if (isTagged) {
    annotations.ignore('exclusive', 'the tag of a tagged union already selects one member');
  }
  const isExclusive = !isTagged && annotations.flag('exclusive');
  Object.assign(
    composite,
    { tag, isExclusive, members },
    checkDescription(annotations, typeOfComposite(composite)),
  );
  return members.map(({ field }) => field);
}

function typeOf(
  scope: Scope,
  table: TypeTable,
  node: UnionMemberNode,
  isTagged: boolean,
): Type | undefined {
  const type = table.resolve(node.type, NO_BINDINGS);
  if (!type) return undefined;
  const isUnfit = isTagged
    ? type.kind !== 'struct'
    : type.kind === 'nullable' || leafOf(type).kind === 'file';
  if (!isUnfit) return type;
  const expected = isTagged
    ? 'a struct as the member of a tagged union'
    : 'a JSON type that cannot be null';
  const hint =
    type.kind === 'nullable' ? 'make the field that holds the union nullable' : undefined;
  const found = `${typeName(type)} is not one`;
  return scope.report(idlMessages.wrongKind({ expected, found, at: locate(node.type), hint }));
}

/** A member with no tag has the name of its type. */
function tagsOf(scope: Scope, node: UnionMemberNode, isTagged: boolean): string[] {
  const [first] = node.tags;
  if (isTagged && !first) return [node.type.name.text];
  if (!isTagged && first) {
    const hint = 'name the JSON key of the tag, as in union Pet (tag="kind")';
    scope.report(
      idlMessages.conflict({
        first: 'a tag',
        second: 'an untagged union',
        at: locate(first),
        hint,
      }),
    );
  }
  return node.tags.flatMap((tag) => {
    const value = resolveTypedValue(scope, tag, STRING, 'a tag');
    return value?.kind === 'string' ? value.value : [];
  });
}

/** Works out what each member looks like in JSON. Every struct must have its fields. */
export function settleUnions(scope: Scope, types: readonly Composite[]): void {
  const settled = new Set<Union>();

  function settle(union: Union, outer: readonly Union[]): void {
    if (settled.has(union)) return;
    const { location: at } = union;
    if (outer.includes(union)) {
      const chain = [...outer.slice(outer.indexOf(union)), union].map(({ name }) => name);
      return scope.report(idlMessages.cycle({ what: 'a union is its own member', chain, at }));
    }
    if (outer.length > LIMITS.typeNesting) {
      return scope.report(
        idlMessages.overLimit({ what: 'the nesting of this union', limit: LIMITS.typeNesting, at }),
      );
    }
    for (const member of union.members as DraftMember[]) {
      const { type } = member.field;
      if (type.kind === 'union') settle(type.declaration, [...outer, union]);
      member.kinds = jsonKindsOf(type);
      if (type.kind === 'struct') settleStruct(scope, union, member, type.declaration);
    }
    settled.add(union);
  }

  for (const type of types) if (type.kind === 'union') settle(type, []);
}

function settleStruct(scope: Scope, union: Union, member: DraftMember, { fields }: Struct): void {
  member.requiredKeys = fields
    .filter(({ whenAbsent }) => whenAbsent === 'refuse')
    .map(({ jsonName }) => jsonName);
  member.constants = new Map(fields.flatMap(constantOf));
  const tagField = fields.find(({ jsonName, isExtra }) => jsonName === union.tag && !isExtra);
  member.tagField = tagField;
  if (!tagField || scope.damaged.has(tagField)) return;
  const { type } = tagField;
  const holds = (tag: string): boolean =>
    type.kind === 'string' || (type.kind === 'stringEnum' && isTextOf(type, tag));
  const unheld = member.tags.find((tag) => !holds(tag));
  if (unheld === undefined) return;
  const what = `the field '${tagField.name}' of ${member.field.name}`;
  const expected = `a string, or a string enum with "${unheld}"`;
  scope.report(
    idlMessages.wrongValue({ what, expected, found: typeName(type), at: member.field.location }),
  );
}

function constantOf({ type, jsonName, zeroIsAbsent }: Field): [string, string | number][] {
  if (type.kind !== 'enum' && type.kind !== 'stringEnum') return [];
  const [only, second] = type.declaration.members;
  if (!only || second || zeroIsAbsent) return [];
  return [
    [jsonName, 'text' in only ? only.text : wireValue(only, type.kind === 'enum' && type.asString)],
  ];
}
