import { childKey, type Segment } from '../../../runtime/conf/keys.js';
import type { Row } from '../rows.js';

export type Nested = Row | Nested[] | Map<string, Nested>;

interface Branch {
  row?: Row;
  readonly children: Map<Segment, Branch>;
}

/**
 * Nests sorted rows. Where a key has both a value and children, or a list has a gap, the children
 * stand beside it under dotted keys.
 */
export function nest(rows: readonly Row[]): Map<string, Nested> {
  const root: Branch = { children: new Map() };
  for (const row of rows) {
    let branch = root;
    for (const segment of row.path) {
      const child = branch.children.get(segment) ?? { children: new Map() };
      branch.children.set(segment, child);
      branch = child;
    }
    branch.row = row;
  }
  return addChildren(new Map(), '', root);
}

function isList({ children }: Branch): boolean {
  return [...children].every(([segment, child], index) => segment === index && isOneThing(child));
}

/** Whether a branch can be written under a single key. */
function isOneThing(branch: Branch): boolean {
  if (branch.row) return branch.children.size === 0;
  const [first] = branch.children.keys();
  return typeof first !== 'number' || isList(branch);
}

function toNested(branch: Branch): Nested {
  if (branch.row) return branch.row;
  const [first] = branch.children.keys();
  return typeof first === 'number'
    ? [...branch.children.values()].map(toNested)
    : addChildren(new Map(), '', branch);
}

function addChildren(
  map: Map<string, Nested>,
  prefix: string,
  parent: Branch,
): Map<string, Nested> {
  for (const [segment, branch] of parent.children) {
    const key = childKey(prefix, segment);
    if (isOneThing(branch)) {
      map.set(key, toNested(branch));
      continue;
    }
    if (branch.row) map.set(key, branch.row);
    addChildren(map, key, branch);
  }
  return map;
}

/** A number or a boolean where that reads back as the same text in any parser; else the text. */
function scalarOf({ text, isQuoted }: Row): string | number | boolean {
  if (isQuoted) return text;
  if (text === 'true' || text === 'false') return text === 'true';
  const number = Number(text);
  const survives = /^-?[\d.]+$/.test(text) && String(number) === text;
  return survives && Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : text;
}

export function leafValue(row: Row): unknown {
  if (row.kind === 'value') return scalarOf(row);
  return row.kind === 'list' ? [] : {};
}
