import { generatedHeader } from '../../../base/generated-files.js';
import { reachedFrom } from '../../idl/analysis/reach.js';
import type { Api } from '../../idl/model.js';
import { leafOf, typeOfComposite } from '../../idl/types.js';
import { jsonText } from './json.js';
import { prose } from './markdown.js';
import { pathsOf } from './paths.js';
import { AUTHORIZATION, isAuthorization } from './requests.js';
import { Schemas } from './schemas.js';
import type { Target } from '../target.js';

export const target: Target = {
  emit: (api, options) => new Map([['openapi.json', emitOpenApi(api, options)]]),
};

/** The text of `openapi.json`. */
export function emitOpenApi(api: Api, options: { readonly generator: string }): string {
  const schemas = new Schemas(api);
  const paths = pathsOf(api.rpcs, schemas);
  referToUnused(api, schemas);
  const isSecured = api.rpcs.some((rpc) => rpc.request?.parameters.some(isAuthorization));
  const scheme = { type: 'apiKey', in: 'header', name: AUTHORIZATION };
  const document = {
    openapi: '3.1.0',
    'x-generated': generatedHeader(options.generator),
    info: { title: api.name, version: api.version ?? '0.0.0', description: prose(api.description) },
    paths,
    components: {
      schemas: schemas.components.build(),
      securitySchemes: isSecured ? { [AUTHORIZATION]: scheme } : undefined,
    },
  };
  return `${jsonText(document)}\n`;
}

/** A type that no rpc uses is still part of the contract, such as that of a queued message. */
function referToUnused(api: Api, schemas: Schemas): void {
  const roots = api.rpcs.flatMap(({ request, response }) => [
    ...(request ? [typeOfComposite(request.type)] : []),
    ...(response ? [response] : []),
  ]);
  const used = reachedFrom(roots);
  for (const type of api.types) {
    if (!used.has(type)) schemas.ofType(typeOfComposite(type), 'request');
  }

  const types = [...roots, ...api.types.flatMap(({ fields }) => fields.map(({ type }) => type))];
  const leaves = types.map(leafOf);
  const usedEnums = new Set(leaves.map((leaf) => leaf.kind === 'enum' && leaf.declaration));
  for (const declaration of api.enums) {
    if (usedEnums.has(declaration)) continue;
    schemas.ofType({ kind: 'enum', declaration, asString: false }, 'request');
  }
}
