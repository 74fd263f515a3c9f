import type { Route } from '../../../../wire/route.js';
import type { AddRoute, AddSocket, Handler, ParamsOf, Renderer } from '../handler/route-types.js';
import type { Middleware } from '../http/middleware.js';
import type { StaticOptions } from './static-folder.js';

/**
 * Routes that share a prefix, middleware and a renderer. `Params` are those of the prefix. A pattern
 * has `{id}`, `:id`, `{id:[0-9]+}`, and last `*` or `{rest...}`.
 *
 * @example
 * function addAdmin(admin: Group): void {
 *   admin.use(auth).get('/me', (ctx) => ctx.locals.user);
 * }
 * router.group('/admin', addAdmin);
 */
export interface Group<Params = object> {
  /** It answers HEAD too. */
  readonly get: AddRoute<Params, this>;
  readonly head: AddRoute<Params, this>;
  readonly post: AddRoute<Params, this>;
  readonly put: AddRoute<Params, this>;
  readonly patch: AddRoute<Params, this>;
  readonly delete: AddRoute<Params, this>;
  readonly options: AddRoute<Params, this>;
  readonly trace: AddRoute<Params, this>;
  /** It needs `router.attach(server)`. The target `host:port` is matched as `/host:port`. */
  readonly connect: AddRoute<Params, this>;
  /** Handles every method that has no route of its own at this path. */
  readonly any: AddRoute<Params, this>;
  /** It needs `router.attach(server)`. The route's middleware runs before the upgrade. */
  readonly websocket: AddSocket<Params, this>;

  /**
   * Passes requests of every method to a plain `(req, res, next)` listener, with `req.params` set.
   */
  handle(pattern: string, listener: Middleware): this;
  /** Passes every request under `prefix` to a listener, with the prefix removed from `req.url`. */
  mount(prefix: string, listener: Middleware): this;
  /** Adds the routes that a generated `routes(service)` returns. */
  service(routes: readonly Route[]): this;
  /** Serves the files of a folder under `prefix`. */
  static(prefix: string, dir: string | URL, options?: StaticOptions): this;
  group<Prefix extends string>(
    prefix: Prefix,
    define: (group: Group<Params & ParamsOf<Prefix>>) => unknown,
  ): this;

  /**
   * Adds middleware, which runs in the order added. A router's runs for every request, before
   * routing. A group's runs for all the group's routes, whether they come before or after it.
   */
  use(...middleware: Middleware[]): this;
  /** Replaces the way that hand-written routes' values and errors are sent. */
  renderer(renderer: Renderer): this;
  /** Answers the paths under the prefix that have no route. The status has been set to 404. */
  notFound(handler: Handler): this;
  /**
   * Handles requests whose path has a route, but not for their method. The status 405 and `Allow`
   * have been set.
   */
  methodNotAllowed(handler: Handler): this;
}
