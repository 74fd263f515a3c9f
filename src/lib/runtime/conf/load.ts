import { channel } from 'node:diagnostics_channel';
import fs from 'node:fs';
import path from 'node:path';
import { confMessages } from '../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError, diagnosticsOf, hasErrors } from '../../base/diagnostics/diagnostic.js';
import { inReadingOrder, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../base/file-system.js';
import { readText } from '../../base/read-text.js';
import type { Assignment, Document } from './document.js';
import { readDotenv, type Variable } from './formats/dotenv.js';
import { readObject } from './formats/object.js';
import { toPath } from './keys.js';
import { DEFAULT_ARGS_PREFIX, readArguments } from './layers/arguments.js';
import { ARGS_PREFIX_VARIABLE, inListOrder } from './layers/environment.js';
import { FileSource, type FileGroup } from './layers/files.js';
import {
  ACTIVE_PROFILES,
  activeDocuments,
  listProfiles,
  unknownProfiles,
} from './layers/profiles.js';
import { EMPTY_LAYER, misplacedSources, namesSources, NO_REMOTE } from './layers/remote.js';
import { profilesOf, readRemoteOnce, unsharedProfiles, type Remote } from './layers/remote.js';
import type { Loaded, LoadOptions } from './load-options.js';
import type { Layer } from './origin.js';
import { Resolver } from './resolver.js';
import { Store, type Layers } from './store.js';
import type { BoundKey } from './usage.js';

const LOCAL_FOLDER_KEYS = ['spring.app.config-local.dir', 'spring.app.config.dir'];
const REMOTE_FOLDER_KEY = 'spring.app.config-remote.dir';
const APP_NAMES = ['app', 'application'];
const BOOT_NAMES = ['boot'];
/** Tells `gs run --watch` which files to follow. */
const localFiles = channel('gs:config-file');

export type { Loaded, LoadOptions };

/** Reads and merges the layers. Throws a `DiagnosticError` with all that is wrong with them. */
export function load(options: LoadOptions): Promise<Loaded> {
  return new Loader(options).load();
}

class Loader {
  readonly #options: LoadOptions;
  readonly #diagnostics: Diagnostic[] = [];
  readonly #files: FileSource;
  readonly #defaults: Document[];
  readonly #overrides: Document;
  readonly #remote: Document;
  readonly #variables: Variable[];
  readonly #args: Assignment[];
  /** Each folder that was searched for files. */
  readonly #folders: string[] = [];
  #bareStore: Store | undefined;

  constructor(options: LoadOptions) {
    const diagnostics = this.#diagnostics;
    this.#options = options;
    this.#files = new FileSource(options.readers ?? {}, diagnostics);
    this.#defaults = [options.defaults, ...(options.laterDefaults ?? [])].map((values) =>
      readObject(values, { layer: 'defaults', name: 'the defaults' }, diagnostics),
    );
    this.#overrides = readObject(
      options.overrides,
      { layer: 'arguments', name: 'the properties option' },
      diagnostics,
    );
    const remote = options.boot ? undefined : options.remote;
    this.#remote = readObject(
      remote,
      { layer: 'remote properties', name: 'the centre' },
      diagnostics,
    );
    this.#variables = [
      ...inListOrder(this.#dotenv()),
      ...inListOrder(variablesOf(options.env ?? process.env)),
    ];

    const ownPrefix = this.#variables.findLast(({ name }) => name === ARGS_PREFIX_VARIABLE)?.text;
    const prefix = options.argsPrefix ?? (ownPrefix || DEFAULT_ARGS_PREFIX);
    this.#args = readArguments(options.argv ?? process.argv.slice(2), prefix, diagnostics);
    if (options.profiles) {
      const origin = { layer: 'arguments', name: '--profile' } as const;
      this.#args.push({
        path: toPath(ACTIVE_PROFILES),
        kind: 'value',
        text: options.profiles.join(),
        origin,
      });
    }
  }

  /** The folders, the profiles and the values each depend on the layers known before them. */
  async load(): Promise<Loaded> {
    const { boot, isolated, usage, profilesInCode = [] } = this.#options;
    const groups = this.#localGroups();
    const remote = boot || isolated ? NO_REMOTE : await this.#addRemote(groups);
    const pulled = remote.layer.documents;

    const chosen = await this.#setting(groups, ACTIVE_PROFILES, activeDocuments(pulled));
    const profiles = listProfiles(chosen ?? '');
    const documents = await this.#files.documents(groups, profiles);
    documents.push(...activeDocuments(pulled, profiles));
    const store = this.#merge(documents, { usage, bound: await this.#boundKeys() });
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
    const inputFiles = (): string[] => this.#inputFiles();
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
    const folder = this.#resolve(moved ?? path.join('conf', 'remote'));
    groups.push(this.#folder(folder, APP_NAMES, 'remote file'));

    let layer = knownRemote?.layer ?? EMPTY_LAYER;
    if (!knownRemote && boot && namesSources(boot.store)) {
      layer = await readRemote({ boot, folder, cwd, readers, centres });
    }
    this.#diagnostics.push(...(boot?.warnings ?? []), ...layer.diagnostics);
    return { boot, layer };
  }

  /** Most services have no boot configuration, and do not pay for a second load. */
  async #boot(): Promise<Loaded | undefined> {
    const hasFiles = this.#filesCalled(BOOT_NAMES).length > 0;
    if (!hasFiles && !namesSources(this.#withoutFiles)) return undefined;
    try {
      const layers = { boot: true, files: [], usage: undefined, boundKeys: undefined };
      return await load({ ...this.#options, ...layers });
    } catch (error) {
      this.#diagnostics.push(...diagnosticsOf(error));
      return undefined;
    }
  }

  #filesCalled(names: readonly string[], folders = this.#folders): string[] {
    const finder = new FileSource(this.#options.readers ?? {}, []);
    const groups = folders.map((folder) => finder.folder(folder, names, 'local file'));
    return groups.flat().map((file) => file.path);
  }

  #inputFiles(): string[] {
    const named = [...(this.#options.files ?? []), '.env'].map((file) => this.#resolve(file));
    // Which of these two counts depends on what they hold, and that may change.
    const usual = ['conf', 'config'].map((folder) => this.#resolve(folder));
    return [...this.#filesCalled(APP_NAMES, [...new Set([...usual, ...this.#folders])]), ...named];
  }

  async #boundKeys(): Promise<readonly BoundKey[]> {
    const { boundKeys, boot, isolated } = this.#options;
    if (!boot && !isolated) return (await boundKeys?.(this.#options)) ?? [];
    const whole = { ...this.#options, boot: false, isolated: false, knownRemote: NO_REMOTE };
    const bound = (await boundKeys?.(whole)) ?? [];
    return bound.flatMap(({ path, isSecret }) => (isSecret ? { path, isSecret } : []));
  }

  get #withoutFiles(): Store {
    return (this.#bareStore ??= this.#merge([]));
  }

  #resolve(file: string): string {
    return path.resolve(this.#options.cwd ?? '', file);
  }

  #dotenv(): Variable[] {
    if (this.#options.ignoresDotenv) return [];
    const file = this.#resolve('.env');
    // Python users call their virtual environment's folder `.env`.
    if (!fs.existsSync(file) || fs.statSync(file).isDirectory()) return [];
    return readDotenv({
      file: readText(file),
      layer: 'environment',
      diagnostics: this.#diagnostics,
    });
  }

  #localGroups(): FileGroup[] {
    const { boot, isolated, mustExist = false, mayBeMissing = [] } = this.#options;
    const { dirs = [], files = [] } = this.#options;
    const isDemanded = (added: string): boolean => mustExist && !mayBeMissing.includes(added);
    const names = boot ? BOOT_NAMES : APP_NAMES;
    const own = isolated ? [] : [this.#folder(this.#localFolder(), names, 'local file')];
    const folders = dirs.map((dir) =>
      this.#folder(this.#resolve(dir), names, 'local file', isDemanded(dir)),
    );
    const added = files
      .filter((file) => isDemanded(file) || fs.existsSync(this.#resolve(file)))
      .map((file): FileGroup => [{ path: this.#resolve(file), layer: 'local file' }]);
    const inFolders = [...own, ...folders].flat().map((file) => file.path);
    for (const file of [...inFolders, ...files]) localFiles.publish(this.#resolve(file));
    return [...own, ...folders, ...added];
  }

  #folder(folder: string, names: readonly string[], layer: Layer, mustExist = false): FileGroup {
    this.#folders.push(folder);
    return this.#files.folder(folder, names, layer, mustExist);
  }

  #localFolder(): string {
    const resolver = new Resolver(this.#withoutFiles);
    for (const key of LOCAL_FOLDER_KEYS) {
      const moved = resolver.get(toPath(key))?.text;
      if (!moved) continue;
      const folder = this.#resolve(moved);
      if (!fs.existsSync(folder)) {
        const reason = `names ${displayPath(folder)}, which does not exist`;
        this.#diagnostics.push(confMessages.ignoredSetting({ key, reason }));
      }
      return folder;
    }
    // A `conf/` that holds only the saved remote copy must not hide `config/`.
    const isUsed = this.#files.list(this.#resolve('conf'))?.some((name) => name !== 'remote');
    return this.#resolve(isUsed ? 'conf' : 'config');
  }

  /** A value as it stands before any profile applies. */
  async #setting(
    groups: readonly FileGroup[],
    key: string,
    remote: readonly Document[] = [],
  ): Promise<string | undefined> {
    const documents = [...(await this.#files.documents(groups)), ...remote];
    const [first] = toPath(key);
    const mentioning = documents.map((document) =>
      document.filter(({ path }) => path[0] === first),
    );
    const store = this.#merge(mentioning);
    // Only a placeholder can need the rest, which may be large.
    const hasPlaceholder = (store.tree.root.find(toPath(key))?.leaves() ?? []).some((leaf) =>
      leaf.value?.text.includes('${'),
    );
    if (hasPlaceholder) this.#stopAtErrors();
    return new Resolver(hasPlaceholder ? this.#merge(documents) : store).get(toPath(key))?.text;
  }

  #merge(files: readonly Document[], app: Pick<Layers, 'usage' | 'bound'> = {}): Store {
    return new Store({
      ...app,
      documents: [...this.#defaults, ...files, this.#remote],
      variables: this.#variables,
      args: this.#args,
      overrides: this.#overrides,
      ignoresVariables: this.#options.isolated,
    });
  }

  #stopAtErrors(): void {
    if (hasErrors(this.#diagnostics)) throw new DiagnosticError(inReadingOrder(this.#diagnostics));
  }
}

function variablesOf(env: Readonly<Record<string, string | undefined>>): Variable[] {
  return Object.entries(env).flatMap(([name, text]): Variable[] =>
    text === undefined ? [] : [{ name, text, origin: { layer: 'environment', name } }],
  );
}
