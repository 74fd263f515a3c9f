// Which types are reachable from others, through fields, members and items.
import type { Api, Composite, NamedType, Type } from '../model.js';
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

/** The types of all responses and errors. */
export function answerTypesOf({ rpcs, errors }: Api): Type[] {
  return [...rpcs.flatMap((rpc) => rpc.responses), ...errors].flatMap(({ type }) => type ?? []);
}

/**
 * For each type, the facts that hold for it or for any type that it reaches through its fields.
 * It spreads them backwards, so recursive and very deep types need no recursion here.
 */
export function collectDeep<Fact>(
  types: readonly Composite[],
  ownFacts: (type: Composite) => Iterable<Fact>,
): (type: Composite) => ReadonlySet<Fact> {
  const holders = new Map(types.map((type) => [type, [] as Composite[]]));
  for (const type of types) {
    for (const field of type.fields) {
      const held = compositeIn(field.type);
      if (held) holders.get(held)?.push(type);
    }
  }

  const facts = new Map(types.map((type) => [type, new Set<Fact>()]));
  const pending = types.flatMap((type) => [...ownFacts(type)].map((fact) => ({ type, fact })));
  for (const { type, fact } of pending) {
    const known = facts.get(type);
    if (!known || known.has(fact)) continue;
    known.add(fact);
    for (const holder of holders.get(type) ?? []) pending.push({ type: holder, fact });
  }
  return (type) => facts.get(type) ?? new Set();
}
