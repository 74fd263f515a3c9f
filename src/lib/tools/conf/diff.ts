import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { formatOf } from '../../runtime/conf/formats/index.js';
import { ACTIVE_PROFILES, DEFAULT_PROFILE } from '../../runtime/conf/layers/profiles.js';
import { load, type LoadOptions } from '../../runtime/conf/load.js';
import { splitByCommas } from '../../runtime/conf/tree.js';
import { collectRows, type Row } from './rows.js';
import { oneLine } from './write/index.js';

/** Both texts are masked, but secrets are compared all the same. `null` is a side that lacks the key. */
export interface Difference {
  readonly key: string;
  readonly from: string | null;
  readonly to: string | null;
}

export function namesFile(side: string): boolean {
  return formatOf(side) !== undefined || /[/\\]/.test(side);
}

/** Compares two files as they are written, or two profiles as they resolve. */
export async function diffConfig(
  options: LoadOptions,
  first: string,
  second: string,
): Promise<{ differences: Difference[]; warnings: Diagnostic[] }> {
  const warnings: Diagnostic[] = [];

  async function rowsFor(side: string): Promise<Map<string, Row>> {
    const isFile = namesFile(side);
    const named = splitByCommas(side).filter((name) => name !== DEFAULT_PROFILE);
    const loaded = await load(
      isFile
        ? { ...options, isolated: true, files: [...(options.files ?? []), side] }
        : { ...options, profiles: [...(options.profiles ?? []), ...named] },
    );
    // Another environment's variables are seldom at hand, so what fails to resolve is compared as typed.
    const { rows, errors } = collectRows(loaded.store, { raw: isFile });
    warnings.push(
      ...loaded.warnings,
      ...errors.map((error): Diagnostic => ({ ...error, severity: 'warning' })),
    );
    return new Map(
      rows.filter((row) => isFile || row.key !== ACTIVE_PROFILES).map((row) => [row.key, row]),
    );
  }

  const before = await rowsFor(first);
  const after = await rowsFor(second);
  const keys = [...new Set([...before.keys(), ...after.keys()])].sort();
  const differences = keys.flatMap((key) => {
    const [from, to] = [before.get(key), after.get(key)];
    return from?.text === to?.text ? [] : [{ key, from: shown(from), to: shown(to) }];
  });
  return { differences, warnings };
}

function shown(row: Row | undefined): string | null {
  if (!row) return null;
  if (row.kind === 'value') return row.masked;
  return row.kind === 'list' ? '[]' : '{}';
}

export function formatDifference({ key, from, to }: Difference): string {
  const line = (sign: string, text: string | null): string =>
    text === null ? '' : `${sign} ${oneLine(`${key}=${text}`)}\n`;
  return line('-', from) + line('+', to);
}
