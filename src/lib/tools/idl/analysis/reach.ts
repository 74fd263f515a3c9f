import type { Composite, Type } from '../model.js';
import { compositeIn } from '../types.js';

/** The structs and oneofs that a value of any of these types may hold, at any depth. */
export function reachedFrom(types: readonly Type[]): Set<Composite> {
  const reached = new Set(types.flatMap((type) => compositeIn(type) ?? []));
  // The loop also visits what it adds.
  for (const { fields } of reached) {
    for (const held of fields.flatMap((field) => compositeIn(field.type) ?? [])) reached.add(held);
  }
  return reached;
}
