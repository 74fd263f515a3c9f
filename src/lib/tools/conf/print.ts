import { confMessages } from '../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { oneLine } from '../../base/one-line.js';
import { didYouMean } from '../../base/suggest.js';
import { writeAs, type Format } from '../../runtime/conf/formats/table.js';
import { toPath } from '../../runtime/conf/model/keys.js';
import { findGap } from '../../runtime/conf/model/lists.js';
import { describeOrigin } from '../../runtime/conf/model/origin.js';
import { Resolver } from '../../runtime/conf/values/resolver.js';
import type { Store } from '../../runtime/conf/values/store.js';
import { rowsOf } from './rows.js';

export interface PrintOptions {
  readonly prefix: string;
  readonly format: Format;
  readonly origin: boolean;
  readonly raw: boolean;
  readonly showSecrets: boolean;
}

export async function printConfig(store: Store, options: PrintOptions): Promise<string> {
  const { prefix, format, origin, raw, showSecrets } = options;
  const found = rowsOf(store, { prefix: toPath(prefix.replace(/\.$/, '')), raw });
  if (prefix !== '' && found.length === 0) throw notSet(store, prefix);
  const rows = showSecrets
    ? found
    : found.map((row) => (row.masked === row.text ? row : { ...row, text: row.masked }));

  if (!origin) return writeAs(format, rows);
  if (format !== 'json') return writeAs(format, rows, (row) => oneLine(describeOrigin(row.origin)));
  const entries = rows.map(({ key, text, origin }) => [
    key,
    { value: text, layer: origin.layer, origin: describeOrigin(origin) },
  ]);
  return `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`;
}

/** One resolved value, unmasked. */
export function getValue(store: Store, key: string): string {
  const path = toPath(key);
  const resolved = new Resolver(store).get(path);
  if (resolved) return resolved.text;
  if (!store.has(path)) throw notSet(store, key);
  const hint = `see its keys with: gs conf print ${key}`;
  const reason = findGap(store.segments(path))?.reason ?? 'has nested keys, not a value';
  throw new DiagnosticError([confMessages.badValue({ owner: `'${key}'`, reason, hint })]);
}

export function notSet(store: Store, key: string): DiagnosticError {
  const { root } = store.tree;
  const known = [...root.leaves().map((leaf) => leaf.key), ...root.segments().map(String)];
  return new DiagnosticError([
    confMessages.missingKey({ key, note: '', hint: didYouMean(key, known) }),
  ]);
}
