import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Enum, EnumMember } from '../model.js';
import { locate, type EnumMemberNode, type EnumNode } from '../syntax/tree.js';
import { INT } from '../types.js';
import { Annotations } from './annotations.js';
import { describeSymbol, UniqueNames, type Scope } from './scope.js';
import { resolveTypedValue } from './values.js';

const MEMBER_ANNOTATIONS = ['errmsg', 'desc', 'deprecated'];

/** Builds each enum from its declaration and the blocks that extend it. */
export function checkEnums(scope: Scope): Enum[] {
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
  for (const [name, nodes] of blocks) scope.enums.set(name, checkEnum(scope, nodes));
  return [...scope.enums.values()];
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

function checkEnum(scope: Scope, blocks: [EnumNode, ...EnumNode[]]): Enum {
  const [base] = blocks;
  const nodes = blocks.flatMap((block) => block.body.members);
  const names = new UniqueNames(scope, 'enum member');
  const values = new UniqueNames(scope, 'enum value');
  const members: EnumMember[] = [];
  for (const node of nodes) {
    const member = checkMember(scope, node);
    if (!member || !names.add(member.name, node.name)) continue;
    values.add(String(member.value), node.value);
    members.push(member);
  }

  const result: Enum = { ...scope.declared(base.name, base), members };
  if (members.length < nodes.length || blocks.some((block) => block.body.isDamaged)) {
    scope.damaged.add(result);
  } else if (members.length === 0) {
    scope.report(idlMessages.empty({ what: 'enum', name: result.name, at: result.location }));
  }
  return result;
}

function checkMember(scope: Scope, node: EnumMemberNode): EnumMember | undefined {
  const annotations = new Annotations(scope, node.annotations, MEMBER_ANNOTATIONS);
  const value = resolveTypedValue(scope, node.value, INT, "an enum member's value");
  if (value?.kind !== 'int') return undefined;
  return {
    ...scope.declared(node.name, node),
    ...annotations.toModel(),
    value: Number(value.value),
    description: annotations.string('errmsg') ?? annotations.string('desc'),
  };
}
