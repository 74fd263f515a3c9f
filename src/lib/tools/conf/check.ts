import {
  diagnosticsOf,
  inReadingOrder,
  type Diagnostic,
} from '../../base/diagnostics/diagnostic.js';
import { DEFAULT_PROFILE } from '../../runtime/conf/layers/profiles.js';
import { excuseUnsetKeys } from '../../runtime/conf/layers/remote.js';
import { load, type Loaded, type LoadOptions } from '../../runtime/conf/load.js';
import { collectRows } from './rows.js';

export interface CheckReport {
  /** What was checked: each entry is one list of active profiles, joined by commas. */
  readonly profiles: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Finds more mistakes in what was loaded under one choice of profiles. */
type FurtherCheck = (loaded: Loaded, options: LoadOptions) => Promise<readonly Diagnostic[]>;

/** Checks syntax, placeholders and shapes, of the boot configuration too. */
export async function checkConfig(
  options: LoadOptions,
  allProfiles: boolean,
  further?: FurtherCheck,
): Promise<CheckReport> {
  const diagnostics: Diagnostic[] = [];
  const checked: string[] = [];
  const seen = new Set<string>();

  /** A mistake that an earlier profile has shown is not repeated. */
  async function run(each: LoadOptions, profile?: string): Promise<Loaded | undefined> {
    let loaded: Loaded | undefined;
    let found: readonly Diagnostic[];
    try {
      loaded = await load(each);
      found = [
        ...loaded.warnings,
        ...loaded.store.tree.shapeWarnings,
        ...(further && !each.boot ? await further(loaded, each) : []),
        ...collectRows(loaded.store, {}).errors,
      ];
      found = excuseUnsetKeys(found, loaded.remote.layer);
    } catch (error) {
      found = diagnosticsOf(error);
    }
    for (const diagnostic of found) {
      // A bean's report of a bad placeholder only adds lines to the plain one.
      const [firstLine, ...notes] = diagnostic.message.split('\n');
      const { path, line } = diagnostic.location ?? {};
      const id = JSON.stringify([firstLine, path, line, path ? [] : notes]);
      const message = profile
        ? [`${firstLine} (under the profile ${profile})`, ...notes].join('\n')
        : diagnostic.message;
      if (!seen.has(id)) diagnostics.push({ ...diagnostic, message });
      seen.add(id);
    }
    return loaded;
  }

  const base = await run(allProfiles ? { ...options, profiles: [] } : options);
  checked.push(base?.profiles.join() || DEFAULT_PROFILE);
  const others = allProfiles
    ? (base?.knownProfiles ?? []).filter((name) => name !== DEFAULT_PROFILE)
    : [];
  for (const profile of others) {
    await run({ ...options, profiles: [profile] }, profile);
    checked.push(profile);
  }

  // Arguments and variables may refer to the app's keys, so only boot's own files are judged here.
  for (const profiles of [base?.profiles ?? [], ...others.map((profile) => [profile])]) {
    const before = diagnostics.length;
    await run({ ...options, boot: true, files: [], profiles });
    diagnostics.push(...diagnostics.splice(before).filter((diagnostic) => diagnostic.location));
  }
  return { profiles: checked, diagnostics: inReadingOrder(diagnostics) };
}
