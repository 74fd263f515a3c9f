// Security schemes, and what an operation requires of them.
import { groupBy } from '../../../base/group-by.js';
import { HTTP_TOKEN } from '../../idl/check/field-names.js';
import type { Node } from '../document/node.js';
import type { Operation } from '../document/operations.js';
import { quoted, Unimportable } from '../findings.js';
import { newOwner, type Annotations, type Owner } from '../output/draft.js';
import { isIdentifier, Names, typeName } from '../output/names.js';
import type { Context, Site } from '../types/context.js';

const SWAGGER_FLOWS = new Map(Object.entries({ accessCode: 'authorizationCode', application: 'clientCredentials' }));
const URLS_OF_FLOWS = new Map(
  Object.entries({
    authorizationCode: ['authorizationUrl', 'tokenUrl'],
    clientCredentials: ['tokenUrl'],
    implicit: ['authorizationUrl'],
    password: ['tokenUrl'],
  }),
);
const RESERVED = ['none', 'true', 'false'];

export interface Scheme extends Owner {
  readonly name: string;
  annotations: Annotations;
}

export class Security {
  readonly #context: Context;
  /** By their names in the document. One that the IDL cannot say is `undefined`. */
  readonly #schemes = new Map<string, Scheme | undefined>();

  constructor(context: Context, operations: readonly Operation[]) {
    this.#context = context;
    const { document } = context;
    const { root } = document;
    const entries = [...root.entries('securityDefinitions'), ...(root.get('components')?.entries('securitySchemes') ?? [])];
    const unscoped = this.#unscoped(operations);
    const names = new Names(RESERVED);
    for (const [id, written] of entries) {
      const owner = newOwner(document.follow(written) ?? written);
      const kind = this.#kindOf(owner);
      const name = names.take(isIdentifier(id) ? id : typeName(id, 'Scheme'));
      const annotations = { ...kind, scoped: unscoped.has(id) ? false : undefined, scheme_id: name === id || !id.trim() ? undefined : id };
      this.#schemes.set(id, kind && { ...owner, name, annotations });
    }
  }

  get schemes(): Scheme[] {
    return [...this.#schemes.values()].filter((scheme) => scheme !== undefined);
  }

  /** Never lets in a call that the document would keep out, unless the user's own function does. */
  requiredBy(operation: Operation, site: Site): { auth: string | undefined; scopes: string | undefined } {
    const context = this.#context;
    const requirements = this.#requirementsOf(operation);
    const [first] = requirements.filter(({ members }) => members?.size);
    if (!first) return { auth: this.schemes.length > 0 ? 'none' : undefined, scopes: undefined };

    const usable = requirements.filter((requirement) => requirement.members?.size && this.#isUsable(requirement, site));
    const isOptional = requirements.some(({ members }) => members?.size === 0);
    if (usable.length === 0 && isOptional) return { auth: this.schemes.length > 0 ? 'none' : undefined, scopes: undefined };
    if (usable.length === 0) throw new Unimportable(first, 'the IDL cannot express any of its security requirements');

    const alternatives = usable.map((requirement) => this.#schemesIn(requirement).map(({ name }) => name).join(' & '));
    for (const { losses } of usable.flatMap((requirement) => this.#schemesIn(requirement))) {
      for (const loss of losses) site.owner.losses.add(loss);
    }
    const lists = usable
      .flatMap((requirement) => scopesIn(requirement))
      .filter(([id]) => this.#schemes.get(id)?.annotations.scoped !== false)
      .map(([, scopes]) => scopes);
    const scopes = [...new Set(lists.flat())];
    if (lists.some((list) => new Set(list).size < scopes.length)) {
      context.lose(site, first, 'an rpc has one list of scopes, so each scheme is given all of them');
    }
    if (scopes.some((scope) => /\s/.test(scope))) context.lose(site, first, 'a scope with a space in it becomes several');
    return { auth: [...new Set(alternatives)].join(' | ') + (isOptional ? '?' : ''), scopes: scopes.join(' ').trim() || undefined };
  }

  #requirementsOf({ node }: Operation): readonly Node[] {
    const security = node.get('security') ?? this.#context.document.root.get('security');
    return security?.members ? [security] : (security?.list ?? []);
  }

  #schemesIn({ members }: Node): Scheme[] {
    return [...(members?.keys() ?? [])].flatMap((id) => this.#schemes.get(id) ?? []);
  }

  #isUsable(requirement: Node, site: Site): boolean {
    const missing = [...(requirement.members?.keys() ?? [])].find((id) => !this.#schemes.get(id));
    const places = groupBy(this.#schemesIn(requirement), ({ annotations: { header, query, cookie } }) =>
      (query ?? cookie) === undefined ? String(header ?? 'Authorization').toLowerCase() : `${query} ${cookie}`,
    );
    let objection: string | undefined;
    if (missing !== undefined) objection = `the scheme ${quoted(missing)} is ${this.#schemes.has(missing) ? 'not supported' : 'not declared'}`;
    else if (places.size < (requirement.members?.size ?? 0)) objection = 'two of its schemes travel in the same place';
    if (objection) this.#context.lose(site, requirement, `this security requirement is left out, because ${objection}`);
    return !objection;
  }

  /** The schemes that never have scopes, though another scheme of the same operation has. */
  #unscoped(operations: readonly Operation[]): Set<string> {
    const all = operations.map((operation) => this.#requirementsOf(operation).flatMap(scopesIn));
    const scoped = new Set(all.flat().filter(([, scopes]) => scopes.length > 0).map(([id]) => id));
    const beside = all.filter((entries) => entries.some(([, scopes]) => scopes.length > 0)).flat();
    return new Set(beside.map(([id]) => id).filter((id) => !scoped.has(id)));
  }

  #kindOf(owner: Owner): Annotations | undefined {
    const { node } = owner;
    const type = node.text('type')?.toLowerCase();
    if (type === 'oauth2') return this.#oauth(node);
    if (type === 'openidconnect') return { scheme: 'openid', url: node.text('openIdConnectUrl') ?? '' };
    if (type === 'apikey') {
      const [place = '', name = ''] = [node.text('in'), node.text('name')];
      const prefix = node.text('x-prefix');
      const isValid = ['header', 'query', 'cookie'].includes(place) && HTTP_TOKEN.test(name);
      return isValid ? { [place]: name, prefix: prefix && /^[!-~][ -~]*$/.test(prefix) ? prefix : undefined } : undefined;
    }
    const scheme = (type === 'http' ? node.text('scheme') : type === 'basic' ? type : undefined) ?? '';
    if (/^basic$/i.test(scheme)) return { scheme: 'basic' };
    if (/^bearer$/i.test(scheme)) return { scheme: 'bearer', format: node.text('bearerFormat') };
    if (!HTTP_TOKEN.test(scheme)) return undefined;
    this.#context.lose({ owner }, node, `the HTTP scheme ${quoted(scheme)} becomes a key in the Authorization header`);
    return { header: 'Authorization', prefix: `${scheme} ` };
  }

  #oauth(node: Node): Annotations {
    const swaggerFlow = node.text('flow');
    const listed: [string, Node][] = swaggerFlow === undefined ? node.entries('flows') : [[SWAGGER_FLOWS.get(swaggerFlow) ?? swaggerFlow, node]];
    const flows = listed.filter(([name, flow]) => URLS_OF_FLOWS.get(name)?.every((url) => flow.text(url) !== undefined));
    if (flows.length < listed.length || flows.length === 0) this.#context.findings.warn(node, 'an OAuth flow is missing or lacks a URL, and is left out');
    if (flows.length === 0) return { scheme: 'bearer' };
    const urlOf = (key: string): string | undefined => {
      const [url, other] = new Set(flows.flatMap(([, flow]) => flow.text(key) ?? []));
      if (other !== undefined) this.#context.findings.warn(node, `the flows differ in their ${key}, and the first is kept`);
      return url;
    };
    const scopes = new Set(flows.flatMap(([, flow]) => flow.entries('scopes').map(([scope]) => scope)));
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
