import { diagnosticsOf, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { oneLine } from '../../base/one-line.js';
import type { Change } from '../../runtime/conf/model/key-node.js';
import { formatKey, toPath, type Path } from '../../runtime/conf/model/keys.js';
import { describeOrigin } from '../../runtime/conf/model/origin.js';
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
  readonly layers: readonly { layer: string; origin: string; text: string; wins: boolean }[];
  readonly placeholders: readonly PlaceholderStep[];
}

interface PlaceholderStep {
  readonly depth: number;
  readonly key: string;
  readonly value: string;
  readonly origin: string;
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
    steps.push({ depth, key: key.masked, value: hides ? MASK : shown, origin: source });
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
  for (const { layer, origin, text, wins } of layers) {
    const cells = [layer.padEnd(layerWidth), origin.padEnd(originWidth), text];
    if (wins) cells.push('(wins)');
    lines.push(`    ${cells.join('  ')}`);
  }
  if (placeholders.length > 0) lines.push('  Placeholders:');
  for (const step of placeholders) {
    const indent = '  '.repeat(2 + step.depth);
    lines.push(`${indent}\${${step.key}} = ${step.value}  (from ${step.origin})`);
  }
  return lines.map((line) => `${oneLine(line)}\n`).join('');
}
