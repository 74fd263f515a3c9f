import {
  DiagnosticError,
  diagnosticsOf,
  hasErrors,
  inReadingOrder,
  type Diagnostic,
} from '../../base/diagnostics/diagnostic.js';
import type { Document } from './document.js';
import { toPath } from './keys.js';
import { FileSource, type FileGroup } from './layers/files.js';
import { Folders } from './layers/folders.js';
import { GivenLayers } from './layers/given.js';
import {
  ACTIVE_PROFILES,
  activeDocuments,
  listProfiles,
  unknownProfiles,
} from './layers/profiles.js';
import {
  EMPTY_LAYER,
  misplacedSources,
  namesSources,
  NO_REMOTE,
  profilesOf,
  readRemoteOnce,
  unsharedProfiles,
  type Remote,
} from './layers/remote.js';
import type { Loaded, LoadOptions } from './load-options.js';
import { Resolver } from './resolver.js';
import type { BoundKey } from './usage.js';

const REMOTE_FOLDER_KEY = 'spring.app.config-remote.dir';

export type { Loaded, LoadOptions };

/** Reads and merges the layers. Throws a `DiagnosticError` with all that is wrong with them. */
export function load(options: LoadOptions): Promise<Loaded> {
  return new Loader(options).load();
}

class Loader {
  readonly #options: LoadOptions;
  readonly #diagnostics: Diagnostic[] = [];
  readonly #files: FileSource;
  readonly #folders: Folders;
  readonly #given: GivenLayers;

  constructor(options: LoadOptions) {
    this.#options = options;
    this.#files = new FileSource(options.readers ?? {}, this.#diagnostics);
    this.#folders = new Folders(options, this.#files, this.#diagnostics);
    this.#given = new GivenLayers(options, this.#diagnostics);
  }

  /** The folders, the profiles and the values each depend on the layers known before them. */
  async load(): Promise<Loaded> {
    const { boot, isolated, usage, profilesInCode = [] } = this.#options;
    const groups = this.#folders.local(this.#given.alone);
    const remote = boot || isolated ? NO_REMOTE : await this.#addRemote(groups);
    const pulled = remote.layer.documents;

    const chosen = await this.#setting(groups, ACTIVE_PROFILES, activeDocuments(pulled));
    const profiles = listProfiles(chosen ?? '');
    const documents = await this.#files.documents(groups, profiles);
    documents.push(...activeDocuments(pulled, profiles));
    const store = this.#given.mergeWith(documents, { usage, bound: await this.#boundKeys() });
    this.#diagnostics.push(...store.tree.errors, ...store.tree.gapWarnings());
    this.#stopAtErrors();

    const own = { profiles, knownProfiles: [...this.#files.knownProfiles, ...profilesInCode] };
    const knownProfiles = [...new Set([...own.knownProfiles, ...profilesOf(remote)])].sort();
    const warnings = inReadingOrder([
      ...this.#diagnostics,
      ...(boot ? [] : unknownProfiles(profiles, knownProfiles)),
      ...(boot || isolated ? [] : misplacedSources(store, remote.boot?.store)),
      ...unsharedProfiles(own, remote.boot),
    ]);
    const inputFiles = (): string[] => this.#folders.inputFiles();
    return { store, profiles, knownProfiles, warnings, remote, inputFiles };
  }

  /** Adds the remote files to `groups`, and reads the sources. */
  async #addRemote(groups: FileGroup[]): Promise<Remote> {
    const { knownRemote, cwd, readers, centres } = this.#options;
    const { readRemote = readRemoteOnce('save') } = this.#options;
    const boot = knownRemote ? knownRemote.boot : await this.#boot();
    const moved =
      (await this.#setting(groups, REMOTE_FOLDER_KEY)) ??
      (boot && new Resolver(boot.store).get(toPath(REMOTE_FOLDER_KEY))?.text);
    const hasSources = boot !== undefined && namesSources(boot.store);
    const { folder, group } = this.#folders.remote(moved, hasSources);
    groups.push(group);

    let layer = knownRemote?.layer ?? EMPTY_LAYER;
    if (!knownRemote && hasSources) {
      layer = await readRemote({ boot, folder, cwd, readers, centres });
    }
    this.#diagnostics.push(...(boot?.warnings ?? []), ...layer.diagnostics);
    return { boot, layer };
  }

  /** Most services have no boot configuration, and do not pay for a second load. */
  async #boot(): Promise<Loaded | undefined> {
    if (!this.#folders.hasBootFiles() && !namesSources(this.#given.alone)) return undefined;
    try {
      const layers = { boot: true, files: [], usage: undefined, boundKeys: undefined };
      return await load({ ...this.#options, ...layers });
    } catch (error) {
      this.#diagnostics.push(...diagnosticsOf(error));
      return undefined;
    }
  }

  /** A partial load takes only the secrets among them, to mask the same keys. */
  async #boundKeys(): Promise<readonly BoundKey[]> {
    const { boundKeys, boot, isolated } = this.#options;
    if (!boot && !isolated) return (await boundKeys?.(this.#options)) ?? [];
    const whole = { ...this.#options, boot: false, isolated: false, knownRemote: NO_REMOTE };
    const bound = (await boundKeys?.(whole)) ?? [];
    return bound.flatMap(({ path, isSecret }) => (isSecret ? { path, isSecret } : []));
  }

  /** A value as it stands before any profile applies. */
  async #setting(
    groups: readonly FileGroup[],
    key: string,
    remote: readonly Document[] = [],
  ): Promise<string | undefined> {
    const documents = [...(await this.#files.documents(groups)), ...remote];
    const path = toPath(key);
    const mentioning = documents.map((document) =>
      document.filter((assignment) => assignment.path[0] === path[0]),
    );
    let store = this.#given.mergeWith(mentioning);
    // Only a placeholder can need the rest, which may be large.
    const leaves = store.tree.root.find(path)?.leaves() ?? [];
    if (leaves.some((leaf) => leaf.value?.text.includes('${'))) {
      this.#stopAtErrors();
      store = this.#given.mergeWith(documents);
    }
    return new Resolver(store).get(path)?.text;
  }

  #stopAtErrors(): void {
    if (hasErrors(this.#diagnostics)) throw new DiagnosticError(inReadingOrder(this.#diagnostics));
  }
}
