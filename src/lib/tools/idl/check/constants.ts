import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Constant, Type } from '../model.js';
import { locate, type ConstNode } from '../syntax/tree.js';
import { BIGINT, BOOL, FLOAT, MAX_UINT64, STRING } from '../types.js';
import type { Scope } from './scope.js';
import { resolveTypedValue } from './values.js';

const CONSTANT_TYPES = new Map<string, Type>([
  ['bool', BOOL],
  ['int', { ...BIGINT, max: MAX_UINT64 }],
  ['float', FLOAT],
  ['string', STRING],
]);

/** Gives each constant its value, and returns them in the order written. */
export function checkConstants(scope: Scope): Constant[] {
  const nodes = [...scope.symbols.values()].filter((node) => node.kind === 'const');
  const visited = new Set<ConstNode>();
  for (const node of nodes) {
    for (const link of unvisitedChain(scope, node, visited).reverse()) checkConstant(scope, link);
  }
  return nodes.flatMap((node) => scope.constants.get(node.name.text) ?? []);
}

/** `start`, the constant that it names, and so on. Empty if they lead round in a circle. */
function unvisitedChain(scope: Scope, start: ConstNode, visited: Set<ConstNode>): ConstNode[] {
  const chain: ConstNode[] = [];
  let node: ConstNode | undefined = start;
  while (node && !visited.has(node)) {
    visited.add(node);
    chain.push(node);
    const next = scope.symbols.get(node.value.text);
    node = next?.kind === 'const' ? next : undefined;
  }
  if (!node || !chain.includes(node)) return chain;
  const names = [...chain.slice(chain.indexOf(node)), node].map((link) => link.name.text);
  const what = 'a constant is defined in terms of itself';
  scope.report(idlMessages.cycle({ what, chain: names, at: locate(node.value) }));
  return [];
}

function checkConstant(scope: Scope, node: ConstNode): void {
  const written = node.file.text.slice(node.type.start, node.type.end);
  const type = CONSTANT_TYPES.get(written);
  if (!type) {
    const expected = 'bool, int, float or string';
    const what = "a constant's type";
    scope.report(idlMessages.wrongValue({ what, expected, found: written, at: locate(node.type) }));
    return;
  }
  const value = resolveTypedValue(scope, node.value, type, `'${node.name.text}'`);
  if (!value || value.kind === 'member') return;
  const literal = { kind: value.kind, value: value.value } as Constant['value'];
  scope.constants.set(node.name.text, { ...scope.declared(node.name, node), value: literal });
}
