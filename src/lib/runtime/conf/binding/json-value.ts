import { readJsonText } from '../formats/json-text.js';
import type { Assignment } from '../model/document.js';
import type { Variable } from '../model/variables.js';
import type { Resolver } from '../values/resolver.js';
import { Store } from '../values/store.js';

/**
 * The keys that a JSON value sets, or `undefined` if it is not JSON. Maps merge by key, so the keys
 * that other layers set below it are there too, each in its place in the order of layers.
 */
export function storeOfJson(
  value: Assignment,
  store: Store,
  resolver: Resolver,
): Store | undefined {
  const json = readJsonText(value);
  if (!json) return undefined;
  const setAt = ({ path }: Assignment): number => store.tree.root.find(path)?.setAt ?? 0;
  const jsonSetAt = setAt(store.value(value.path) ?? value);
  const earlier: Assignment[] = [];
  const later: Assignment[] = [];
  const variables: Variable[] = [];

  for (const { path, assignment } of store.leaves(value.path)) {
    if (path.length === value.path.length) continue;
    const { text = '', masked = '' } = resolver.get(path) ?? {};
    const content = { text, isLiteral: true, isSecret: masked !== text };
    const loose = store.looseVariable(path);
    if (setAt(assignment) < jsonSetAt) earlier.push({ ...assignment, ...content, path });
    // It has matched no key so far, but may match one of the JSON's.
    else if (loose?.assignment === assignment) {
      variables.push({ name: loose.name, text, origin: assignment.origin, content });
    } else later.push({ ...assignment, ...content, path });
  }
  return new Store({ documents: [earlier, json], variables, args: later });
}
