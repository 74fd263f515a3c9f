import { channel } from 'node:diagnostics_channel';
import fs from 'node:fs';
import path from 'node:path';
import { confMessages } from '../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError, hasErrors, inReadingOrder } from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../base/file-system.js';
import { readText } from '../../base/read-text.js';
import { didYouMean } from '../../base/suggest.js';
import type { Assignment, Document } from './document.js';
import { readDotenv, type Variable } from './formats/dotenv.js';
import { readObject } from './formats/object.js';
import { toPath } from './keys.js';
import { DEFAULT_ARGS_PREFIX, readArguments } from './layers/arguments.js';
import { ARGS_PREFIX_VARIABLE, inListOrder } from './layers/environment.js';
import { FileSource, type FileGroup } from './layers/files.js';
import { ACTIVE_PROFILES, DEFAULT_PROFILE } from './layers/profiles.js';
import type { ConfigOptions } from './options.js';
import { Resolver } from './resolver.js';
import { Store, type Layers } from './store.js';
import { splitByCommas } from './tree.js';
import type { BoundKey, Usage } from './usage.js';

const LOCAL_FOLDER_KEYS = ['spring.app.config-local.dir', 'spring.app.config.dir'];
const REMOTE_FOLDER_KEY = 'spring.app.config-remote.dir';
const APP_NAMES = ['app', 'application'];
/** Tells `gs run --watch` which files to follow. */
const localFiles = channel('gs:config-file');

/** What the commands may ask for beyond what a service can. */
export interface LoadOptions extends ConfigOptions {
  /** A missing added folder or file is an error, since a flag named it. */
  readonly mustExist?: boolean;
  /** Those added folders and files that no flag named. */
  readonly mayBeMissing?: readonly string[];
  /** Only the added folders and files, and the arguments. */
  readonly isolated?: boolean;
  readonly argsPrefix?: string;
  readonly ignoresDotenv?: boolean;
  /** Values over every layer, shaped like `defaults`. */
  readonly overrides?: object | undefined;
  /** Defaults that were set while running, each over those before it. */
  readonly laterDefaults?: readonly object[];
  /** Replaces `spring.profiles.active`. */
  readonly profiles?: readonly string[] | undefined;
  /** Profiles that exist even if no file is theirs. */
  readonly profilesInCode?: readonly string[];
  /** Records what is read and bound. */
  readonly usage?: Usage;
  /** Finds the keys that an app binds under these layers, to show them as it gets them. */
  readonly boundKeys?: ((layers: LoadOptions) => Promise<readonly BoundKey[]>) | undefined;
}

export interface Loaded {
  readonly store: Store;
  readonly profiles: readonly string[];
  readonly knownProfiles: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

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
    if (!boot && !isolated) {
      const folder =
        (await this.#setting(groups, REMOTE_FOLDER_KEY)) ?? path.join('conf', 'remote');
      groups.push(this.#files.folder(this.#resolve(folder), APP_NAMES, 'remote file'));
    }

    const named = splitByCommas((await this.#setting(groups, ACTIVE_PROFILES)) ?? '');
    const profiles = [...new Set(named.filter(Boolean).reverse())].reverse();
    const documents = await this.#files.documents(groups, profiles);
    const store = this.#merge(documents, { usage, bound: await this.#boundKeys() });
    this.#diagnostics.push(...store.tree.errors, ...store.tree.gapWarnings());
    this.#stopAtErrors();

    const knownProfiles = [...new Set([...this.#files.knownProfiles, ...profilesInCode])].sort();
    for (const name of boot ? [] : profiles) {
      if (name === DEFAULT_PROFILE || knownProfiles.includes(name)) continue;
      this.#diagnostics.push(
        confMessages.unknownProfile({ name, hint: didYouMean(name, knownProfiles) }),
      );
    }
    return { store, profiles, knownProfiles, warnings: inReadingOrder(this.#diagnostics) };
  }

  async #boundKeys(): Promise<readonly BoundKey[]> {
    const { boundKeys, boot, isolated } = this.#options;
    const bound = (await boundKeys?.({ ...this.#options, boot: false, isolated: false })) ?? [];
    if (!boot && !isolated) return bound;
    return bound.flatMap(({ path, isSecret }) => (isSecret ? { path, isSecret } : []));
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
    const names = boot ? ['boot'] : APP_NAMES;
    const own = isolated ? [] : [this.#files.folder(this.#localFolder(), names, 'local file')];
    const folders = dirs.map((dir) =>
      this.#files.folder(this.#resolve(dir), names, 'local file', isDemanded(dir)),
    );
    const added = files
      .filter((file) => isDemanded(file) || fs.existsSync(this.#resolve(file)))
      .map((file): FileGroup => [{ path: this.#resolve(file), layer: 'local file' }]);
    const inFolders = [...own, ...folders].flat().map((file) => file.path);
    for (const file of [...inFolders, ...files]) localFiles.publish(this.#resolve(file));
    return [...own, ...folders, ...added];
  }

  #localFolder(): string {
    const resolver = new Resolver(this.#merge([]));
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
  async #setting(groups: readonly FileGroup[], key: string): Promise<string | undefined> {
    const documents = await this.#files.documents(groups);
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
