import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Assignment, Document } from '../model/document.js';
import {
  compareSegments,
  formatKey,
  startsWithPath,
  type Path,
  type Segment,
} from '../model/keys.js';
import type { Origin } from '../model/origin.js';
import type { BoundKey, Usage } from '../model/usage.js';
import { assignmentOf, wordsAfter, type Variable } from '../model/variables.js';
import { locateOrigin, markHoldsSecret } from '../secrets/locations.js';
import { isSettingAboutSecret, looksSecret } from '../secrets/names.js';
import { isWebhookByKey } from '../secrets/tokens.js';
import { applyAliases } from './aliases.js';
import { applyVariables, spellsExistingKey, type LooseVariable } from './environment.js';
import {
  fileVariablesAmong,
  rivalOf,
  type FileVariable,
  type SecretFiles,
} from './file-variables.js';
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
  /** Without it, a `_FILE` variable is like any other. */
  readonly secretFiles?: SecretFiles | undefined;
  /** Lets other versions' keys stand in for ours. */
  readonly hasAliases?: boolean;
  readonly usage?: Usage | undefined;
  readonly bound?: readonly BoundKey[];
}

/** For `GS_A_FILE`, whether the app binds the key `a.file`, or the secret `a`. */
export type FileRole = 'own key' | 'secret';

/** The merged layers, unresolved, and the rules for finding a key in them. */
export class Store {
  tree = new Tree();
  readonly usage: Usage | undefined;
  readonly fileVariables: readonly FileVariable[];
  readonly #layers: Layers;
  readonly #variables: ReadonlyMap<string, Variable>;
  readonly #declaredSecrets = new Set<string>();
  readonly #fileRoles = new Map<FileVariable, FileRole>();
  #secretFiles: readonly FileVariable[] = [];
  #loose: readonly LooseVariable[] = [];
  #madeByVariables: ReadonlySet<Assignment> = new Set();

  constructor(layers: Layers) {
    const { variables, secretFiles } = layers;
    this.#layers = layers;
    this.usage = layers.usage;
    this.#variables = new Map(variables.map((variable) => [variable.name, variable]));
    this.fileVariables = secretFiles ? fileVariablesAmong(variables) : [];
    this.#merge();
  }

  /** Those of the environment and of `.env`, whether or not they set a key. */
  get variables(): Variable[] {
    return [...this.#variables.values()];
  }

  /** Takes note of what code binds. If that changes what a variable means, `tree` is a new one. */
  assignFileRoles(roleOf: (variable: FileVariable) => FileRole | undefined): void {
    let hasChanged = false;
    for (const variable of this.fileVariables) {
      const known = this.#fileRoles.get(variable);
      const role = known === 'own key' ? known : roleOf(variable);
      if (!role || role === known) continue;
      this.#fileRoles.set(variable, role);
      hasChanged ||= (role === 'secret') !== this.#secretFiles.includes(variable);
    }
    if (hasChanged) this.#merge();
  }

  #merge(): void {
    const {
      documents,
      args,
      overrides = [],
      hasAliases,
      bound = [],
      ignoresVariables,
    } = this.#layers;
    const tree = new Tree();
    this.tree = tree;
    for (const document of documents) tree.apply(document);
    // A key that only an argument sets, or code binds, exists too, as far as variables are concerned.
    for (const { path } of [...args, ...bound]) {
      path.reduce((node, segment) => node.child(segment), tree.root);
    }
    this.#secretFiles = this.fileVariables.filter((variable) => this.#namesSecretFile(variable));
    // Reversed, so that the first match is the one that wins.
    this.#loose = applyVariables(
      ignoresVariables ? new Tree() : tree,
      this.#withSecretFiles(),
    ).reverse();
    this.#madeByVariables = new Set(this.#loose.map(({ assignment }) => assignment));
    for (const assignment of args) tree.apply([assignment], 'patch');
    tree.apply(overrides);
    if (hasAliases) applyAliases(tree, (path) => this.leaves(path));
    for (const key of bound) this.#addBound(key);
  }

  #namesSecretFile(variable: FileVariable): boolean {
    const { words, keyWords } = variable;
    const role = this.#fileRoles.get(variable);
    if (role === 'own key' || spellsExistingKey(this.tree, words)) return false;
    const isDeclared = this.#layers.bound?.some(
      ({ path, isSecret }) => isSecret && wordsAfter(keyWords, path),
    );
    return role === 'secret' || !!isDeclared || looksSecret(keyWords.join('.'));
  }

  #withSecretFiles(): readonly Variable[] {
    const { variables, secretFiles } = this.#layers;
    if (!secretFiles || this.#secretFiles.length === 0) return variables;
    return variables.flatMap((variable) => {
      const file = this.#secretFiles.find((each) => each.variable.name === variable.name);
      if (!file) return variable;
      if (file.variable !== variable) return [];
      const rival = rivalOf(variable, variables);
      if (!rival) return secretFiles.read(variable);
      const reason = `is ignored, because ${rival.name} is set too`;
      const at = locateOrigin(variable.origin);
      this.tree.warnings.push(
        confMessages.ignoredSetting({
          key: variable.name,
          reason,
          hint: 'set only one of them',
          at,
        }),
      );
      return [];
    });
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
    // A placeholder or a condition may still ask for the path of a secret's file.
    const file = this.#secretFiles.find(({ words }) => wordsAfter(words, path)?.length === 0);
    if (file) return assignmentOf(file.variable, path);
    const variable = this.#variables.get(formatKey(path));
    if (!variable) return undefined;
    return { path, kind: 'value', text: variable.text, origin: variable.origin, isLiteral: true };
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
      const isPlacedHere = startsWithPath(assignment.path, path);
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

  /** With its `text`, a harmless setting such as `token-validity: 3600` is known not to be a secret. */
  isSecret(path: Path, text?: string): boolean {
    const key = formatKey(path);
    if (CENTRE_CREDENTIAL.test(key) || this.#isDeclaredSecret(path) || this.#wasMounted(path)) {
      return true;
    }
    if (text !== undefined && isWebhookByKey(key, text)) return true;
    return looksSecret(key) && (text === undefined || !isSettingAboutSecret(key, text));
  }

  #isDeclaredSecret(path: Path): boolean {
    const declared = this.#declaredSecrets;
    return (
      declared.size > 0 &&
      path.some((_, index) => declared.has(formatKey(path.slice(0, index + 1))))
    );
  }

  /** What overrides a mounted secret, or is overridden by one, is a secret too. */
  #wasMounted(path: Path): boolean {
    const history = this.tree.root.find(path)?.history ?? [];
    if (history.some((change) => change.kind === 'value' && change.isSecret)) return true;
    return this.#secretFiles.length > 0 && !!this.looseVariable(path)?.assignment.isSecret;
  }
}
