import type { IncomingMessage } from 'node:http';
import { ANY_METHOD, RouteTable, type Match } from '../../core/route-table.js';
import { splitTarget, type Target } from '../../core/target.js';
import type { RouteInfo } from '../http/matched-route.js';
import { asksForWebSocket } from '../live/upgrades.js';
import { holdsOf, WEBSOCKET, type Endpoint, type HandlerEndpoint } from './endpoint.js';
import type { Scope } from './scope.js';

export function targetOf({ method, url = '/' }: IncomingMessage): Target {
  return splitTarget(method === 'CONNECT' && !url.startsWith('/') ? `/${url}` : url);
}

/** All that has been registered with a router. */
export class Registry {
  /** Whether any route asks for errors in plain text. An unknown path then gets that too. */
  hasTextErrors = false;
  readonly routes: RouteInfo[] = [];
  /** The listeners given to `mount`. A router among them is attached and closed with this one. */
  readonly mounted: { readonly prefix: string; readonly listener: object }[] = [];
  readonly #table = new RouteTable<Endpoint>();
  readonly #fallbacks = new RouteTable<HandlerEndpoint>();
  readonly #routeOf = new Map<Endpoint, RouteInfo>();
  readonly #onChange: () => void;
  readonly #methods = new Set<string>();

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  add(method: string, pattern: string, endpoint: Endpoint): void {
    const { prefix } = endpoint.scope;
    if (typeof pattern !== 'string' || !(pattern === '' || pattern.startsWith('/'))) {
      throw new SyntaxError(`The pattern ${pattern} is invalid: it must start with '/'`);
    }
    const path = prefix + pattern || '/';
    this.#table.add(method, path, endpoint);
    // A group's own page is reached with the slash and without.
    if (pattern === '/' && prefix !== '') this.#table.add(method, prefix, endpoint);
    this.#added(endpoint, {
      method,
      path,
      ...(endpoint.kind === 'rpc' && { name: endpoint.route.name }),
    });
  }

  /** Adds a route for the prefix of the endpoint's scope, and all that is under it. */
  addTree(method: string, endpoint: Endpoint): void {
    addUnder(this.#table, method, endpoint);
    this.#added(endpoint, { method, path: `${endpoint.scope.prefix}/*` });
  }

  addFallback(endpoint: HandlerEndpoint): void {
    const { prefix } = endpoint.scope;
    try {
      addUnder(this.#fallbacks, ANY_METHOD, endpoint);
    } catch (cause) {
      throw new Error(`${prefix || 'The router'} already has a notFound handler`, { cause });
    }
  }

  has(method: string): boolean {
    return this.#methods.has(method);
  }

  find(req: IncomingMessage, target: Target): Match<Endpoint> | undefined {
    const { method = 'GET' } = req;
    const match = this.#table.find(method, target);
    if (method !== 'GET' || !this.has(WEBSOCKET)) return match;
    // With no GET route, the socket's route answers, and says that it needs an upgrade.
    if (match && !asksForWebSocket(req)) return match;
    return this.#table.findOnly(WEBSOCKET, target) ?? match;
  }

  /** Whether there is a route for just this method. */
  serves(method: string, target: Target): boolean {
    try {
      return this.#table.findOnly(method, target) !== undefined;
    } catch {
      return false;
    }
  }

  /** For a path that `find` has turned down: its methods, and the route that a request had in mind. */
  alternatives(target: Target, meant: string | undefined): [string[], Match<Endpoint>] | undefined {
    const all = this.#table.methodsFor(target);
    // A static folder matches every path under it, so it counts only where no route does.
    const routed = all.filter((name) => {
      const match = this.#table.find(name, target);
      return match && !holdsOf(match.endpoint);
    });
    const methods = routed.length > 0 ? routed : all;
    const method = meant !== undefined && methods.includes(meant) ? meant : methods[0];
    const match = method === undefined ? undefined : this.#table.find(method, target);
    const allowed = new Set(methods.map((name) => (name === WEBSOCKET ? 'GET' : name)));
    return match && [[...allowed].sort(), match];
  }

  fallback(target: Target): Match<HandlerEndpoint> | undefined {
    return this.#fallbacks.find(ANY_METHOD, target);
  }

  /** A `notFound` handler and the answer to a wrong method have none. */
  routeOf(match: Match<Endpoint> | undefined): RouteInfo | undefined {
    return match && this.#routeOf.get(match.endpoint);
  }

  #added(endpoint: Endpoint, route: RouteInfo): void {
    this.#routeOf.set(endpoint, route);
    this.routes.push(route);
    this.#methods.add(route.method);
    this.#onChange();
  }
}

function addUnder<Served extends { scope: Scope }>(
  table: RouteTable<Served>,
  method: string,
  endpoint: Served,
): void {
  const { prefix } = endpoint.scope;
  table.add(method, `${prefix}/*`, endpoint);
  if (prefix !== '') table.add(method, prefix, endpoint);
}
