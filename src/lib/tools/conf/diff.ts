import { confMessages } from '../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/types.js';
import { oneLine } from '../../base/one-line.js';
import { didYouMean } from '../../base/suggest.js';
import { formatOf } from '../../runtime/conf/formats/table.js';
import { loadFiles } from '../../runtime/conf/load/files.js';
import { load } from '../../runtime/conf/load/load.js';
import type { LoadOptions } from '../../runtime/conf/load/options.js';
import { splitByCommas } from '../../runtime/conf/model/lists.js';
import { PLATFORM_KEY } from '../../runtime/conf/values/platforms.js';
import { ACTIVE_PROFILES, DEFAULT_PROFILE } from '../../runtime/conf/values/profiles.js';
import { collectRows, type Row } from './rows.js';

/** Both texts are masked, but secrets are compared all the same. `null` is a side that lacks the key. */
export interface Difference {
  readonly key: string;
  readonly from: string | null;
  readonly to: string | null;
  /** Set where two files differ only in their documents for this profile. */
  readonly profile?: string;
  /** The same, for a cloud platform. */
  readonly platform?: string;
}

export function namesFile(side: string): boolean {
  return formatOf(side) !== undefined || /[/\\]/.test(side);
}

interface Side {
  readonly rows: ReadonlyMap<string, Row>;
  /** The profiles that it has files or documents for, and that are not active. */
  readonly inactive: readonly string[];
  readonly otherPlatforms: readonly string[];
}

/** Compares two files as they are written, or two profiles as they resolve. */
export async function diffConfig(
  options: LoadOptions,
  first: string,
  second: string,
): Promise<{ differences: Difference[]; warnings: Diagnostic[] }> {
  const warnings: Diagnostic[] = [];
  const before = await loadSide(options, first, warnings);
  const after = await loadSide(options, second, warnings);
  const common = compare(before, after);
  if (!namesFile(first)) return { differences: common, warnings };

  const inactive = options.profiles ? [] : [...new Set([...before.inactive, ...after.inactive])];
  const platforms = [...new Set([...before.otherPlatforms, ...after.otherPlatforms])];
  const differences = [...common];
  for (const platform of [undefined, ...platforms.sort()]) {
    for (const profile of [undefined, ...inactive.sort()]) {
      if (!platform && !profile) continue;
      const argv = [
        ...(options.argv ?? []),
        ...(platform ? [`-D${PLATFORM_KEY}=${platform}`] : []),
      ];
      const under = { ...options, argv, profiles: profile ? [profile] : options.profiles };
      const found = compare(await loadSide(under, first, []), await loadSide(under, second, []));
      const where = { ...(profile && { profile }), ...(platform && { platform }) };
      const placed = found.map((difference) => ({ ...difference, ...where }));
      const listed = new Set(differences.map(identify));
      differences.push(...placed.filter((each) => !widerForms(each).some((id) => listed.has(id))));
    }
  }
  return { differences, warnings };
}

function identify({ key, from, to, profile, platform }: Difference): string {
  return JSON.stringify([key, from, to, profile, platform]);
}

/** The same difference without its profile, its platform or both, any of which says it already. */
function widerForms({ profile, platform, ...plain }: Difference): string[] {
  return [
    plain,
    { ...plain, ...(profile && { profile }) },
    { ...plain, ...(platform && { platform }) },
  ].map(identify);
}

async function loadSide(options: LoadOptions, side: string, warnings: Diagnostic[]): Promise<Side> {
  const isFile = namesFile(side);
  const named = isFile ? [] : splitByCommas(side).filter((name) => name !== DEFAULT_PROFILE);
  const { store, profiles, knownProfiles, ...loaded } = isFile
    ? await loadFiles({ ...options, files: [...(options.files ?? []), side] })
    : await load({ ...options, profiles: [...(options.profiles ?? []), ...named] });
  // A mistyped profile would otherwise pass as having no differences.
  const unknown = named.find((name) => !knownProfiles.includes(name));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, knownProfiles);
    throw new DiagnosticError([
      { ...confMessages.unknownProfile({ name: unknown, hint }), severity: 'error' },
    ]);
  }

  // Another environment's variables are seldom at hand, so what fails to resolve is compared as typed.
  const { rows, errors } = collectRows(store, { raw: isFile });
  warnings.push(
    ...loaded.warnings,
    ...errors.map((error): Diagnostic => ({ ...error, severity: 'warning' })),
  );
  const compared = rows.filter((row) => row.key !== ACTIVE_PROFILES || (isFile && row.origin.file));
  return {
    rows: new Map(compared.map((row) => [row.key, row])),
    otherPlatforms: loaded.otherPlatforms,
    inactive: knownProfiles.filter((name) => !profiles.includes(name)),
  };
}

function compare(before: Side, after: Side): Difference[] {
  const keys = [...new Set([...before.rows.keys(), ...after.rows.keys()])].sort();
  return keys.flatMap((key) => {
    const [from, to] = [before.rows.get(key), after.rows.get(key)];
    return from?.text === to?.text ? [] : [{ key, from: shown(from), to: shown(to) }];
  });
}

function shown(row: Row | undefined): string | null {
  if (!row) return null;
  if (row.kind === 'value') return row.masked;
  return row.kind === 'list' ? '[]' : '{}';
}

export function formatDifference({ key, from, to, profile, platform }: Difference): string {
  const places = [
    profile && `under the profile ${profile}`,
    platform && `on the platform ${platform}`,
  ].filter(Boolean);
  const note = places.length > 0 ? `  # ${places.join(', ')}` : '';
  const line = (sign: string, text: string | null): string =>
    text === null ? '' : `${sign} ${oneLine(`${key}=${text}${note}`)}\n`;
  return line('-', from) + line('+', to);
}
