// The documents of all files, in Spring Boot's order. Files are read in two rounds, before and after
// the profiles are chosen. Within a round the highest goes first, and no file is imported twice.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { displayPath } from '../../../base/file-system.js';
import { readDocuments, type Readers } from '../formats/documents.js';
import type { Assignment, Document } from '../model/document.js';
import { formatKey } from '../model/keys.js';
import { locateOrigin } from '../secrets/locations.js';
import {
  activeDocuments,
  isActive,
  withCondition,
  type Activation,
  type ConditionalDocument,
} from '../values/conditions.js';
import { orDefaultProfile } from '../values/profiles.js';
import type { Resolver } from '../values/resolver.js';
import { readTree } from './config-tree.js';
import { announceFile, realPath, type ConfigFile, type FileGroup } from './file-groups.js';
import { importsIn, type Importer } from './importer.js';

/** A document with what it imports, or without a document, files that nothing imports. */
interface Node {
  readonly document?: ConditionalDocument;
  readonly file?: ConfigFile;
  readonly parent?: Node;
  groups?: readonly FileGroup[];
  /** What each round brought in, lowest first. */
  early?: Node[];
  late?: Node[];
  /** A profile's file moves up one level, over the profile files of its importer. */
  mayRise?: boolean;
}

interface Surroundings {
  readonly readers: Readers;
  /** Without one, imports are not followed. */
  readonly importer: Importer | undefined;
  /** Resolves placeholders against these documents and the layers that are no files. */
  readonly resolverOver: (documents: readonly Document[]) => Resolver;
  readonly diagnostics: Diagnostic[];
}

export class FileLayers {
  readonly #surroundings: Surroundings;
  readonly #roots: Node[] = [];
  readonly #read = new Set<string>();
  readonly #imported = new Set<string>();
  readonly #profileFiles: ConfigFile[] = [];
  #known: Activation = {};

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  /** Puts files over those that were added before. */
  add(...groups: FileGroup[]): void {
    for (const group of groups) this.#roots.push({ groups: [group] });
  }

  /** Adds the imports that a variable, an argument or a default names. */
  addImports(assignments: Document): void {
    this.#roots.push({ groups: this.#importGroups(assignments, undefined) });
  }

  /** Reads all that counts under what is known, and gives the documents, lowest first. */
  async documents(known: Activation): Promise<Document[]> {
    this.#known = known;
    for (const root of this.#roots) root.early ??= await this.#readGroups(root, [undefined]);
    for (const root of [...this.#roots].reverse()) await this.#visit(root);
    return activeDocuments(this.all(), known);
  }

  /** Every document that was read, whether it counts or not. */
  all(): ConditionalDocument[] {
    const below = ({ document, early = [], late = [] }: Node): ConditionalDocument[] => [
      ...(document ? [document] : []),
      ...[...early, ...late].flatMap(below),
    ];
    return this.#roots.flatMap(below);
  }

  /** Every profile that a file's name or a document's condition mentions. */
  knownProfiles(): string[] {
    // `db-pool.yaml` may be imported in its own right, and not be a profile of `db.yaml`.
    const isOwnImport = ({ path, importedBy }: ConfigFile): boolean =>
      !!importedBy && this.#imported.has(realPath(path));
    const inNames = this.#profileFiles
      .filter((file) => !isOwnImport(file))
      .flatMap(({ profile }) => profile ?? []);
    return [...inNames, ...this.all().flatMap(({ condition }) => condition?.names ?? [])];
  }

  async #visit(node: Node): Promise<void> {
    const { profiles } = this.#known;
    if (node.document && !isActive(node.document, this.#known)) return;
    node.groups ??= this.#importGroups(node.document?.assignments ?? [], node.file);
    if (!profiles) node.early ??= await this.#readGroups(node, [undefined]);
    for (const child of [...(node.early ?? [])].reverse()) await this.#visit(child);
    if (!profiles || node.late) return;

    const late = await this.#readGroups(node, [
      ...(node.early ? [] : [undefined]),
      ...orDefaultProfile(profiles),
    ]);
    node.late = [...late, ...(node.early ?? []).flatMap(takeRising)];
    for (const child of late.reverse()) await this.#visit(child);
  }

  #importGroups(assignments: Document, file: ConfigFile | undefined): FileGroup[] {
    const { importer } = this.#surroundings;
    if (!importer) return [];
    return importsIn(assignments).flatMap((each) =>
      importer.groups(each, file, () => this.#resolver()),
    );
  }

  #resolver(more: readonly Document[] = []): Resolver {
    return this.#surroundings.resolverOver([...activeDocuments(this.all(), this.#known), ...more]);
  }

  /** Reads the files of these profiles, where `undefined` is the base. */
  async #readGroups(parent: Node, profiles: readonly (string | undefined)[]): Promise<Node[]> {
    const { groups = [] } = parent;
    if (profiles.includes(undefined)) {
      this.#profileFiles.push(...groups.flat().filter(({ profile }) => profile));
    }
    const files = groups.flatMap((group) =>
      profiles.flatMap((profile) => group.filter((file) => file.profile === profile)),
    );
    const fresh = files
      .reverse()
      .filter((file) => this.#claim(file, parent))
      .reverse();
    const nodes: Node[] = [];
    for (const file of fresh) {
      for (const document of await this.#readFile(file)) {
        nodes.push({ document, file, parent, mayRise: !!file.profile });
      }
    }
    return nodes;
  }

  /** Whether the file is to be read here. A file that is added twice does count twice. */
  #claim(file: ConfigFile, parent: Node): boolean {
    const { path, importedBy, profile } = file;
    const id = realPath(path);
    const wasRead = importedBy ? this.#read.has(id) : !!profile && this.#imported.has(id);
    if (wasRead) {
      if (!profile) this.#reportCycle(file, parent);
      return false;
    }
    this.#read.add(id);
    if (importedBy && !profile) this.#imported.add(id);
    if (importedBy && !file.isTree) announceFile(path);
    return true;
  }

  #reportCycle({ path, importedBy }: ConfigFile, parent: Node): void {
    const chain = [path];
    for (let node: Node | undefined = parent; node?.file; node = node.parent) {
      chain.unshift(node.file.path);
      if (realPath(node.file.path) !== realPath(path)) continue;
      const hint = 'each file is read only once, so this import has no effect';
      const names = chain.map((each) => displayPath(each));
      this.#surroundings.diagnostics.push(
        confMessages.importCycle({ chain: names, hint, at: locateOrigin(importedBy) }),
      );
      return;
    }
  }

  async #readFile(file: ConfigFile): Promise<ConditionalDocument[]> {
    const { readers, diagnostics } = this.#surroundings;
    let documents: Document[] = [];
    try {
      documents = file.isTree ? [readTree(file)] : await readDocuments(file, readers, diagnostics);
    } catch (error) {
      diagnostics.push(...diagnosticsOf(error));
    }
    const followsProfiles = this.#known.profiles !== undefined;
    const result: ConditionalDocument[] = [];
    const expand = ({ text, path, origin }: Assignment): string =>
      text.includes('${')
        ? this.#resolver(activeDocuments(result, this.#known)).expand(text, formatKey(path), origin)
            .text
        : text;
    for (const document of documents) {
      result.push(withCondition(document, { followsProfiles, expand }, diagnostics));
    }
    return result;
  }
}

function takeRising(node: Node): Node[] {
  const { late = [] } = node;
  const rising = late.filter(({ mayRise }) => mayRise);
  if (rising.length > 0) node.late = late.filter(({ mayRise }) => !mayRise);
  for (const each of rising) each.mayRise = false;
  return rising;
}
