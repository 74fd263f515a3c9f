import fs from 'node:fs';
import path from 'node:path';
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { displayPath, errorCode } from '../../../base/file-system.js';
import { toPath } from '../model/keys.js';
import { splitByCommas } from '../model/lists.js';
import type { Layer } from '../model/origin.js';
import { locateOrigin } from '../secrets/locations.js';
import { SPRING_IMPORT } from '../values/conditions.js';
import { Resolver } from '../values/resolver.js';
import type { Store } from '../values/store.js';
import {
  announceFile,
  APP_NAMES,
  BOOT_NAMES,
  filesInFolder,
  listFolder,
  type FileGroup,
} from './file-groups.js';
import { DOTENV_FILE } from './given.js';
import type { LoadOptions } from './options.js';

const LOCAL_FOLDER_KEYS = ['spring.app.config-local.dir', 'spring.app.config.dir'];
/** Go-Spring 1.1 lists several folders in this. */
const LOCATIONS_KEY = 'spring.config.locations';
/** Spring Boot's ways to name other files, which would otherwise do nothing in silence. */
const UNUSED_KEYS = ['location', 'additional-location', 'name'].map(
  (name) => `spring.config.${name}`,
);

/** Decides where one load looks for its files. */
export class Folders {
  readonly #options: LoadOptions;
  readonly #diagnostics: Diagnostic[];
  readonly #searched: string[] = [];

  constructor(options: LoadOptions, diagnostics: Diagnostic[]) {
    this.#options = options;
    this.#diagnostics = diagnostics;
  }

  /** The local folder, which `settings` may move, and then the added folders and files. */
  local(names: readonly string[], settings: Store): FileGroup[] {
    const own = this.#localFolders(settings).flatMap((folder) =>
      this.#search(folder, names, 'local file'),
    );
    for (const file of own) announceFile(file.path);
    return [own, ...this.added(names)];
  }

  added(names: readonly string[]): FileGroup[] {
    const { dirs = [], files = [], mustExist = false, mayBeMissing = [] } = this.#options;
    const isDemanded = (added: string): boolean => mustExist && !mayBeMissing.includes(added);
    const folders = dirs.map((dir) =>
      this.#search(this.#resolve(dir), names, 'local file', isDemanded(dir)),
    );
    const added = files
      .filter((file) => isDemanded(file) || fs.existsSync(this.#resolve(file)))
      .map((file): FileGroup => [{ path: this.#resolve(file), layer: 'local file' }]);
    const inFolders = folders.flat().map((file) => file.path);
    for (const file of [...inFolders, ...files]) announceFile(this.#resolve(file));
    return [...folders, ...added];
  }

  remote(moved: string | undefined, holdsCopies: boolean): { folder: string; group: FileGroup } {
    const folder = this.#resolve(moved ?? path.join('conf', 'remote'));
    // Another user's command may have made it, which must not keep a service from starting.
    if (holdsCopies && isForbidden(folder)) {
      const hint =
        "change the folder's owner to the user that runs the service, or remove the folder";
      this.#diagnostics.push(
        confMessages.remoteFolderForbidden({ path: displayPath(folder), hint }),
      );
      return { folder, group: [] };
    }
    return { folder, group: this.#search(folder, APP_NAMES, 'remote file') };
  }

  /** Whether any folder that was searched so far has boot configuration. */
  hasBootFiles(): boolean {
    return this.#filesCalled(BOOT_NAMES, this.#searched).length > 0;
  }

  /** The files that another load would look at now. */
  inputFiles(): string[] {
    const named = [...(this.#options.files ?? []), DOTENV_FILE].map((file) => this.#resolve(file));
    // Which of these two counts depends on what they hold, and that may change.
    const usual = ['conf', 'config'].map((folder) => this.#resolve(folder));
    const folders = [...new Set([...usual, ...this.#searched])];
    return [...this.#filesCalled(APP_NAMES, folders), ...named];
  }

  #localFolders(settings: Store): string[] {
    for (const key of UNUSED_KEYS.filter((each) => settings.has(toPath(each)))) {
      const hint = `to read another folder, set ${LOCAL_FOLDER_KEYS[0]}; to add files, set ${SPRING_IMPORT}`;
      this.#diagnostics.push(confMessages.ignoredSetting({ key, reason: 'has no effect', hint }));
    }
    const resolver = new Resolver(settings);
    for (const key of [...LOCAL_FOLDER_KEYS, LOCATIONS_KEY]) {
      const moved = resolver.get(toPath(key))?.text;
      if (!moved) continue;
      const named = key === LOCATIONS_KEY ? splitByCommas(moved).filter(Boolean) : [moved];
      const folders = named.map((folder) => this.#resolve(folder));
      for (const folder of folders.filter((each) => !fs.existsSync(each))) {
        const reason = `names ${displayPath(folder)}, which does not exist`;
        this.#diagnostics.push(confMessages.ignoredSetting({ key, reason }));
      }
      return folders;
    }
    // A `conf/` that holds only the saved remote copy must not hide `config/`.
    const isUsed = listFolder(this.#resolve('conf'), this.#diagnostics)?.some(
      (name) => name !== 'remote',
    );
    return [this.#resolve(isUsed ? 'conf' : 'config')];
  }

  #search(folder: string, names: readonly string[], layer: Layer, mustExist = false): FileGroup {
    this.#searched.push(folder);
    const entries = listFolder(folder, this.#diagnostics, mustExist) ?? [];
    return filesInFolder(folder, entries, names, this.#options.readers).map((file) => ({
      ...file,
      layer,
    }));
  }

  #filesCalled(names: readonly string[], folders: readonly string[]): string[] {
    return folders
      .flatMap((folder) =>
        filesInFolder(folder, listFolder(folder, []) ?? [], names, this.#options.readers),
      )
      .map((file) => file.path);
  }

  #resolve(file: string): string {
    return path.resolve(this.#options.cwd ?? '', file);
  }
}

/** The local folder is chosen before any file is read, so a file cannot choose it. */
export function misplacedFolderSettings(store: Store): Diagnostic[] {
  return [...LOCAL_FOLDER_KEYS, LOCATIONS_KEY].flatMap((key) => {
    const origin = store.leaves(toPath(key))[0]?.assignment.origin;
    if (origin?.layer !== 'local file') return [];
    const reason = 'has no effect in a configuration file';
    const hint = `set it with a variable or an argument, or add files with ${SPRING_IMPORT}`;
    return confMessages.ignoredSetting({ key, reason, hint, at: locateOrigin(origin) });
  });
}

function isForbidden(folder: string): boolean {
  try {
    fs.readdirSync(folder);
    return false;
  } catch (error) {
    return errorCode(error) === 'EACCES';
  }
}
