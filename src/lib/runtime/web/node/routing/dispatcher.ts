import type { IncomingMessage, ServerResponse } from 'node:http';
import { noRoute, wrongMethod } from '../../core/refusals.js';
import type { Match } from '../../core/route-table.js';
import { RpcCall } from '../../core/rpc-call.js';
import { readRpcBody } from '../binding/rpc-body.js';
import { HandlerContext, type AnyHandler } from '../handler/handler-context.js';
import type { RouterState } from '../handler/router-state.js';
import { fail, useTextErrors } from '../http/failure.js';
import { noteRoute } from '../http/matched-route.js';
import { runMiddleware, type Middleware } from '../http/middleware.js';
import { NodeContext } from '../http/node-context.js';
import { holdsOf, PASS, type Endpoint } from './endpoint.js';
import { targetOf, type Registry } from './registry.js';
import { renderError, runHandler } from './run-handler.js';
import type { Scope } from './scope.js';

/** A request on its way through a router. `next` leads out of the router. */
export interface Visit {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  readonly next: (() => void) | undefined;
}

/** Takes each request through the router's middleware, routing and its route's middleware. */
export class Dispatcher {
  readonly #root: Scope;
  readonly #registry: Registry;
  readonly #state: RouterState;

  constructor(root: Scope, registry: Registry, state: RouterState) {
    this.#root = root;
    this.#registry = registry;
    this.#state = state;
  }

  receive(visit: Visit): void {
    const { own } = this.#root;
    if (own.length === 0) return this.#route(visit);
    noteRoute(visit.req, () => this.#registry.routeOf(this.#intended(visit)));
    runMiddleware(own, visit.req, visit.res, this.#state.activity, (error) => {
      if (error) this.#fail(visit, error, this.#intended(visit));
      else this.#route(visit);
    });
  }

  #route(visit: Visit): void {
    const { req } = visit;
    try {
      const target = targetOf(req);
      const match = this.#registry.find(req, target);
      noteRoute(req, this.#registry.routeOf(match));
      if (match) return this.#enter(visit, match, match.endpoint.scope.chain);
      const meant = req.headers['access-control-request-method'];
      const alternatives = this.#registry.alternatives(target, meant);
      if (alternatives) this.#refuseMethod(visit, ...alternatives);
      else this.#pass(visit, []);
    } catch (error) {
      this.#fail(visit, error);
    }
  }

  #enter(visit: Visit, match: Match<Endpoint>, chain: readonly Middleware[]): void {
    const { req, res } = visit;
    if (chain.length > 0 || match.endpoint.kind === 'listener') {
      Object.assign(req, { params: match.parameters() });
    }
    if (chain.length === 0) return this.#serve(visit, match);
    runMiddleware(chain, req, res, this.#state.activity, (error) => {
      if (error) this.#fail(visit, error, match);
      else this.#serve(visit, match);
    });
  }

  #serve(visit: Visit, match: Match<Endpoint>): void {
    const { req, res } = visit;
    const { endpoint } = match;
    if (endpoint.kind === 'rpc') {
      if (hasTextErrors(match)) useTextErrors(res);
      const context = new NodeContext(req, res, this.#state);
      const call = new RpcCall(endpoint.route, match, context);
      return call.start(() => readRpcBody(context, this.#state.parsers, call));
    }
    this.#serveByHand(visit, match, endpoint);
  }

  #serveByHand(
    visit: Visit,
    match: Match<Endpoint>,
    endpoint: Exclude<Endpoint, { kind: 'rpc' }>,
  ): void {
    const { req, res } = visit;
    const pass = (): void => this.#pass(visit, endpoint.scope.chain);
    if (endpoint.kind === 'handler') {
      return void runHandler(new HandlerContext(req, res, this.#state, match), endpoint, pass);
    }
    runMiddleware([endpoint.listener], req, res, this.#state.activity, (error) => {
      if (error) this.#fail(visit, error, match);
      else pass();
    });
  }

  /** The path's middleware runs first, so that a group's `cors()` gets to answer a preflight. */
  #refuseMethod(visit: Visit, methods: readonly string[], match: Match<Endpoint>): void {
    const { scope, kind } = match.endpoint;
    const custom = scope.methodNotAllowed;
    const error = wrongMethod(methods);
    if (hasTextErrors(match)) useTextErrors(visit.res);
    const holds = holdsOf(match.endpoint);
    const handler: AnyHandler = async (context) => {
      if (holds && !(await holds(context))) return PASS;
      if (!custom && kind !== 'handler') return context.node.fail(error);
      if (!custom) throw error;
      context.status(405);
      context.setHeader('allow', methods.join(', '));
      return custom(context);
    };
    this.#enter(visit, match.servedBy({ kind: 'handler', scope, handler }), scope.chain);
  }

  /** No route has the path. `done` is the middleware that has run already. */
  #pass(visit: Visit, done: readonly Middleware[]): void {
    noteRoute(visit.req, undefined);
    try {
      const match = this.#registry.fallback(targetOf(visit.req));
      const chain = match?.endpoint.scope.chain.filter((entry) => !done.includes(entry)) ?? [];
      if (match) this.#enter(visit, match, chain);
      else if (visit.next) visit.next();
      else throw noRoute();
    } catch (error) {
      this.#fail(visit, error);
    }
  }

  /** The route of a request that the router's own middleware has rejected. */
  #intended({ req }: Visit): Match<Endpoint> | undefined {
    try {
      return this.#registry.find(req, targetOf(req));
    } catch {
      return undefined;
    }
  }

  #fail({ req, res }: Visit, error: unknown, match?: Match<Endpoint>): void {
    const state = this.#state;
    if (match ? hasTextErrors(match) : this.#registry.hasTextErrors) useTextErrors(res);
    if (match?.endpoint.kind !== 'handler') return fail(error, req, res, state.settings.logger);
    const context = new HandlerContext(req, res, state, match);
    state.activity.track(renderError(context, match.endpoint.scope.renderer, error));
  }
}

function hasTextErrors({ endpoint }: Match<Endpoint>): boolean {
  return endpoint.kind === 'rpc' && endpoint.route.hasTextErrors === true;
}
