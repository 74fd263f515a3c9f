import { groupBy } from '../../../base/group-by.js';

export interface Pairing<Item> {
  readonly pairs: readonly (readonly [old: Item, now: Item])[];
  readonly removed: readonly Item[];
  readonly added: readonly Item[];
}

/** What two items must share to be taken for one. `undefined` matches nothing. */
export type Identity<Item> = (item: Item, age: 'old' | 'now') => string | undefined;

/** Pairs old items with new ones by the first identity, then those that are left by the next. */
export function pairUp<Item>(
  old: readonly Item[],
  now: readonly Item[],
  identities: readonly Identity<Item>[],
): Pairing<Item> {
  const pairs: [Item, Item][] = [];
  const removed = new Set(old);
  const added = new Set(now);
  for (const identity of identities) {
    const candidates = groupBy(added, (item) => identity(item, 'now'));
    candidates.delete(undefined);
    for (const item of removed) {
      const partner = candidates.get(identity(item, 'old'))?.shift();
      if (partner === undefined) continue;
      pairs.push([item, partner]);
      removed.delete(item);
      added.delete(partner);
    }
  }
  return { pairs, removed: [...removed], added: [...added] };
}

/**
 * The identities of things that have a name and a place on the wire. A new name in an old place is
 * a renaming. An old name in another's place is a move, so two that swap places are both changed.
 */
export function byWireThenName<Item>(
  old: readonly Item[],
  wireOf: (item: Item) => string,
  nameOf: (item: Item) => string,
): Identity<Item>[] {
  const oldNames = new Set(old.map(nameOf));
  return [
    (item) => `${nameOf(item)} ${wireOf(item)}`,
    (item, age) => (age === 'now' && oldNames.has(nameOf(item)) ? undefined : wireOf(item)),
    nameOf,
    wireOf,
  ];
}
