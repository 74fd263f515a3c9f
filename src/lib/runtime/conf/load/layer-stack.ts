import {
  DiagnosticError,
  hasErrors,
  inReadingOrder,
  type Diagnostic,
} from '../../../base/diagnostics/diagnostic.js';
import type { Document } from '../model/document.js';
import { toPath } from '../model/keys.js';
import type { BoundKey } from '../model/usage.js';
import { NO_REMOTE, type Remote } from '../remote/layer.js';
import type { Configuration } from '../values/configuration.js';
import { ACTIVE_PROFILES, activeDocuments, listProfiles } from '../values/profiles.js';
import { Resolver } from '../values/resolver.js';
import { FileSource, type FileGroup } from './file-source.js';
import { Folders } from './folders.js';
import { GivenLayers, type VariableRole } from './given.js';
import type { LoadOptions } from './options.js';

export interface Loaded extends Configuration {
  readonly remote: Remote;
  /** The files that another load would look at now. */
  inputFiles(): string[];
}

/** What the three kinds of load share: the layers found so far, and what is wrong with them. */
export class LayerStack {
  readonly diagnostics: Diagnostic[] = [];
  readonly folders: Folders;
  readonly given: GivenLayers;
  readonly #options: LoadOptions;
  readonly #files: FileSource;
  readonly #groups: FileGroup[] = [];

  constructor(options: LoadOptions, variables: VariableRole = 'set keys') {
    this.#options = options;
    this.#files = new FileSource(options.readers ?? {}, this.diagnostics);
    this.folders = new Folders(options, this.#files, this.diagnostics);
    this.given = new GivenLayers(options, variables, this.diagnostics);
  }

  /** Puts files over those that were added before. */
  add(...groups: FileGroup[]): void {
    this.#groups.push(...groups);
  }

  /** Chooses the profiles, and merges what counts under them. Throws if there was any error. */
  async merge(bound: readonly BoundKey[], remote: Remote = NO_REMOTE): Promise<Loaded> {
    const { usage, profilesInCode = [] } = this.#options;
    const pulled = remote.layer.documents;
    const profiles = listProfiles(
      (await this.setting(ACTIVE_PROFILES, activeDocuments(pulled))) ?? '',
    );
    const documents = await this.#files.documents(this.#groups, profiles);
    documents.push(...activeDocuments(pulled, profiles));
    const store = this.given.mergeWith(documents, { usage, bound });
    this.diagnostics.push(...store.tree.errors, ...store.tree.gapWarnings());
    this.#stopAtErrors();

    const knownProfiles = [...new Set([...this.#files.knownProfiles, ...profilesInCode])].sort();
    const warnings = inReadingOrder(this.diagnostics);
    const inputFiles = (): string[] => this.folders.inputFiles();
    return { store, profiles, knownProfiles, warnings, remote, inputFiles };
  }

  /** A value as it stands before any profile applies. */
  async setting(key: string, remote: readonly Document[] = []): Promise<string | undefined> {
    const documents = [...(await this.#files.documents(this.#groups)), ...remote];
    const path = toPath(key);
    const mentioning = documents.map((document) =>
      document.filter((assignment) => assignment.path[0] === path[0]),
    );
    let store = this.given.mergeWith(mentioning);
    // Only a placeholder can need the rest, which may be large.
    const leaves = store.tree.root.find(path)?.leaves() ?? [];
    if (leaves.some((leaf) => leaf.value?.text.includes('${'))) {
      this.#stopAtErrors();
      store = this.given.mergeWith(documents);
    }
    return new Resolver(store).get(path)?.text;
  }

  #stopAtErrors(): void {
    if (hasErrors(this.diagnostics)) throw new DiagnosticError(inReadingOrder(this.diagnostics));
  }
}

export function withWarnings(loaded: Loaded, more: readonly Diagnostic[]): Loaded {
  return { ...loaded, warnings: inReadingOrder([...loaded.warnings, ...more]) };
}

/** The secrets that the app declares, so that a load of other files masks the same keys. */
export async function declaredSecrets(options: LoadOptions): Promise<BoundKey[]> {
  const bound = await options.boundKeys?.({ ...options, boot: false, knownRemote: NO_REMOTE });
  return (bound ?? []).flatMap(({ path, isSecret }) => (isSecret ? { path, isSecret } : []));
}
