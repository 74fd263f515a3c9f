import { generatedHeader } from '../../../base/generated-files.js';
import { answerTypesOf, namedTypesIn, reachedFrom } from '../../idl/analysis/reach.js';
import type { Api } from '../../idl/model.js';
import { leafOf, typeOfComposite } from '../../idl/types.js';
import { isMade } from './components.js';
import { ErrorWriter } from './errors.js';
import { jsonText, unlessEmpty, type JsonObject } from './json.js';
import { deprecationNote, paragraphs, prose } from './markdown.js';
import { pathsOf, tagOf } from './paths.js';
import { Schemas } from './schemas.js';
import { Security } from './security.js';
import type { Target } from '../target.js';

export const target: Target = {
  emit: (api, options) => new Map([['openapi.json', emitOpenApi(api, options)]]),
};

/** The text of `openapi.json`. */
export function emitOpenApi(api: Api, options: { readonly generator: string }): string {
  const schemas = new Schemas(api);
  const errors = new ErrorWriter(api, schemas);
  const security = new Security(api, schemas);
  const paths = pathsOf(api.rpcs, { schemas, errors, security });
  referToUnused(api, schemas);
  const document = {
    openapi: '3.1.0',
    'x-generated': generatedHeader(options.generator),
    info: {
      title: api.name,
      version: api.version ?? '0.0.0',
      description: prose(api.description),
      contact: api.contact,
      license: api.license,
    },
    servers: unlessEmpty(api.servers),
    tags: tagsOf(api),
    paths,
    components: {
      schemas: schemas.components.build(),
      responses: errors.shared(),
      securitySchemes: security.schemes(),
    },
  };
  return `${jsonText(document)}\n`;
}

/** The services, and after them the files whose rpcs are in none. */
function tagsOf({ services, rpcs }: Api): JsonObject[] | undefined {
  if (services.length === 0) return undefined;
  const files = new Set(rpcs.map(tagOf));
  for (const { tag } of services) files.delete(tag);
  return [
    ...services.map((service) => ({
      name: service.tag,
      description: paragraphs(prose(service.doc), deprecationNote(service)),
    })),
    ...[...files].map((name) => ({ name })),
  ];
}

/** A type that no rpc uses is still part of the contract, such as that of a queued message. */
function referToUnused(api: Api, schemas: Schemas): void {
  const requests = api.rpcs.flatMap(({ request }) => request?.type ?? []);
  const roots = [...requests.map(typeOfComposite), ...answerTypesOf(api)];
  const used = reachedFrom(roots);
  for (const type of api.types) {
    if (!used.has(type) && !isMade(type)) schemas.ofType(typeOfComposite(type), 'request');
  }

  const types = [...roots, ...api.types.flatMap(({ fields }) => fields.map(({ type }) => type))];
  const usedNames = namedTypesIn(types);
  for (const named of api.namedTypes) {
    if (!usedNames.has(named)) schemas.ofType({ ...named.base, named }, 'request');
  }

  const leaves = [...types, ...api.namedTypes.map(({ base }) => base)].map(leafOf);
  const usedEnums = new Set(leaves.map((leaf) => 'declaration' in leaf && leaf.declaration));
  for (const declaration of api.stringEnums) {
    schemas.ofType({ kind: 'stringEnum', declaration }, 'request');
  }
  for (const declaration of api.enums) {
    if (usedEnums.has(declaration)) continue;
    schemas.ofType({ kind: 'enum', declaration, asString: false }, 'request');
  }
}
