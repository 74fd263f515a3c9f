import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { didYouMean } from '../../../base/suggest.js';
import type { OAuthFlow, Scheme } from '../model.js';
import { locate, type SchemeNode } from '../syntax/tree.js';
import { Annotations } from './annotations.js';
import { HTTP_TOKEN } from './field-names.js';
import { UniqueNames, type Scope } from './scope.js';

export const KINDS = ['bearer', 'basic', 'oauth2', 'openid'] as const;
const KEY_PLACES = ['header', 'query', 'cookie'] as const;

/** What each kind takes, besides the annotation that chooses it. */
const OPTIONS: Record<Scheme['kind'], readonly string[]> = {
  bearer: ['format'],
  basic: [],
  oauth2: ['authorization_url', 'token_url', 'refresh_url', 'flows', 'scopes'],
  openid: ['url', 'scopes'],
  key: ['prefix'],
};
const ALL_OPTIONS = [...new Set(Object.values(OPTIONS).flat())];
export const SCHEME_ANNOTATIONS = [
  'scheme',
  'scheme_id',
  'scoped',
  'deprecated',
  ...KEY_PLACES,
  ...ALL_OPTIONS,
];

const URLS_OF_FLOWS: Record<OAuthFlow, readonly string[]> = {
  authorizationCode: ['authorization_url', 'token_url'],
  clientCredentials: ['token_url'],
  implicit: ['authorization_url'],
  password: ['token_url'],
};
export const FLOWS = Object.keys(URLS_OF_FLOWS) as OAuthFlow[];

type Carrier = Pick<Scheme, 'kind' | 'in' | 'parameter' | 'prefix' | 'challenge'>;

/** The schemes by name. One that failed its check is `undefined`. */
export type SchemeTable = ReadonlyMap<string, Scheme | undefined>;

export function checkSchemes(scope: Scope): SchemeTable {
  const names = new UniqueNames(scope, 'scheme');
  const schemes = new Map<string, Scheme | undefined>();
  for (const node of scope.declarations) {
    if (node.kind !== 'scheme') continue;
    const name = node.name.text;
    const scheme = checkScheme(scope, node);
    if (name === 'none') scope.report(idlMessages.reservedName({ name, at: locate(node.name) }));
    else if (names.add(name, node.name)) schemes.set(name, scheme);
  }
  return schemes;
}

export function words(text = ''): string[] {
  return [...new Set(text.split(/\s+/).filter(Boolean))];
}

function checkScheme(scope: Scope, node: SchemeNode): Scheme | undefined {
  const annotations = new Annotations(scope, node.annotations, SCHEME_ANNOTATIONS);
  const carrier = checkCarrier(scope, node, annotations);
  if (!carrier) return undefined;
  const { kind } = carrier;
  for (const name of ALL_OPTIONS.filter((each) => !OPTIONS[kind].includes(each))) {
    annotations.ignore(name, `it does not apply to ${kind} schemes`);
  }
  const option = (name: string): string | undefined =>
    OPTIONS[kind].includes(name) ? annotations.string(name) : undefined;

  const flows = kind === 'oauth2' ? checkFlows(annotations) : [];
  const needed = kind === 'openid' ? ['url'] : flows.flatMap((flow) => URLS_OF_FLOWS[flow]);
  for (const name of new Set(needed.filter((each) => !annotations.node(each)))) {
    scope.report(
      idlMessages.lacks({ what: `scheme '${node.name.text}'`, name, at: locate(node.name) }),
    );
  }
  return {
    ...carrier,
    isScoped: !annotations.node('scoped') || annotations.flag('scoped'),
    id: annotations.text('scheme_id') ?? node.name.text,
    format: option('format'),
    flows,
    urls: {
      authorization: option('authorization_url'),
      token: option('token_url'),
      refresh: option('refresh_url'),
      discovery: option('url'),
    },
    scopes: words(option('scopes')),
    ...scope.declared(node.name, node),
    ...annotations.toModel(),
  };
}

function checkCarrier(
  scope: Scope,
  node: SchemeNode,
  annotations: Annotations,
): Carrier | undefined {
  const [first, second] = (['scheme', ...KEY_PLACES] as const).filter((name) =>
    annotations.node(name),
  );
  const at = locate(node.name);
  if (first && second) return scope.report(idlMessages.conflict({ first, second, at }));
  if (!first) {
    const hint = 'write (scheme="bearer"), or (header="X-Api-Key") for an API key';
    return scope.report(
      idlMessages.lacks({ what: `scheme '${node.name.text}'`, name: 'kind', at, hint }),
    );
  }
  const text = annotations.string(first)?.trim();
  if (text === undefined) return undefined;
  if (first !== 'scheme') return checkKey(annotations, first, text);

  const kind = KINDS.find((each) => each === text.toLowerCase());
  if (!kind) {
    return annotations.reject('scheme', `one of ${KINDS.join(', ')}`, didYouMean(text, KINDS));
  }
  const place = { kind, in: 'header' as const, parameter: 'Authorization' };
  if (kind !== 'basic') return { ...place, prefix: 'Bearer ', challenge: 'Bearer' };
  return {
    ...place,
    prefix: 'Basic ',
    challenge: `Basic realm="${node.name.text}", charset="UTF-8"`,
  };
}

function checkKey(
  annotations: Annotations,
  place: Scheme['in'],
  parameter: string,
): Carrier | undefined {
  if (!HTTP_TOKEN.test(parameter)) return annotations.reject(place, `a valid ${place} name`);
  const prefix = annotations.string('prefix') ?? '';
  if (!/^([!-~][ -~]*)?$/.test(prefix)) {
    return annotations.reject('prefix', 'printable ASCII that does not start with a space');
  }
  // No standard names a challenge for a key, but a 401 must have one.
  const isNamed = parameter.toLowerCase() === 'authorization' && HTTP_TOKEN.test(prefix.trim());
  const challenge = isNamed ? prefix.trim() : `ApiKey in="${place}", name="${parameter}"`;
  return { kind: 'key', in: place, parameter, prefix, challenge };
}

/** Without `flows`, the URLs that are given say which flow it is. */
function checkFlows(annotations: Annotations): OAuthFlow[] {
  const listed = words(annotations.string('flows')?.replaceAll(',', ' '));
  const unknown = listed.find((flow) => !FLOWS.includes(flow as OAuthFlow));
  if (unknown !== undefined) {
    annotations.reject('flows', `one or more of ${FLOWS.join(', ')}`, didYouMean(unknown, FLOWS));
    return [];
  }
  if (listed.length > 0) return listed as OAuthFlow[];
  const fitting = FLOWS.find((flow) => URLS_OF_FLOWS[flow].every((url) => annotations.node(url)));
  return [fitting ?? 'clientCredentials'];
}
