import type { Composite, NamedType, Type } from '../model.js';
import { compositeIn, layersOf } from '../types.js';

/** The structs, oneofs and unions that a value of any of these types may hold, at any depth. */
export function reachedFrom(types: readonly Type[]): Set<Composite> {
  const reached = new Set(types.flatMap((type) => compositeIn(type) ?? []));
  // The loop also visits what it adds.
  for (const { fields } of reached) {
    for (const held of fields.flatMap((field) => compositeIn(field.type) ?? [])) reached.add(held);
  }
  return reached;
}

/** These types, and those of the fields and members that they reach. */
export function typesWithin(types: readonly Type[]): Type[] {
  const fields = [...reachedFrom(types)].flatMap((composite) => composite.fields);
  return [...types, ...fields.map(({ type }) => type)];
}

/** The named types that these types and their items are, or are made of. */
export function namedTypesIn(types: readonly Type[]): Set<NamedType> {
  const found = new Set(types.flatMap(layersOf).flatMap(({ named }) => named ?? []));
  for (const { base } of found) if (base.named) found.add(base.named);
  return found;
}
