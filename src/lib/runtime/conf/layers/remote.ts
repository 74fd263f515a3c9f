// What the loader knows of remote sources. The code that reads them loads only if there is one.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { closest } from '../../../base/suggest.js';
import { toPath } from '../keys.js';
import type { Loaded, LoadOptions } from '../load.js';
import { locateOrigin } from '../origin.js';
import type { Store } from '../store.js';
import { ACTIVE_PROFILES, type ConditionalDocument } from './profiles.js';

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
  readonly boot: Loaded | undefined;
  readonly layer: RemoteLayer;
}

export const NO_REMOTE: Remote = { boot: undefined, layer: EMPTY_LAYER };

export interface RemoteRequest extends Pick<LoadOptions, 'cwd' | 'readers' | 'centres'> {
  readonly boot: Loaded;
  /** Where the saved copies are. */
  readonly folder: string;
}

export type RemoteReader = (request: RemoteRequest) => Promise<RemoteLayer>;

/**
 * - `save` pulls, and saves what it gets. `peek` only pulls.
 * - `offline` takes the saved copies. `check` does too, but goes on without one that is missing.
 */
export type PullMode = 'save' | 'peek' | 'offline' | 'check';

/** Reads each source at most once, however many loads share the reader. */
export function readRemoteOnce(mode: PullMode): RemoteReader {
  let reader: Promise<RemoteReader> | undefined;
  return async (request) => {
    reader ??= import('../remote/pull-once.js').then(({ createReader }) => createReader(mode));
    return (await reader)(request);
  };
}

/** The profiles that boot configuration and the sources mention. */
export function profilesOf({ boot, layer }: Remote): string[] {
  const inConditions = layer.documents.flatMap(({ condition }) => condition?.names ?? []);
  return [...(boot?.knownProfiles ?? []), ...layer.profiles, ...inConditions];
}

export function namesSources(store: Store): boolean {
  const path = toPath(SOURCES_KEY);
  return store.segments(path).length > 0 || !!store.value(path)?.text.trim();
}

/** Sources that are listed where nothing looks for them would otherwise be missed in silence. */
export function misplacedSources(store: Store, boot: Store | undefined): Diagnostic[] {
  if (boot && namesSources(boot)) return [];
  const inAppFile = store.leaves(toPath(SOURCES_KEY))[0]?.assignment.origin;
  if (inAppFile?.file) {
    const reason = 'counts only in boot configuration';
    const hint = 'move it to conf/boot.yaml';
    const at = locateOrigin(inAppFile);
    return [confMessages.ignoredSetting({ key: SOURCES_KEY, reason, hint, at })];
  }
  return boot ? misspeltSettings(boot, REMOTE_KEY, ['sources']) : [];
}

/** Boot configuration chooses its own profiles, so a file may be left out that was meant to count. */
export function unsharedProfiles(
  app: Pick<Loaded, 'profiles' | 'knownProfiles'>,
  boot: Loaded | undefined,
): Diagnostic[] {
  if (!boot) return [];
  const hint = 'set it with a variable or an argument, or in both files';
  const sides = [
    { active: app, other: boot, where: 'boot configuration' },
    { active: boot, other: app, where: "the app's configuration" },
  ];
  return sides.flatMap(({ active, other, where }) =>
    active.profiles
      .filter((name) => other.knownProfiles.includes(name) && !other.profiles.includes(name))
      .map((name) => {
        const reason = `does not make '${name}' active in ${where}`;
        return confMessages.ignoredSetting({ key: ACTIVE_PROFILES, reason, hint });
      }),
  );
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
  const hint = `it may come from ${unread.join(' or ')}, which has no saved copy; give a stand-in with -D or --file`;
  return diagnostics.map((diagnostic) =>
    isAboutUnsetKey(diagnostic) ? { ...diagnostic, severity: 'warning', hint } : diagnostic,
  );
}
