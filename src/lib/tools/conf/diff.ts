import { confMessages } from '../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { oneLine } from '../../base/one-line.js';
import { didYouMean } from '../../base/suggest.js';
import { formatOf } from '../../runtime/conf/formats/table.js';
import { loadFiles } from '../../runtime/conf/load/files.js';
import { load } from '../../runtime/conf/load/load.js';
import type { LoadOptions } from '../../runtime/conf/load/options.js';
import { splitByCommas } from '../../runtime/conf/model/lists.js';
import { ACTIVE_PROFILES, DEFAULT_PROFILE } from '../../runtime/conf/values/profiles.js';
import { collectRows, type Row } from './rows.js';

/** Both texts are masked, but secrets are compared all the same. `null` is a side that lacks the key. */
export interface Difference {
  readonly key: string;
  readonly from: string | null;
  readonly to: string | null;
  /** Set where two files differ only in their documents for this profile. */
  readonly profile?: string;
}

export function namesFile(side: string): boolean {
  return formatOf(side) !== undefined || /[/\\]/.test(side);
}

interface Side {
  readonly rows: ReadonlyMap<string, Row>;
  /** The profiles that it has files or documents for, and that are not active. */
  readonly inactive: readonly string[];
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
  if (!namesFile(first) || options.profiles) return { differences: common, warnings };

  const differences = [...common];
  const listed = new Set(common.map((difference) => JSON.stringify(difference)));
  for (const profile of [...new Set([...before.inactive, ...after.inactive])].sort()) {
    const under = { ...options, profiles: [profile] };
    const found = compare(await loadSide(under, first, []), await loadSide(under, second, []));
    const added = found.filter((difference) => !listed.has(JSON.stringify(difference)));
    differences.push(...added.map((difference) => ({ ...difference, profile })));
  }
  return { differences, warnings };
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

export function formatDifference({ key, from, to, profile }: Difference): string {
  const note = profile === undefined ? '' : `  # under the profile ${profile}`;
  const line = (sign: string, text: string | null): string =>
    text === null ? '' : `${sign} ${oneLine(`${key}=${text}${note}`)}\n`;
  return line('-', from) + line('+', to);
}
