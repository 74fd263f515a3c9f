// Relaxed matching: which key a `GS_` variable sets.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { groupBy } from '../../../base/group-by.js';
import { checkPath } from '../formats/limit-checks.js';
import type { Assignment } from '../model/document.js';
import type { KeyNode } from '../model/key-node.js';
import { toPath } from '../model/keys.js';
import {
  assignmentOf,
  extendPath,
  squash,
  wordsOfVariable,
  type Variable,
} from '../model/variables.js';
import { locateOrigin } from '../secrets/locations.js';
import type { Tree } from './tree.js';

/** A `GS_` variable that matched no existing key, and so may yet match a bound one. */
export interface LooseVariable {
  readonly name: string;
  readonly words: readonly string[];
  readonly assignment: Assignment;
}

/** Sets the key of each variable, later over earlier. Returns those that matched no key. */
export function applyVariables(tree: Tree, variables: readonly Variable[]): LooseVariable[] {
  const finder = new KeyFinder();
  // All are matched first, so that none matches a key that another one made.
  const matched = variables.flatMap((variable) => {
    const words = wordsOfVariable(variable.name);
    if (words.length === 0 && !setsExistingKey(tree, variable)) return [];
    return { variable, words, reached: finder.deepest(tree.root, words) };
  });

  const loose: LooseVariable[] = [];
  for (const { variable, words, reached } of matched) {
    const { name, text, origin } = variable;
    if (words.length === 0) {
      tree.apply([{ path: toPath(name), kind: 'value', text, origin, isLiteral: true }], 'patch');
      continue;
    }
    const { nodes, used } = reached;
    const isWhole = used === words.length;
    if (isWhole && nodes.length > 1) {
      const keys = nodes.map((node) => node.key);
      tree.errors.push(confMessages.ambiguousVariable({ name, keys, at: locateOrigin(origin) }));
    }
    const path = extendPath(nodes[0] ?? tree.root, words.slice(used));
    checkPath(path, origin);
    const assignment = assignmentOf(variable, path);
    tree.apply([assignment], 'patch');
    if (!isWhole) loose.push({ name, words, assignment });
  }
  return loose;
}

export function spellsExistingKey(tree: Tree, words: readonly string[]): boolean {
  return new KeyFinder().deepest(tree.root, words).used === words.length;
}

function setsExistingKey(tree: Tree, { name }: Variable): boolean {
  return name !== '' && tree.root.find(toPath(name))?.value !== undefined;
}

class KeyFinder {
  readonly #indexes = new Map<KeyNode, Map<string, KeyNode[]>>();

  /** The existing keys that spell the most of `words`, and how many words that is. */
  deepest(node: KeyNode, words: readonly string[], used = 0): { nodes: KeyNode[]; used: number } {
    let best = { nodes: [node], used };
    let spelt = '';
    for (let end = used; end < words.length; end++) {
      spelt += squash(words[end] ?? '');
      for (const child of this.#index(node).get(spelt) ?? []) {
        const found = this.deepest(child, words, end + 1);
        if (found.used > best.used) best = found;
        else if (found.used === best.used) best.nodes.push(...found.nodes);
      }
    }
    return best;
  }

  #index(node: KeyNode): Map<string, KeyNode[]> {
    const index =
      this.#indexes.get(node) ??
      groupBy(node.children.values(), (child) => squash(child.path.at(-1) ?? ''));
    this.#indexes.set(node, index);
    return index;
  }
}
