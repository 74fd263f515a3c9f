import { isDeclaration, reachedBy, type Member, type Rpc } from '../output/draft.js';

const PARAMETER_PLACES = ['query', 'header', 'cookie'];

/**
 * Moves the defaults in the bodies of PATCH operations to their comments. Clients send a default and
 * servers fill it in, so it would overwrite a value that the caller meant to leave alone.
 */
export function dropPatchDefaults(rpcs: readonly Rpc[]): void {
  const requests = rpcs
    .filter(({ annotations }) => annotations.method === 'PATCH')
    .map(({ request }) => request)
    .filter(isDeclaration);
  for (const declaration of new Set([...requests, ...reachedBy(requests)])) {
    if (declaration.keyword === 'type' && declaration.members) {
      declaration.members = declaration.members.map(withoutDefault);
    }
  }
}

function withoutDefault(field: Member): Member {
  const { value, doc, annotations } = field;
  if (value === undefined || PARAMETER_PLACES.some((place) => annotations?.[place])) return field;
  const note = `The default is ${value}.`;
  return { ...field, value: undefined, doc: doc ? `${doc}\n\n${note}` : note };
}
