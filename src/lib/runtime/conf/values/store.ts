import type { Assignment, Document } from '../model/document.js';
import { compareSegments, formatKey, type Path, type Segment } from '../model/keys.js';
import type { Origin } from '../model/origin.js';
import type { BoundKey, Usage } from '../model/usage.js';
import { wordsAfter, type Variable } from '../model/variables.js';
import { markHoldsSecret } from '../secrets/locations.js';
import { looksSecret } from '../secrets/names.js';
import { applyVariables, type LooseVariable } from './environment.js';
import { Tree } from './tree.js';

const BINDING: Origin = { layer: 'defaults', name: 'its binding' };
/** What is sent to a configuration centre is a credential, whatever the header is called. */
const CENTRE_CREDENTIAL = /^spring\.app\.config[-.]?remote\b.*\.(headers|tls\.key)\b/;

export interface Layers {
  /** Defaults, files and remote properties, lowest first. */
  readonly documents: readonly Document[];
  readonly variables: readonly Variable[];
  readonly args: readonly Assignment[];
  readonly overrides?: Document;
  /** Lets variables fill placeholders, but set no key. */
  readonly ignoresVariables?: boolean | undefined;
  readonly usage?: Usage | undefined;
  readonly bound?: readonly BoundKey[];
}

/** The merged layers, unresolved, and the rules for finding a key in them. */
export class Store {
  readonly tree = new Tree();
  readonly usage: Usage | undefined;
  readonly #loose: readonly LooseVariable[];
  readonly #madeByVariables: ReadonlySet<Assignment>;
  readonly #variables: ReadonlyMap<string, Variable>;
  readonly #declaredSecrets = new Set<string>();

  constructor(layers: Layers) {
    const { documents, variables, args, overrides = [], bound = [], ignoresVariables } = layers;
    this.usage = layers.usage;
    const { tree } = this;
    for (const document of documents) tree.apply(document);
    // A key that only an argument sets, or code binds, exists too, as far as variables are concerned.
    for (const { path } of [...args, ...bound])
      path.reduce((node, segment) => node.child(segment), tree.root);
    // Reversed, so that the first match is the one that wins.
    this.#loose = applyVariables(ignoresVariables ? new Tree() : tree, variables).reverse();
    this.#madeByVariables = new Set(this.#loose.map(({ assignment }) => assignment));
    for (const assignment of args) tree.apply([assignment], 'patch');
    tree.apply(overrides);
    this.#variables = new Map(variables.map((variable) => [variable.name, variable]));
    for (const key of bound) this.#addBound(key);
  }

  #addBound({ path, isSecret, fallback: text }: BoundKey): void {
    if (isSecret) this.declareSecret(path);
    if (text === undefined || this.has(path)) return;
    const flags = { isLiteral: true, isFallback: true };
    this.tree.apply([{ path, kind: 'value', text, origin: BINDING, ...flags }], 'patch');
  }

  /** The value of a key: its own, else a `GS_` variable's that spells it, else a variable's of that name. */
  value(path: Path): Assignment | undefined {
    const node = this.tree.root.find(path);
    // A variable that made a key gives way to a later one that spells the key in another way.
    if (node?.value && !this.#madeByVariables.has(node.value)) return node.value;
    const loose = this.looseVariable(path);
    if (loose || node?.isPresent) return loose?.assignment ?? node?.value;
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
    for (const respelt of this.#respelt(path)) {
      const next = respelt[path.length];
      if (next !== undefined) segments.add(next);
    }
    return [...segments].sort(compareSegments);
  }

  /** What is set at and below a key, with the variables that spell the key in another way. */
  leaves(path: Path): { key: string; path: Path; assignment: Assignment }[] {
    const nodes = this.tree.root.find(path)?.leaves() ?? [];
    const respelt = this.#respelt(path).map((each) => [formatKey(each), each] as const);
    const paths = new Map([...nodes.map((node) => [node.key, node.path] as const), ...respelt]);
    return [...paths].flatMap(([key, each]) => {
      const assignment = this.value(each) ?? this.tree.root.find(each)?.current;
      return assignment ? [{ key, path: each, assignment }] : [];
    });
  }

  #respelt(path: Path): Path[] {
    return this.#loose.flatMap(({ words, assignment }) => {
      const isPlacedHere = path.every((segment, index) => assignment.path[index] === segment);
      const rest = isPlacedHere ? undefined : wordsAfter(words, path);
      if (!rest) return [];
      return [[...path, ...rest.map((word) => (/^\d+$/.test(word) ? Number(word) : word))]];
    });
  }

  has(path: Path): boolean {
    return (
      !!this.tree.root.find(path)?.isPresent || !!this.value(path) || this.segments(path).length > 0
    );
  }

  declareSecret(path: Path): void {
    this.#declaredSecrets.add(formatKey(path));
    for (const { assignment } of this.leaves(path)) markHoldsSecret(assignment.origin);
  }

  isSecret(path: Path): boolean {
    const key = formatKey(path);
    if (looksSecret(key) || CENTRE_CREDENTIAL.test(key)) return true;
    const declared = this.#declaredSecrets;
    return (
      declared.size > 0 &&
      path.some((_, index) => declared.has(formatKey(path.slice(0, index + 1))))
    );
  }
}
