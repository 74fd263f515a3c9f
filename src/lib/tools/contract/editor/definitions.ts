// The things that a file gives a name to.
import type * as tree from '../../idl/syntax/tree.js';

type Declaration<Node> = Node extends tree.DeclarationNode
  ? { readonly kind: Node['kind']; readonly node: Node }
  : never;

type Defining =
  | Declaration<tree.DeclarationNode>
  | { readonly kind: 'field'; readonly node: tree.FieldNode }
  | { readonly kind: 'enumMember'; readonly node: tree.EnumMemberNode }
  | { readonly kind: 'unionMember'; readonly node: tree.UnionMemberNode }
  | { readonly kind: 'typeParameter'; readonly node: tree.Word };

export type Definition = Defining & {
  readonly name: tree.Word;
  readonly parent: Definition | undefined;
  readonly children: readonly Definition[];
};

export type DefinitionOf<Kind extends Definition['kind']> = Definition & { readonly kind: Kind };

export function outlineOf({ declarations }: tree.FileNode): Definition[] {
  return declarations.map((node) => declare(node, undefined));
}

export function withDescendants(definitions: readonly Definition[]): Definition[] {
  return definitions.flatMap((each) => [each, ...withDescendants(each.children)]);
}

/** `enum extends Code` adds members to a name that is declared elsewhere. */
export function isExtension(definition: Definition): boolean {
  return definition.kind === 'enum' && definition.node.isExtension;
}

export function annotationsOf({ kind, node }: Definition): readonly tree.AnnotationNode[] {
  if (kind === 'rpc') return node.body.members;
  return 'annotations' in node ? node.annotations : [];
}

export function annotationOf(owner: Definition, name: string): tree.AnnotationNode | undefined {
  return annotationsOf(owner).find((annotation) => annotation.name.text === name);
}

function declare(node: tree.DeclarationNode, parent: Definition | undefined): Definition {
  const children: Definition[] = [];
  const definition = { kind: node.kind, node, name: node.name, parent, children } as Definition;
  for (const child of childrenOf(node, definition)) children.push(child);
  return definition;
}

function childrenOf(owner: tree.DeclarationNode, parent: Definition): Definition[] {
  function leaf(defining: Defining, name: tree.Word | undefined): Definition[] {
    return name ? [{ ...defining, name, parent, children: [] }] : [];
  }
  function fields(nodes: readonly tree.FieldNode[] = []): Definition[] {
    return nodes.flatMap((node) => leaf({ kind: 'field', node }, node.name));
  }

  switch (owner.kind) {
    case 'struct':
      return [
        ...owner.parameters.flatMap((node) => leaf({ kind: 'typeParameter', node }, node)),
        ...fields(owner.body.members),
      ];
    case 'oneof':
    case 'error':
      return fields(owner.body?.members);
    case 'enum':
      return owner.body.members.flatMap((node) => leaf({ kind: 'enumMember', node }, node.name));
    case 'union':
      return owner.body.members.flatMap((node) => leaf({ kind: 'unionMember', node }, node.name));
    case 'service':
      return owner.body.members.map((node) => declare(node, parent));
    case 'const':
    case 'instance':
    case 'rpc':
    case 'scheme':
      return [];
  }
}
