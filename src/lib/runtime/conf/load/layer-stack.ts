import {
  DiagnosticError,
  hasErrors,
  inReadingOrder,
} from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import type { Document } from '../model/document.js';
import type { KeyNode } from '../model/key-node.js';
import { toPath } from '../model/keys.js';
import type { BoundKey } from '../model/usage.js';
import { NO_REMOTE, type Remote } from '../remote/layer.js';
import {
  activeDocuments,
  IMPORT_KEYS,
  valuesOfKey,
  type ConditionalDocument,
} from '../values/conditions.js';
import type { Configuration } from '../values/configuration.js';
import { detectPlatform, PLATFORM_KEY, toPlatform, type Platform } from '../values/platforms.js';
import { chooseProfiles, INCLUDED_PROFILES } from '../values/profiles.js';
import { Resolver } from '../values/resolver.js';
import type { Store } from '../values/store.js';
import { FileLayers } from './file-layers.js';
import { Folders, misplacedFolderSettings } from './folders.js';
import { GivenLayers, type Purpose } from './given.js';
import { Importer } from './importer.js';
import type { LoadOptions } from './options.js';
import { valueWarnings } from './value-warnings.js';

export interface Loaded extends Configuration {
  readonly remote: Remote;
  /** The names of the profile groups. */
  readonly groups: readonly string[];
  /** The platforms whose documents do not count here. */
  readonly otherPlatforms: readonly Platform[];
  /** The files that another load would look at now. */
  inputFiles(): string[];
}

/** What the three kinds of load share: the layers found so far, and what is wrong with them. */
export class LayerStack {
  readonly diagnostics: Diagnostic[] = [];
  readonly folders: Folders;
  readonly given: GivenLayers;
  readonly files: FileLayers;
  readonly #options: LoadOptions;
  readonly #purpose: Purpose;
  readonly #names: readonly string[];
  readonly #importer: Importer | undefined;

  /** `names` are those of the files that are read in a folder. */
  constructor(options: LoadOptions, names: readonly string[], purpose: Purpose = 'service') {
    const { diagnostics } = this;
    this.#options = options;
    this.#purpose = purpose;
    this.#names = names;
    this.folders = new Folders(options, diagnostics);
    this.given = new GivenLayers(options, purpose, diagnostics);
    this.#importer = purpose === 'service' ? new Importer(options, names, diagnostics) : undefined;
    this.files = new FileLayers({
      readers: options.readers ?? {},
      importer: this.#importer,
      resolverOver: (documents) => new Resolver(this.given.mergeWith(documents)),
      diagnostics,
    });
  }

  /** The local folder, the added folders and files, and then what variables and arguments import. */
  addLocalFiles(): void {
    this.files.add(...this.folders.local(this.#names, this.given.alone));
    this.files.addImports(IMPORT_KEYS.flatMap((key) => this.given.valuesOf(key)));
  }

  /** Chooses the profiles, and merges what counts under them. Throws if there was any error. */
  async merge(bound: readonly BoundKey[], remote: Remote = NO_REMOTE): Promise<Loaded> {
    const { usage, profilesInCode = [] } = this.#options;
    const pulled = remote.layer.documents;
    const { platform, documents: early } = await this.#beforeProfiles(pulled);
    const includes = [this.given.valuesOf(INCLUDED_PROFILES), ...[...early].reverse()].flatMap(
      (document) => valuesOfKey(document, INCLUDED_PROFILES),
    );
    const settings = this.#settings(early, ['spring.profiles', 'spring.config.profiles']);
    const { profiles, groups } = chooseProfiles(settings, includes);

    const known = { platform, profiles };
    const documents = [...(await this.files.documents(known)), ...activeDocuments(pulled, known)];
    const store = this.given.mergeWith(documents, { usage, bound });
    const { tree } = store;
    this.diagnostics.push(...tree.errors, ...tree.warnings, ...tree.gapWarnings());
    if (this.#purpose === 'service') {
      this.diagnostics.push(
        ...valueWarnings(store, this.given.variables, bound),
        ...misplacedFolderSettings(store),
      );
    }
    this.#stopAtErrors();

    const platforms = new Set(this.files.all().flatMap((document) => document.platform ?? []));
    return {
      store,
      profiles,
      knownProfiles: [...new Set([...this.files.knownProfiles(), ...profilesInCode])].sort(),
      groups,
      otherPlatforms: [...platforms].filter((each) => each !== platform),
      warnings: inReadingOrder(this.diagnostics),
      remote,
      inputFiles: () => this.inputFiles(),
    };
  }

  inputFiles(): string[] {
    return [
      ...this.folders.inputFiles(),
      ...(this.#importer?.inputFiles() ?? []),
      ...this.given.secretFiles.paths,
    ];
  }

  /** A value as it stands before any profile applies. */
  async setting(key: string): Promise<string | undefined> {
    const { documents } = await this.#beforeProfiles([]);
    return new Resolver(this.#settings(documents, [key])).get(toPath(key))?.text;
  }

  async #beforeProfiles(
    pulled: readonly ConditionalDocument[],
  ): Promise<{ platform: Platform; documents: Document[] }> {
    const always = [...(await this.files.documents({})), ...activeDocuments(pulled, {})];
    // The key may be another program's, so it is not checked unless a document depends on it.
    if (![...this.files.all(), ...pulled].some(({ platform }) => platform)) {
      return { platform: this.#detectedPlatform(), documents: always };
    }
    const settings = this.#settings(always, [PLATFORM_KEY]);
    const path = toPath(PLATFORM_KEY);
    const named = new Resolver(settings).get(path)?.text;
    const platform = named
      ? toPlatform(named, PLATFORM_KEY, settings.value(path)?.origin)
      : this.#detectedPlatform();
    const documents = [
      ...(await this.files.documents({ platform })),
      ...activeDocuments(pulled, { platform }),
    ];
    return { platform, documents };
  }

  /** Files that are merged or compared give the same result on every machine. */
  #detectedPlatform(): Platform {
    return this.#purpose === 'service' ? detectPlatform(this.#options.env ?? process.env) : 'none';
  }

  /** Enough of the layers to read these keys. Only a placeholder needs the rest, which may be large. */
  #settings(documents: readonly Document[], keys: readonly string[]): Store {
    const own = documents.map((document) => document.filter(({ path }) => path[0] === 'spring'));
    const store = this.given.mergeWith(own);
    const hasPlaceholder = ({ history, children }: KeyNode): boolean =>
      history.some((change) => change.kind === 'value' && change.text.includes('${')) ||
      [...children.values()].some(hasPlaceholder);
    const nodes = keys.flatMap((key) => store.tree.root.find(toPath(key)) ?? []);
    if (!nodes.some(hasPlaceholder)) return store;
    this.#stopAtErrors();
    return this.given.mergeWith(documents);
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
