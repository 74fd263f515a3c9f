import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Assignment } from '../model/document.js';
import { formatKey, toPath, type Path } from '../model/keys.js';
import { describeOrigin, LAYERS } from '../model/origin.js';
import { locateOrigin } from '../secrets/locations.js';
import type { Tree } from './tree.js';

const SERVER_SETTINGS = [
  'addr',
  'enabled',
  'readTimeout',
  'headerTimeout',
  'writeTimeout',
  'idleTimeout',
];
/** What other versions of Go-Spring call our keys. */
const ALIASES: readonly (readonly [other: string, own: string])[] = [
  ['spring.config.profiles', 'spring.profiles.active'],
  ...SERVER_SETTINGS.map((name) => [`spring.http.server.${name}`, `http.server.${name}`] as const),
];

type Leaves = (path: Path) => readonly { path: Path; assignment: Assignment }[];

/** Gives each of our keys that is not set the value of its other name. */
export function applyAliases(tree: Tree, leavesAt: Leaves): void {
  for (const [other, own] of ALIASES) applyAlias(tree, leavesAt, toPath(other), toPath(own));
}

function applyAlias(tree: Tree, leavesAt: Leaves, other: Path, own: Path): void {
  const leaves = leavesAt(other);
  const origin = leaves[0]?.assignment.origin;
  if (!origin) return;
  const winner = leavesAt(own)[0]?.assignment;
  if (!winner) {
    const moved = leaves.map(({ path, assignment }) => ({
      ...assignment,
      path: [...own, ...path.slice(other.length)],
    }));
    return tree.apply(moved);
  }
  // Losing to a higher layer is no surprise.
  const isOverridden = LAYERS.indexOf(winner.origin.layer) > LAYERS.indexOf(origin.layer);
  if (isOverridden || winner.text === leaves[0]?.assignment.text) return;
  const reason = `is ignored, because ${describeOrigin(winner.origin)} sets '${formatKey(own)}'`;
  tree.warnings.push(
    confMessages.ignoredSetting({ key: formatKey(other), reason, at: locateOrigin(origin) }),
  );
}
