// The described keys as a tree, in which each key appears once.
import { compareText } from '../../../base/compare-text.js';
import type { DescribedKey, KeyStep } from '../../../runtime/conf/model/described-key.js';
import { formatKey, type Path } from '../../../runtime/conf/model/keys.js';
import { maskPasswords } from '../../../runtime/conf/secrets/embedded.js';
import { isSettingAboutSecret, looksSecret } from '../../../runtime/conf/secrets/names.js';
import { isWebhookByKey } from '../../../runtime/conf/secrets/tokens.js';

export interface Branch {
  /** Missing if only keys below it are read. */
  key?: DescribedKey;
  /** It takes any key below it. */
  isOpen?: boolean;
  readonly names: Map<string, Branch>;
  anyName?: Branch;
  anyIndex?: Branch;
}

/** `open` are keys that take anything, at and below them. */
export function toBranches(keys: readonly DescribedKey[], open: readonly Path[] = []): Branch {
  const root: Branch = { names: new Map() };
  for (const key of keys) {
    const branch = key.path.reduce(childOf, root);
    branch.key = branch.key ? combine(branch.key, key) : key;
  }
  for (const path of open) path.reduce(childOf, root).isOpen = true;
  return root;
}

export function sortedNames({ names }: Branch): [string, Branch][] {
  return [...names].sort(([a], [b]) => compareText(a, b));
}

export function isScalar({ type }: DescribedKey): boolean {
  return !['list', 'map', 'struct', 'unknown'].includes(type);
}

export function isSecret({ path, isSecret, defaultText }: DescribedKey): boolean {
  const key = formatKey(path.map((step) => (typeof step === 'object' ? 0 : step)));
  if (isWebhookByKey(key, defaultText ?? '')) return true;
  return !!isSecret || (looksSecret(key) && !isSettingAboutSecret(key, defaultText ?? ''));
}

/** The output is committed and read by many, so a default that is or holds a secret is left out. */
export function shownDefault(key: DescribedKey): string | undefined {
  const { defaultText: text } = key;
  return text === undefined || isSecret(key) || maskPasswords(text) !== text ? undefined : text;
}

function childOf(parent: Branch, step: KeyStep): Branch {
  if (typeof step === 'string') {
    const child = parent.names.get(step) ?? { names: new Map() };
    parent.names.set(step, child);
    return child;
  }
  const isName = typeof step === 'object' && step.any === 'name';
  return (parent[isName ? 'anyName' : 'anyIndex'] ??= { names: new Map() });
}

/** A key that is read twice must suit both readers, so the one that says more is kept. */
function combine(first: DescribedKey, second: DescribedKey): DescribedKey {
  const rank = ({ type }: DescribedKey): number => ['string', 'unknown'].indexOf(type);
  const [kept, other] = rank(second) < rank(first) ? [second, first] : [first, second];
  return {
    ...kept,
    description: kept.description ?? other.description,
    defaultText: kept.defaultText ?? other.defaultText,
    isSecret: !!kept.isSecret || !!other.isSecret,
  };
}
