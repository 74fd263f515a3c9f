// Security schemes, and what an operation requires of them.
import { groupBy } from '../../../base/group-by.js';
import { HTTP_TOKEN } from '../../idl/check/field-names.js';
import type { Node } from '../document/node.js';
import type { Operation } from '../document/operations.js';
import { quoted } from '../findings.js';
import { newOwner, type Annotations, type Owner, type Scheme } from '../output/draft.js';
import { isIdentifier, Names, typeName } from '../output/names.js';
import type { Context, Site } from '../types/context.js';

const SWAGGER_FLOWS = new Map(
  Object.entries({ accessCode: 'authorizationCode', application: 'clientCredentials' }),
);
const URLS_OF_FLOWS = new Map(
  Object.entries({
    authorizationCode: ['authorizationUrl', 'tokenUrl'],
    clientCredentials: ['tokenUrl'],
    implicit: ['authorizationUrl'],
    password: ['tokenUrl'],
  }),
);
const RESERVED = ['none', 'true', 'false'];

export class Security {
  readonly #context: Context;
  /** By their names in the document. */
  readonly #schemes = new Map<string, Scheme>();
  readonly #names = new Names(RESERVED);
  readonly #unscoped: ReadonlySet<string>;

  constructor(context: Context, operations: readonly Operation[]) {
    this.#context = context;
    this.#unscoped = this.#findUnscoped(operations);
    const { document } = context;
    const { root } = document;
    const entries = [
      ...root.entries('securityDefinitions'),
      ...(root.get('components')?.entries('securitySchemes') ?? []),
    ];
    for (const [id, written] of entries) {
      const owner = newOwner(document.follow(written) ?? written);
      this.#add(id, owner, this.#kindOf(owner) ?? this.#standIn(id, owner, 'is not supported'));
    }
    for (const requirement of operations.flatMap((operation) => this.#requirementsOf(operation))) {
      for (const [id, node] of requirement.members ?? []) {
        const owner = newOwner(node);
        if (!this.#schemes.has(id)) {
          this.#add(id, owner, this.#standIn(id, owner, 'is not declared'));
        }
      }
    }
  }

  get schemes(): Scheme[] {
    return [...this.#schemes.values()];
  }

  requiredBy(
    operation: Operation,
    site: Site,
  ): { auth: string | undefined; scopes: string | undefined } {
    const all = this.#requirementsOf(operation);
    const requirements = all.filter(({ members }) => members?.size);
    const [first] = requirements;
    if (!first) return { auth: this.#schemes.size > 0 ? 'none' : undefined, scopes: undefined };

    const alternatives = new Set(
      requirements.map((requirement) => this.#alternativeOf(requirement, site)),
    );
    const isOptional = all.some(({ members }) => members?.size === 0);
    const lists = requirements
      .flatMap(scopesIn)
      .filter(([id]) => !this.#unscoped.has(id))
      .map(([, scopes]) => scopes);
    const scopes = [...new Set(lists.flat())];
    if (lists.some((list) => new Set(list).size < scopes.length)) {
      this.#context.lose(
        site,
        first,
        'the IDL has one list of scopes for each rpc, so each of these schemes requires all the scopes',
      );
    }
    if (scopes.some((scope) => /\s/.test(scope))) {
      this.#context.lose(
        site,
        first,
        'a scope contains a space, so it is split into several scopes',
      );
    }
    return {
      auth: [...alternatives].join(' | ') + (isOptional ? '?' : ''),
      scopes: scopes.join(' ').trim() || undefined,
    };
  }

  #add(id: string, owner: Owner, kind: Annotations): void {
    const name = this.#names.take(isIdentifier(id) ? id : typeName(id, 'Scheme'));
    const scoped = this.#unscoped.has(id) ? false : undefined;
    const annotations = { ...kind, scoped, scheme_id: name === id || !id.trim() ? undefined : id };
    this.#schemes.set(id, { ...owner, name, annotations });
  }

  /** Without a scheme, a server would let everyone in. */
  #standIn(id: string, owner: Owner, why: string): Annotations {
    this.#context.lose(
      { owner },
      owner.node,
      `the security scheme ${quoted(id)} ${why}, so it is imported as a bearer token`,
    );
    return { scheme: 'bearer' };
  }

  #requirementsOf({ node }: Operation): readonly Node[] {
    const security = node.get('security') ?? this.#context.document.root.get('security');
    return security?.members ? [security] : (security?.list ?? []);
  }

  #alternativeOf(requirement: Node, site: Site): string {
    const schemes = scopesIn(requirement).flatMap(([id]) => this.#schemes.get(id) ?? []);
    const kept = [...groupBy(schemes, placeOf).values()].flatMap(([scheme]) => scheme ?? []);
    if (kept.length < schemes.length) {
      this.#context.lose(
        site,
        requirement,
        'two of these security schemes use the same header, query parameter or cookie, so only the first is required',
      );
    }
    for (const loss of kept.flatMap(({ losses }) => [...losses])) site.owner.losses.add(loss);
    return kept.map(({ name }) => name).join(' & ');
  }

  /** The schemes that never have scopes, though another scheme of the same operation has. */
  #findUnscoped(operations: readonly Operation[]): Set<string> {
    const all = operations.map((operation) => this.#requirementsOf(operation).flatMap(scopesIn));
    const scoped = new Set(
      all
        .flat()
        .filter(([, scopes]) => scopes.length > 0)
        .map(([id]) => id),
    );
    const beside = all.filter((entries) => entries.some(([, scopes]) => scopes.length > 0)).flat();
    return new Set(beside.map(([id]) => id).filter((id) => !scoped.has(id)));
  }

  #kindOf(owner: Owner): Annotations | undefined {
    const { node } = owner;
    const type = node.text('type')?.toLowerCase();
    if (type === 'oauth2') return this.#oauth(owner);
    if (type === 'openidconnect') {
      return { scheme: 'openid', url: node.text('openIdConnectUrl') ?? '' };
    }
    if (type === 'apikey') {
      const [place = '', name = ''] = [node.text('in'), node.text('name')];
      const prefix = node.text('x-prefix');
      const isValid = ['header', 'query', 'cookie'].includes(place) && HTTP_TOKEN.test(name);
      return isValid
        ? { [place]: name, prefix: prefix && /^[!-~][ -~]*$/.test(prefix) ? prefix : undefined }
        : undefined;
    }
    if (type === 'basic') return { scheme: type };
    const scheme = (type === 'http' ? node.text('scheme') : undefined) ?? '';
    if (/^basic$/i.test(scheme)) return { scheme: 'basic' };
    if (/^bearer$/i.test(scheme)) return { scheme: 'bearer', format: node.text('bearerFormat') };
    if (!HTTP_TOKEN.test(scheme)) return undefined;
    this.#context.lose(
      { owner },
      node,
      `the HTTP scheme ${quoted(scheme)} is not supported, so it is imported as an API key in the Authorization header`,
    );
    return { header: 'Authorization', prefix: `${scheme} ` };
  }

  #oauth(owner: Owner): Annotations {
    const { node } = owner;
    const swaggerFlow = node.text('flow');
    const listed: [string, Node][] =
      swaggerFlow === undefined
        ? node.entries('flows')
        : [[SWAGGER_FLOWS.get(swaggerFlow) ?? swaggerFlow, node]];
    const flows = listed.filter(([name, flow]) =>
      URLS_OF_FLOWS.get(name)?.every((url) => flow.text(url) !== undefined),
    );
    if (flows.length < listed.length || flows.length === 0) {
      this.#context.lose(
        { owner },
        node,
        'this OAuth scheme has no flows, or has a flow that is unknown or lacks a URL, which is left out',
      );
    }
    if (flows.length === 0) return { scheme: 'bearer' };
    const urlOf = (key: string): string | undefined => {
      const [url, other] = new Set(flows.flatMap(([, flow]) => flow.text(key) ?? []));
      if (other !== undefined) {
        this.#context.lose(
          { owner },
          node,
          `the OAuth flows differ in their ${key}, so the first one is used for all of them`,
        );
      }
      return url;
    };
    const scopes = new Set(
      flows.flatMap(([, flow]) => flow.entries('scopes').map(([scope]) => scope)),
    );
    return {
      scheme: 'oauth2',
      flows: flows.map(([name]) => name).join(' '),
      authorization_url: urlOf('authorizationUrl'),
      token_url: urlOf('tokenUrl'),
      refresh_url: urlOf('refreshUrl'),
      scopes: [...scopes].join(' ') || undefined,
    };
  }
}

function scopesIn(requirement: Node): [string, string[]][] {
  return [...(requirement.members?.keys() ?? [])].map((id) => [id, requirement.texts(id)]);
}

function placeOf({ annotations: { header = 'Authorization', query, cookie } }: Scheme): string {
  return ((query ?? cookie) === undefined ? String(header) : `${query} ${cookie}`).toLowerCase();
}
