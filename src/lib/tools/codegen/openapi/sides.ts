import { namedTypesIn, reachedFrom, typesWithin } from '../../idl/analysis/reach.js';
import type { Api, Composite, Declared, NamedType, Type } from '../../idl/model.js';
import { leafOf, typeOfComposite } from '../../idl/types.js';

export type Side = 'request' | 'response';

/**
 * Tells whether requests need a schema of their own for a declaration. They do if responses hold it
 * too, unless it is a union or a named type whose two schemas would be the same.
 */
export function hasInputSchemaIn(api: Api): (declaration: Composite | NamedType) => boolean {
  const payloads = [...api.rpcs.flatMap((rpc) => rpc.responses), ...api.errors];
  const roots = payloads.flatMap(({ body, headers }) => [
    ...(body ? [body.type] : []),
    ...headers.map(({ field }) => field.type),
  ]);
  const split = new Set<Declared>();
  for (const composite of reachedFrom(roots)) {
    if (composite.kind !== 'union' || sidesDiffer(typeOfComposite(composite))) split.add(composite);
  }
  for (const named of namedTypesIn(typesWithin(roots))) {
    if (sidesDiffer({ ...named.base, named })) split.add(named);
  }
  return (declaration) => split.has(declaration);
}

function sidesDiffer(type: Type): boolean {
  const types = typesWithin([type]);
  const isStricter = ({ kind }: Type): boolean =>
    ['struct', 'oneof', 'bytes', 'datetime'].includes(kind);
  return types.map(leafOf).some(isStricter) || [...namedTypesIn(types)].some(({ rule }) => rule);
}
