import type { IncomingMessage } from 'node:http';

/**
 * An entry of `router.routes()`.
 *
 * @example
 * for (const { method, path } of router.routes()) console.log(method, path);
 */
export interface RouteInfo {
  /** An HTTP method, `ANY` or `WEBSOCKET`. */
  readonly method: string;
  readonly path: string;
  /** The rpc's name, for a generated route. */
  readonly name?: string;
}

/** Until the router has routed a request, a function looks the route up for whoever asks. */
type Noted = RouteInfo | undefined | (() => RouteInfo | undefined);

const ROUTE = Symbol('route');
/** The patterns of the mounts that a request is inside, joined. `baseUrl` has their values instead. */
export const MOUNT_PATTERN = Symbol('mount pattern');

export type RoutedRequest = IncomingMessage & {
  [ROUTE]?: Noted;
  [MOUNT_PATTERN]?: string | undefined;
};

export function noteRoute(req: RoutedRequest, route: Noted): void {
  req[ROUTE] = typeof route === 'function' ? route : withMounts(req, route);
}

function withMounts(req: RoutedRequest, route: RouteInfo | undefined): RouteInfo | undefined {
  const prefix = req[MOUNT_PATTERN];
  return route && prefix ? routeUnder(prefix, route) : route;
}

export function routeUnder(prefix: string, route: RouteInfo): RouteInfo {
  return { ...route, path: route.path === '/' && prefix !== '' ? prefix : prefix + route.path };
}

/**
 * The route of a request, with the prefixes of its groups and mounts, or `undefined` if it has none.
 * A router's own middleware, which runs before routing, gets the route that the request will reach.
 *
 * @example
 * router.use((req, _res, next) => {
 *   console.log(matchedRoute(req)?.path); // '/books/{id}'
 *   next();
 * });
 */
export function matchedRoute(req: IncomingMessage): RouteInfo | undefined {
  const route = (req as RoutedRequest)[ROUTE];
  return typeof route === 'function' ? withMounts(req, route()) : route;
}
