import {
  diagnosticsOf,
  inReadingOrder,
  type Diagnostic,
} from '../../base/diagnostics/diagnostic.js';
import { DEFAULT_PROFILE } from '../../runtime/conf/layers/profiles.js';
import { load, type Loaded, type LoadOptions } from '../../runtime/conf/load.js';
import { collectRows } from './rows.js';

export interface CheckReport {
  /** What was checked: each entry is one list of active profiles, joined by commas. */
  readonly profiles: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Checks syntax, placeholders and shapes, of the boot configuration too. */
export async function checkConfig(
  options: LoadOptions,
  allProfiles: boolean,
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
        ...collectRows(loaded.store, {}).errors,
      ];
    } catch (error) {
      found = diagnosticsOf(error);
    }
    for (const diagnostic of found) {
      const id = JSON.stringify(diagnostic);
      const message = profile
        ? `${diagnostic.message} (under the profile ${profile})`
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
