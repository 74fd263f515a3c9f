import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Api, Declared, EnumMember } from '../model.js';
import { locate, type EnumMemberNode, type EnumNode, type ValueNode } from '../syntax/tree.js';
import { INT, STRING } from '../types.js';
import { Annotations } from './annotations.js';
import { describeSymbol, UniqueNames, type Scope } from './scope.js';
import { resolveTypedValue } from './values.js';

export const MEMBER_ANNOTATIONS = ['errmsg', 'desc', 'deprecated'];

/** Builds each enum from its declaration and the blocks that extend it. */
export function checkEnums(scope: Scope): Pick<Api, 'enums' | 'stringEnums'> {
  const blocks = new Map<string, [EnumNode, ...EnumNode[]]>();
  for (const [name, node] of scope.symbols) {
    if (node.kind === 'enum') blocks.set(name, [node]);
  }
  for (const node of scope.declarations) {
    if (node.kind !== 'enum' || !node.isExtension) continue;
    const extended = blocks.get(node.name.text);
    if (extended) extended.push(node);
    else reportMissingBase(scope, node, [...blocks.keys()]);
  }
  for (const [name, nodes] of blocks) {
    // The first member says which kind of enum it is.
    const isText = nodes.flatMap((block) => block.body.members)[0]?.value.kind === 'string';
    if (isText) scope.stringEnums.set(name, checkEnum(scope, nodes, textOf));
    else scope.enums.set(name, checkEnum(scope, nodes, numberOf));
  }
  return { enums: [...scope.enums.values()], stringEnums: [...scope.stringEnums.values()] };
}

function reportMissingBase(scope: Scope, node: EnumNode, enumNames: string[]): void {
  const name = node.name.text;
  const at = locate(node.name);
  const symbol = scope.symbols.get(name);
  if (symbol) {
    scope.report(idlMessages.wrongKind({ expected: 'an enum', found: describeSymbol(symbol), at }));
  } else if (!scope.isLost(name)) {
    const hint = scope.suggest(name, () => enumNames);
    scope.report(idlMessages.unknownName({ what: 'enum', name, at, hint }));
  }
}

type Member<Wire> = Omit<EnumMember, 'value'> & Wire;

function checkEnum<Wire extends object>(
  scope: Scope,
  blocks: [EnumNode, ...EnumNode[]],
  wireOf: (scope: Scope, node: ValueNode) => Wire | undefined,
): Declared & { members: Member<Wire>[] } {
  const [base] = blocks;
  const nodes = blocks.flatMap((block) => block.body.members);
  const names = new UniqueNames(scope, 'enum member');
  const values = new UniqueNames(scope, 'enum value');
  const members: Member<Wire>[] = [];
  for (const node of nodes) {
    const described = describeMember(scope, node);
    const wire = wireOf(scope, node.value);
    if (!wire || !names.add(described.name, node.name)) continue;
    values.add(Object.values(wire).join(), node.value);
    members.push({ ...described, ...wire });
  }

  const result = { ...scope.declared(base.name, base), members };
  if (members.length < nodes.length || blocks.some((block) => block.body.isDamaged)) {
    scope.damaged.add(result);
  }
  return result;
}

function numberOf(scope: Scope, node: ValueNode): { value: number } | undefined {
  const value = resolveTypedValue(scope, node, INT, "an enum member's value");
  return value?.kind === 'int' ? { value: Number(value.value) } : undefined;
}

function textOf(scope: Scope, node: ValueNode): { text: string } | undefined {
  const value = resolveTypedValue(scope, node, STRING, "an enum member's value");
  return value?.kind === 'string' ? { text: value.value } : undefined;
}

function describeMember(scope: Scope, node: EnumMemberNode): Member<object> {
  const annotations = new Annotations(scope, node.annotations, MEMBER_ANNOTATIONS);
  return {
    ...scope.declared(node.name, node),
    ...annotations.toModel(),
    description: annotations.string('errmsg') ?? annotations.string('desc'),
  };
}
