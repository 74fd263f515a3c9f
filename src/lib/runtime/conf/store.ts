import type { Assignment, Document } from './document.js';
import type { Variable } from './formats/dotenv.js';
import { compareSegments, formatKey, type Path, type Segment } from './keys.js';
import { applyVariables, wordsAfter, type LooseVariable } from './layers/environment.js';
import { looksSecret } from './secrets.js';
import { Tree } from './tree.js';

export interface Layers {
  /** Defaults, files and remote properties, lowest first. */
  readonly documents: readonly Document[];
  readonly variables: readonly Variable[];
  readonly args: readonly Assignment[];
  readonly overrides?: Document;
  /** Lets variables fill placeholders, but set no key. */
  readonly ignoresVariables?: boolean | undefined;
}

/** The merged layers, unresolved, and the rules for finding a key in them. */
export class Store {
  readonly tree = new Tree();
  readonly #loose: readonly LooseVariable[];
  readonly #variables: ReadonlyMap<string, Variable>;
  readonly #declaredSecrets = new Set<string>();

  constructor({ documents, variables, args, overrides = [], ignoresVariables }: Layers) {
    const { tree } = this;
    for (const document of documents) tree.apply(document);
    // A key that only an argument sets exists too, as far as variables are concerned.
    for (const { path } of args) path.reduce((node, segment) => node.child(segment), tree.root);
    // Reversed, so that the first match is the one that wins.
    this.#loose = applyVariables(ignoresVariables ? new Tree() : tree, variables).reverse();
    for (const assignment of args) tree.apply([assignment], 'patch');
    tree.apply(overrides);
    this.#variables = new Map(variables.map((variable) => [variable.name, variable]));
  }

  /** The value of a key: its own, else a `GS_` variable's that spells it, else a variable's of that name. */
  value(path: Path): Assignment | undefined {
    const node = this.tree.root.find(path);
    if (node?.value) return node.value;
    const loose = this.looseVariable(path);
    if (loose || node?.isPresent) return loose?.assignment;
    const variable = this.#variables.get(formatKey(path));
    return (
      variable && {
        path,
        kind: 'value',
        text: variable.text,
        origin: variable.origin,
        isLiteral: true,
      }
    );
  }

  looseVariable(path: Path): LooseVariable | undefined {
    return this.#loose.find(({ words }) => wordsAfter(words, path)?.length === 0);
  }

  /** The children of a key, with those of variables that spell the key in another way. */
  segments(path: Path): Segment[] {
    const segments = new Set(this.tree.root.find(path)?.segments());
    for (const { words, assignment } of this.#loose) {
      const isPlacedHere = path.every((segment, index) => assignment.path[index] === segment);
      const [next] = (!isPlacedHere && wordsAfter(words, path)) || [];
      if (next !== undefined) segments.add(/^\d+$/.test(next) ? Number(next) : next);
    }
    return [...segments].sort(compareSegments);
  }

  has(path: Path): boolean {
    return (
      !!this.tree.root.find(path)?.isPresent || !!this.value(path) || this.segments(path).length > 0
    );
  }

  declareSecret(path: Path): void {
    this.#declaredSecrets.add(formatKey(path));
  }

  isSecret(path: Path): boolean {
    if (looksSecret(formatKey(path))) return true;
    const declared = this.#declaredSecrets;
    return (
      declared.size > 0 &&
      path.some((_, index) => declared.has(formatKey(path.slice(0, index + 1))))
    );
  }
}
