// What the loader knows of remote sources. The code that reads them loads only if there is one.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { closest } from '../../../base/suggest.js';
import type { Readers } from '../formats/documents.js';
import { toPath } from '../model/keys.js';
import { locateOrigin } from '../secrets/locations.js';
import type { ConditionalDocument } from '../values/conditions.js';
import type { Configuration } from '../values/configuration.js';
import type { Store } from '../values/store.js';
import type { Centre } from './centre.js';

export const REMOTE_KEY = 'spring.app.config-remote';
export const SOURCES_KEY = `${REMOTE_KEY}.sources`;

/** What the sources hold, lowest first. */
export interface RemoteLayer {
  readonly documents: readonly ConditionalDocument[];
  /** Errors too, since another copy of this package would not recognize a thrown one. */
  readonly diagnostics: readonly Diagnostic[];
  /** The profiles that a source's URL names. */
  readonly profiles: readonly string[];
  /** The required sources of which nothing is known, in a check that stays off the network. */
  readonly unread: readonly string[];
}

export const EMPTY_LAYER: RemoteLayer = {
  documents: [],
  diagnostics: [],
  profiles: [],
  unread: [],
};

export interface Remote {
  /** Missing if there is no boot file, and nothing else names a source. */
  readonly boot: Configuration | undefined;
  readonly layer: RemoteLayer;
}

export const NO_REMOTE: Remote = { boot: undefined, layer: EMPTY_LAYER };

export interface RemoteRequest {
  readonly cwd?: string | undefined;
  readonly readers?: Readers | undefined;
  readonly centres?: Readonly<Record<string, Centre>> | undefined;
  readonly boot: Configuration;
  /** Where the saved copies are. */
  readonly folder: string;
}

export type RemoteReader = (request: RemoteRequest) => Promise<RemoteLayer>;

/**
 * - `save` pulls, and saves what it gets. `peek` only pulls.
 * - `offline` takes the saved copies. `check` does too, but goes on without one that is missing.
 */
export type PullMode = 'save' | 'peek' | 'offline' | 'check';

/** The profiles that boot configuration and the sources mention. */
export function profilesOf({ boot, layer }: Remote): string[] {
  const inConditions = layer.documents.flatMap(({ condition }) => condition?.names ?? []);
  return [...(boot?.knownProfiles ?? []), ...layer.profiles, ...inConditions];
}

export function namesSources(store: Store): boolean {
  const path = toPath(SOURCES_KEY);
  return store.segments(path).length > 0 || !!store.value(path)?.text.trim();
}

/** The children of `parent` that are nearly one of `names`. Others may be a user's own. */
export function misspeltSettings(
  boot: Store,
  parent: string,
  names: readonly string[],
): Diagnostic[] {
  return boot.segments(toPath(parent)).flatMap((segment) => {
    const name = String(segment);
    const near = names.includes(name) ? undefined : closest(name, names);
    if (!near) return [];
    const key = `${parent}.${name}`;
    const at = locateOrigin(boot.leaves(toPath(key))[0]?.assignment.origin);
    const hint = `did you mean '${near}'?`;
    return confMessages.ignoredSetting({ key, reason: 'is not a setting', hint, at });
  });
}

export function isAboutUnsetKey({ code }: Diagnostic): boolean {
  return code === confMessages.missingKey.code || code === confMessages.unresolved.code;
}

/** A key that is not set may be one that an unread source sets, so it is only a warning. */
export function excuseUnsetKeys(
  diagnostics: readonly Diagnostic[],
  { unread }: RemoteLayer,
): readonly Diagnostic[] {
  if (unread.length === 0) return diagnostics;
  const hint = `it may come from ${unread.join(' or ')}, which has no saved copy; supply a temporary value with -D or --file`;
  return diagnostics.map((diagnostic) =>
    isAboutUnsetKey(diagnostic) ? { ...diagnostic, severity: 'warning', hint } : diagnostic,
  );
}
