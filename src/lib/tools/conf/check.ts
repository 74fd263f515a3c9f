import { confMessages } from '../../base/diagnostics/catalogue/conf.js';
import { diagnosticsOf, inReadingOrder } from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/types.js';
import type { Loaded } from '../../runtime/conf/load/layer-stack.js';
import { load } from '../../runtime/conf/load/load.js';
import type { LoadOptions } from '../../runtime/conf/load/options.js';
import { excuseUnsetKeys } from '../../runtime/conf/remote/layer.js';
import { DEFAULT_PROFILE } from '../../runtime/conf/values/profiles.js';
import { collectRows } from './rows.js';

export interface CheckReport {
  /** What was checked: each entry is one list of active profiles, joined by commas. */
  readonly profiles: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

interface Finding {
  readonly diagnostic: Diagnostic;
  /** Those under which it shows. */
  readonly profiles: Set<string>;
}

/** Finds more mistakes in what was loaded under one choice of profiles. */
type FurtherCheck = (loaded: Loaded, options: LoadOptions) => Promise<readonly Diagnostic[]>;

/** Checks syntax, placeholders and shapes, of the boot configuration too. */
export async function checkConfig(
  options: LoadOptions,
  allProfiles: boolean,
  further?: FurtherCheck,
): Promise<CheckReport> {
  const findings = new Map<string, Finding>();
  function note(diagnostics: readonly Diagnostic[], profile: string): void {
    for (const diagnostic of diagnostics) {
      const id = identify(diagnostic);
      const finding = findings.get(id) ?? { diagnostic, profiles: new Set<string>() };
      findings.set(id, finding);
      finding.profiles.add(profile);
    }
  }

  const base = await checkOnce(allProfiles ? { ...options, profiles: [] } : options, further);
  const known = allProfiles ? (base.loaded?.knownProfiles ?? []) : [];
  const choices = [
    allProfiles ? [] : (base.loaded?.profiles ?? []),
    ...known.filter((name) => name !== DEFAULT_PROFILE).map((name) => [name]),
  ];
  for (const [index, profiles] of choices.entries()) {
    const { found } = index === 0 ? base : await checkOnce({ ...options, profiles }, further);
    const boot = await checkOnce({ ...options, boot: true, files: [], profiles });
    // Arguments and variables may refer to the app's keys, so only boot's own files are judged here.
    note([...found, ...boot.found.filter(({ location }) => location)], labelOf(profiles));
  }

  const diagnostics = [...findings.values()].map((finding) =>
    finding.profiles.size === choices.length ? finding.diagnostic : withProfiles(finding),
  );
  return { profiles: choices.map(labelOf), diagnostics: inReadingOrder(diagnostics) };
}

async function checkOnce(
  options: LoadOptions,
  further?: FurtherCheck,
): Promise<{ loaded?: Loaded; found: readonly Diagnostic[] }> {
  try {
    const loaded = await load(options);
    const found = [
      ...loaded.warnings,
      ...loaded.store.tree.shapeWarnings,
      ...((await further?.(loaded, options)) ?? []),
      ...collectRows(loaded.store, {}).errors,
    ];
    return { loaded, found: excuseUnsetKeys(found, loaded.remote.layer) };
  } catch (error) {
    return { found: diagnosticsOf(error) };
  }
}

function labelOf(profiles: readonly string[]): string {
  return profiles.join() || DEFAULT_PROFILE;
}

/** A bean's report of a bad placeholder or secret file only adds lines to the plain one. */
function identify({ code, message, location }: Diagnostic): string {
  return location || code === confMessages.secretUnread.code
    ? JSON.stringify([message.split('\n')[0], location?.path, location?.line])
    : message;
}

function withProfiles({ diagnostic, profiles }: Finding): Diagnostic {
  const [firstLine, ...notes] = diagnostic.message.split('\n');
  const under = `under the profile${profiles.size > 1 ? 's' : ''} ${[...profiles].join(', ')}`;
  return { ...diagnostic, message: [`${firstLine} (${under})`, ...notes].join('\n') };
}
