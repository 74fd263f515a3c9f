import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { Remote, RemoteReader } from './layers/remote.js';
import type { ConfigOptions } from './options.js';
import type { Store } from './store.js';
import type { BoundKey, Usage } from './usage.js';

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
  readonly usage?: Usage | undefined;
  /** Finds the keys that an app binds under these layers, to show them as it gets them. */
  readonly boundKeys?: ((layers: LoadOptions) => Promise<readonly BoundKey[]>) | undefined;
  /** Reads the sources that boot configuration lists. By default they are pulled and saved. */
  readonly readRemote?: RemoteReader;
  /** Takes the place of boot configuration and its sources, which are then not read. */
  readonly knownRemote?: Remote;
}

export interface Loaded {
  readonly store: Store;
  readonly profiles: readonly string[];
  readonly knownProfiles: readonly string[];
  readonly warnings: readonly Diagnostic[];
  readonly remote: Remote;
  /** The files that another load would look at now. */
  inputFiles(): string[];
}
