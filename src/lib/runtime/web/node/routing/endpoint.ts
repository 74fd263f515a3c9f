import type { Route } from '../../../../wire/route.js';
import type { Schemas } from '../handler/bind.js';
import type { AnyHandler, HandlerContext } from '../handler/handler-context.js';
import type { Middleware } from '../http/middleware.js';
import type { Scope } from './scope.js';

/** Stands in the route table for a GET that asks for an upgrade. */
export const WEBSOCKET = 'WEBSOCKET';

/** What a handler of the router's own returns when it has nothing for the path after all. */
export const PASS = Symbol('pass');

export interface HandlerEndpoint {
  readonly kind: 'handler';
  readonly scope: Scope;
  readonly handler: AnyHandler;
  readonly schemas?: Schemas | undefined;
  readonly bodyLimit?: number | undefined;
  /** For a static folder, whose pattern matches more paths than it has files for. */
  readonly holds?: (context: HandlerContext) => Promise<boolean>;
}

export function holdsOf(endpoint: Endpoint): HandlerEndpoint['holds'] {
  return endpoint.kind === 'handler' ? endpoint.holds : undefined;
}

/** What serves a route. */
export type Endpoint =
  | HandlerEndpoint
  | { readonly kind: 'rpc'; readonly scope: Scope; readonly route: Route }
  | { readonly kind: 'listener'; readonly scope: Scope; readonly listener: Middleware };
