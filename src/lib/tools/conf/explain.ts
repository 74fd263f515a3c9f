import { diagnosticsOf } from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/types.js';
import { oneLine } from '../../base/one-line.js';
import type { Change } from '../../runtime/conf/model/key-node.js';
import { formatKey, toPath, type Path } from '../../runtime/conf/model/keys.js';
import { describeOrigin, type Origin } from '../../runtime/conf/model/origin.js';
import { maskPasswords } from '../../runtime/conf/secrets/embedded.js';
import { MASK } from '../../runtime/conf/secrets/names.js';
import { Resolver, type Resolved } from '../../runtime/conf/values/resolver.js';
import type { Store } from '../../runtime/conf/values/store.js';
import { maskRaw } from './mask-raw.js';
import { notSet } from './print.js';

/** Placeholders can share one another, so a full listing could be exponential. */
const MAX_STEPS = 200;

const NON_VALUES = { null: '(null)', list: '[]', map: '{}', removed: '(its list is replaced)' };

/** Everything in it is masked. */
export interface Explanation {
  readonly key: string;
  readonly value: string | null;
  readonly layers: readonly Setting[];
  readonly placeholders: readonly PlaceholderStep[];
}

interface Setting {
  readonly layer: string;
  readonly origin: string;
  readonly text: string;
  readonly wins: boolean;
  /** Where its file was imported, then where that file was, and so on. */
  readonly importedBy?: readonly string[];
}

interface PlaceholderStep {
  readonly depth: number;
  readonly key: string;
  readonly value: string;
  readonly origin: string;
  readonly importedBy?: readonly string[];
}

/** Explains a key, or each key below it. A failing placeholder is no obstacle to showing the layers. */
export function explainKey(
  store: Store,
  key: string,
): { keys: Explanation[]; diagnostics: Diagnostic[] } {
  const path = toPath(key);
  const node = store.tree.root.find(path);
  const leaves = store.leaves(path).map((leaf) => leaf.path);
  const below = leaves.filter((leaf) => leaf.length > path.length);
  const paths = store.value(path) || node?.history.length ? [path, ...below] : below;
  if (paths.length === 0) throw notSet(store, key);

  const resolver = new Resolver(store);
  const diagnostics: Diagnostic[] = [];
  return { keys: paths.map((each) => explain(store, resolver, each, diagnostics)), diagnostics };
}

function explain(
  store: Store,
  resolver: Resolver,
  path: Path,
  diagnostics: Diagnostic[],
): Explanation {
  const node = store.tree.root.find(path);
  const winner = store.value(path) ?? node?.current;
  const changes = new Set<Change>([...(node?.history ?? []), ...(winner ? [winner] : [])]);
  const layers = [...changes].map((change) => ({
    layer: change.origin.layer,
    origin: describeOrigin(change.origin),
    text: change.kind === 'value' ? maskRaw(store, path, change) : NON_VALUES[change.kind],
    wins: change === winner,
    ...importChain(change.origin),
  }));

  let resolved: Resolved | undefined;
  try {
    resolved = resolver.get(path);
  } catch (error) {
    diagnostics.push(...diagnosticsOf(error));
  }
  const placeholders: PlaceholderStep[] = [];
  if (resolved) listSteps(resolved, 0, false, placeholders);
  return { key: formatKey(path), value: resolved?.masked ?? null, layers, placeholders };
}

function importChain(origin: Origin | undefined): Pick<Setting, 'importedBy'> {
  const importedBy: string[] = [];
  for (let link = origin?.importedBy; link; link = link.importedBy) {
    importedBy.push(describeOrigin(link));
  }
  return importedBy.length > 0 ? { importedBy } : {};
}

/** What goes into a secret is secret too, so a part is shown only if the masked whole shows it. */
function listSteps(
  whole: Resolved,
  depth: number,
  isHidden: boolean,
  steps: PlaceholderStep[],
): void {
  for (const { key, origin, result } of whole.steps) {
    if (steps.length >= MAX_STEPS) return;
    const shown = maskPasswords(result.masked);
    const hides = isHidden || (whole.masked !== whole.text && !whole.masked.includes(shown));
    const source = origin ? describeOrigin(origin) : 'its default';
    steps.push({
      depth,
      key: key.masked,
      value: hides ? MASK : shown,
      origin: source,
      ...importChain(origin),
    });
    listSteps(result, depth + 1, hides, steps);
  }
}

export function formatExplanation({ key, value, layers, placeholders }: Explanation): string {
  const layerWidth = Math.max(...layers.map(({ layer }) => layer.length));
  const originWidth = Math.max(...layers.map(({ origin }) => origin.length));
  const lines = [
    value === null ? `${key} has no value` : `${key} = ${value}`,
    '  Set by, lowest first:',
  ];
  for (const { layer, origin, text, wins, importedBy = [] } of layers) {
    const cells = [layer.padEnd(layerWidth), origin.padEnd(originWidth), text];
    if (wins) cells.push('(wins)');
    lines.push(`    ${cells.join('  ')}`);
    lines.push(...importedBy.map((link) => `${' '.repeat(layerWidth + 8)}imported by ${link}`));
  }
  if (placeholders.length > 0) lines.push('  Placeholders:');
  for (const step of placeholders) {
    const indent = '  '.repeat(2 + step.depth);
    const source = [step.origin, ...(step.importedBy ?? [])].join(', imported by ');
    lines.push(`${indent}\${${step.key}} = ${step.value}  (from ${source})`);
  }
  return lines.map((line) => `${oneLine(line)}\n`).join('');
}
