// Schemes as security schemes, and what each operation requires of them.
import type { Api, OAuthFlow, Parameter, Rpc, Scheme } from '../../idl/model.js';
import { Names } from './components.js';
import { unlessEmpty, type JsonObject } from './json.js';
import { code, deprecationNote, paragraphs, prose } from './markdown.js';
import type { Schemas } from './schemas.js';

/** OpenAPI ignores a parameter for this header, and wants a security scheme in its place. */
const AUTHORIZATION = 'Authorization';

export function isAuthorization(place: Pick<Parameter, 'in' | 'name'>): boolean {
  return place.in === 'header' && place.name.toLowerCase() === AUTHORIZATION.toLowerCase();
}

export class Security {
  readonly #api: Api;
  readonly #schemas: Schemas;
  readonly #names: ReadonlyMap<string, string>;
  /** That of the scheme which stands for a field in the Authorization header. */
  readonly #nameForField: string;

  constructor(api: Api, schemas: Schemas) {
    this.#api = api;
    this.#schemas = schemas;
    const names = new Names();
    this.#names = new Map(api.schemes.map(({ name, id }) => [name, names.take(id)]));
    this.#nameForField = names.take(AUTHORIZATION);
  }

  schemes(): JsonObject | undefined {
    const { rpcs, schemes } = this.#api;
    const entries = schemes.map((scheme): [string, JsonObject] => [
      this.#keyOf(scheme),
      { ...kindOf(scheme, rpcs), description: descriptionOf(scheme) },
    ]);
    if (rpcs.some((rpc) => rpc.request?.parameters.some(isAuthorization))) {
      entries.push([this.#nameForField, { type: 'apiKey', in: 'header', name: AUTHORIZATION }]);
    }
    return unlessEmpty(Object.fromEntries(entries));
  }

  #keyOf({ name }: Scheme): string {
    return this.#names.get(name) ?? name;
  }

  /** An empty requirement lets anonymous calls through, and an empty list makes an rpc public. */
  requirementsOf({ auth, request }: Rpc): JsonObject[] | undefined {
    const field = request?.parameters.find(isAuthorization)?.field;
    if (!auth && !field) return this.#names.size > 0 ? [] : undefined;
    const alternatives = auth ? [...auth.alternatives, ...(auth.isOptional ? [[]] : [])] : [[]];
    return alternatives.flatMap((schemes) => {
      const entries = schemes.map(
        (scheme) => [this.#keyOf(scheme), scheme.isScoped ? auth?.scopes : []] as const,
      );
      const requirement = Object.fromEntries(entries) as JsonObject;
      const fillsHeader = schemes.some((each) =>
        isAuthorization({ ...each, name: each.parameter }),
      );
      if (!field || fillsHeader) return [requirement];
      const withField = { ...requirement, [this.#nameForField]: [] };
      return this.#schemas.isDemanded(field) ? [withField] : [withField, requirement];
    });
  }
}

function kindOf(scheme: Scheme, rpcs: readonly Rpc[]): JsonObject {
  switch (scheme.kind) {
    case 'bearer':
      return { type: 'http', scheme: 'bearer', bearerFormat: scheme.format };
    case 'basic':
      return { type: 'http', scheme: 'basic' };
    case 'oauth2': {
      const scopes = scopesOf(scheme, rpcs);
      const flows = scheme.flows.map((flow) => [flow, flowOf(flow, scheme, scopes)] as const);
      return { type: 'oauth2', flows: Object.fromEntries(flows) };
    }
    case 'openid':
      return { type: 'openIdConnect', openIdConnectUrl: scheme.urls.discovery };
    case 'key':
      return {
        type: 'apiKey',
        in: scheme.in,
        name: scheme.parameter,
        'x-prefix': scheme.prefix || undefined,
      };
  }
}

/** A flow must list every scope that an operation asks of it. */
function scopesOf(scheme: Scheme, rpcs: readonly Rpc[]): string[] {
  const asked = rpcs.flatMap(({ auth }) =>
    scheme.isScoped && auth?.alternatives.flat().includes(scheme) ? auth.scopes : [],
  );
  return [...scheme.scopes, ...asked];
}

function flowOf(flow: OAuthFlow, { urls }: Scheme, scopes: readonly string[]): JsonObject {
  const visitsPage = flow === 'authorizationCode' || flow === 'implicit';
  return {
    authorizationUrl: visitsPage ? urls.authorization : undefined,
    tokenUrl: flow === 'implicit' ? undefined : urls.token,
    refreshUrl: urls.refresh,
    scopes: Object.fromEntries(scopes.map((scope) => [scope, ''])),
  };
}

function descriptionOf(scheme: Scheme): string | undefined {
  const { kind, prefix, doc } = scheme;
  const hasPrefix = kind === 'key' && prefix !== '';
  return paragraphs(
    prose(doc),
    hasPrefix && `The value has a prefix, as in ${code(`${prefix}abc123`)}.`,
    deprecationNote(scheme),
  );
}
