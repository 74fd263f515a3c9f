import type { Splitters } from '../binding/binder.js';
import type { Readers } from '../formats/documents.js';
import type { BoundKey, Usage } from '../model/usage.js';
import type { Centre } from '../remote/centre.js';
import type { Remote, RemoteReader } from '../remote/layer.js';

export interface ConfigOptions {
  /** Where `conf/` and `.env` are. By default the current folder. */
  readonly cwd?: string | undefined;
  /** By default `process.env`. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /** By default the process's own arguments. */
  readonly argv?: readonly string[] | undefined;
  /** The lowest layer. Keys may be dotted, nested, or both. */
  readonly defaults?: object | undefined;
  /** Extra folders, read in the same way as `conf/`. A missing one is skipped. */
  readonly dirs?: readonly string[] | undefined;
  /** Extra files, which override the folders. A missing one is skipped. */
  readonly files?: readonly string[] | undefined;
  /**
   * Remote properties, which override those from the sources in boot configuration. Shaped like
   * `defaults`.
   */
  readonly remote?: object | undefined;
  /** More kinds of configuration centre, by the scheme of their URLs. */
  readonly centres?: Readonly<Record<string, Centre>> | undefined;
  /** Loads the boot configuration instead: `boot.EXT`, and no remote layer. */
  readonly boot?: boolean | undefined;
  /** Parsers for more file extensions, by the extension without its dot. */
  readonly readers?: Readers | undefined;
  /** Custom list splitters, by the name that `>>name` refers to. */
  readonly splitters?: Splitters | undefined;
}

/** What the commands may ask for beyond what a service can. */
interface CommandOptions {
  /** A missing added folder or file is an error, since a flag named it. */
  readonly mustExist?: boolean;
  /** Those added folders and files that no flag named. */
  readonly mayBeMissing?: readonly string[];
  readonly argsPrefix?: string;
  /** Treats every import as optional, for a command that needs no values. */
  readonly skipsMissingImports?: boolean;
  /** Replaces `spring.profiles.active`. */
  readonly profiles?: readonly string[] | undefined;
  /** Records what is read and bound. */
  readonly usage?: Usage | undefined;
  /** Finds the keys that an app binds under these layers, to show them as it gets them. */
  readonly boundKeys?: ((layers: LoadOptions) => Promise<readonly BoundKey[]>) | undefined;
}

/** What an app adds when it starts, refreshes or is tested. */
interface AppLayers {
  readonly ignoresDotenv?: boolean;
  /** Values over every layer, shaped like `defaults`. */
  readonly overrides?: object | undefined;
  /** Defaults that were set while running, each over those before it. */
  readonly laterDefaults?: readonly object[];
  /** Profiles that exist even if no file is theirs. */
  readonly profilesInCode?: readonly string[];
  /** Gets the files that a load has looked for, even if it then fails for want of one. */
  readonly onInputs?: (inputFiles: () => string[]) => void;
  /** Reads the sources that boot configuration lists. By default they are pulled and saved. */
  readonly readRemote?: RemoteReader;
  /** Takes the place of boot configuration and its sources, which are then not read. */
  readonly knownRemote?: Remote;
}

/** The CLI passes these to the app's copy of this package, so their names must stay. */
export interface LoadOptions extends ConfigOptions, CommandOptions, AppLayers {}
