import { childKey, type Segment } from '../model/keys.js';
import type { Entry } from './writing.js';

export type Nested = Entry | Nested[] | Map<string, Nested>;

interface Branch {
  entry?: Entry;
  readonly children: Map<Segment, Branch>;
}

/**
 * Nests sorted entries. Where a key has both a value and children, or a list has a gap, the children
 * stand beside it under dotted keys.
 */
export function nest(entries: readonly Entry[]): Map<string, Nested> {
  const root: Branch = { children: new Map() };
  for (const entry of entries) {
    let branch = root;
    for (const segment of entry.path) {
      const child = branch.children.get(segment) ?? { children: new Map() };
      branch.children.set(segment, child);
      branch = child;
    }
    branch.entry = entry;
  }
  return addChildren(new Map(), '', root);
}

function isList({ children }: Branch): boolean {
  return [...children].every(([segment, child], index) => segment === index && isOneThing(child));
}

/** Whether a branch can be written under a single key. */
function isOneThing(branch: Branch): boolean {
  if (branch.entry) return branch.children.size === 0;
  const [first] = branch.children.keys();
  return typeof first !== 'number' || isList(branch);
}

function toNested(branch: Branch): Nested {
  if (branch.entry) return branch.entry;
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
    if (branch.entry) map.set(key, branch.entry);
    addChildren(map, key, branch);
  }
  return map;
}

/** A number or a boolean where that reads back as the same text in any parser; else the text. */
function scalarOf({ text, isQuoted }: Entry): string | number | boolean {
  if (isQuoted) return text;
  if (text === 'true' || text === 'false') return text === 'true';
  const number = Number(text);
  const survives = /^-?[\d.]+$/.test(text) && String(number) === text;
  return survives && Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : text;
}

export function leafValue(entry: Entry): unknown {
  if (entry.kind === 'value') return scalarOf(entry);
  return entry.kind === 'list' ? [] : {};
}
