// Relaxed matching: which key a `GS_` variable sets.
import { compareText } from '../../../base/compare-text.js';
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { groupBy } from '../../../base/group-by.js';
import type { Assignment, Document } from '../document.js';
import type { Variable } from '../formats/dotenv.js';
import { toPath, type Path, type Segment } from '../keys.js';
import { checkPath } from '../limits.js';
import { locateOrigin } from '../origin.js';
import { Tree, type KeyNode } from '../tree.js';

export const VARIABLE_PREFIX = 'GS_';
export const ARGS_PREFIX_VARIABLE = 'GS_ARGS_PREFIX';

/** A `GS_` variable that matched no existing key, and so may yet match a bound one. */
export interface LooseVariable {
  readonly name: string;
  readonly words: readonly string[];
  readonly assignment: Assignment;
}

export function wordsOfVariable(name: string): string[] {
  if (!name.startsWith(VARIABLE_PREFIX) || name === ARGS_PREFIX_VARIABLE) return [];
  return name.slice(VARIABLE_PREFIX.length).toLowerCase().split('_').filter(Boolean);
}

function squash(segment: Segment): string {
  return String(segment).toLowerCase().replace(/[-_.]/g, '');
}

/** The words that are left after those that spell `path`, or `undefined` if they do not spell it. */
export function wordsAfter(words: readonly string[], path: Path): string[] | undefined {
  let used = 0;
  for (const segment of path) {
    const wanted = squash(segment);
    let spelt = '';
    while (spelt.length < wanted.length && used < words.length)
      spelt += squash(words[used++] ?? '');
    if (spelt !== wanted) return undefined;
  }
  return words.slice(used);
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
    const path = extend(nodes[0] ?? tree.root, words.slice(used));
    checkPath(path, origin);
    const assignment: Assignment = { path, kind: 'value', text, origin };
    tree.apply([assignment], 'patch');
    if (!isWhole) loose.push({ name, words, assignment });
  }
  return loose;
}

function setsExistingKey(tree: Tree, { name }: Variable): boolean {
  return name !== '' && tree.root.find(toPath(name))?.value !== undefined;
}

/** A number is an index where it starts or continues a list, and else a name, as in `errors.404`. */
function extend(start: KeyNode, words: readonly string[]): Path {
  const path = [...start.path];
  let node: KeyNode | undefined = start;
  for (const word of words) {
    const [first]: Iterable<Segment> = node?.children.keys() ?? [];
    const isList: boolean =
      first === undefined ? word === '0' || !!node?.current : typeof first === 'number';
    const segment: Segment = isList && /^\d+$/.test(word) ? Number(word) : word;
    path.push(segment);
    node = node?.children.get(segment);
  }
  return path;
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

/** Numbers in order, so that `GS_A_0` starts a list before `GS_A_1` and `GS_A_10` join it. */
export function inListOrder(variables: readonly Variable[]): Variable[] {
  const keyed = variables.map((variable) => {
    return { variable, key: variable.name.replace(/\d+/g, (digits) => digits.padStart(9, '0')) };
  });
  keyed.sort((a, b) => compareText(a.key, b.key));
  return keyed.map(({ variable }) => variable);
}

/** An env file that is read as an ordinary file. Variables without `GS_` keep their names. */
export function variablesAsDocument(variables: readonly Variable[]): Document {
  const plain = variables
    .filter(({ name }) => !name.startsWith(VARIABLE_PREFIX))
    .map(({ name, text, origin }): Assignment => ({
      path: toPath(name),
      kind: 'value',
      text,
      origin,
    }));
  const prefixed = applyVariables(new Tree(), inListOrder(variables));
  return [...plain, ...prefixed.map((variable) => variable.assignment)];
}
