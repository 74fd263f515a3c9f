import type { Route } from '../../../wire/route.js';
import { Activity } from '../core/activity.js';
import { toPrefix } from '../core/pattern.js';
import { noRoute, wrongMethod } from '../core/refusals.js';
import { RouteTable } from '../core/route-table.js';
import { checkRoutes, RpcCall } from '../core/rpc-call.js';
import { toSettings, type ServingOptions } from '../core/settings.js';
import { splitTarget } from '../core/target.js';
import { FetchContext } from './fetch-context.js';
import { readBody } from './read-body.js';

/**
 * The options of {@link toFetchHandler}. `Extra` is what the host passes after the request.
 *
 * @example
 * toFetchHandler(routes(service), { prefix: '/api', locals: (_request, env: Env) => ({ env }) });
 */
export interface FetchOptions<Extra extends unknown[] = []> extends ServingOptions {
  /** A prefix before each route's path, for hosts that do not strip it. */
  readonly prefix?: string | undefined;
  /**
   * Makes `context.locals`, before the body is read. Throw an `HttpError` to reject the request.
   */
  readonly locals?: ((request: Request, ...extra: Extra) => object | Promise<object>) | undefined;
}

/**
 * Serves generated routes as a function from a `Request` to a `Response`. It never rejects.
 *
 * @example
 * const handler = toFetchHandler(routes(service));
 * new Hono().mount('/api', handler);
 * export default { fetch: handler };
 */
export function toFetchHandler<Extra extends unknown[] = []>(
  routes: readonly Route[],
  options: FetchOptions<Extra> = {},
): (request: Request, ...extra: Extra) => Promise<Response> {
  const shared = { settings: toSettings(options), activity: new Activity() };
  const prefix = toPrefix(options.prefix ?? '');
  const table = new RouteTable<Route>();
  checkRoutes(routes, 'toFetchHandler', shared.settings);
  for (const route of routes) table.add(route.method, prefix + route.path, route);
  const anyHasTextErrors = routes.some((route) => route.hasTextErrors);

  async function serve(context: FetchContext, request: Request, extra: Extra): Promise<void> {
    const target = splitTarget(request.url);
    const match = table.find(request.method, target);
    if (!match) {
      const methods = table.methodsFor(target);
      throw methods.length > 0 ? wrongMethod(methods) : noRoute();
    }
    const route = match.endpoint;
    context.hasTextErrors = route.hasTextErrors === true;
    if (options.locals) Object.assign(context.locals, await options.locals(request, ...extra));
    new RpcCall(route, match, context).start((call) => {
      readBody(request, route, shared.settings).then(
        (body) => call.receive(body),
        (error) => call.fail(error),
      );
    });
  }

  return (request, ...extra) =>
    new Promise((respond) => {
      const context = new FetchContext(request, shared, respond);
      context.hasTextErrors = anyHasTextErrors;
      serve(context, request, extra).catch((error) => context.fail(error));
    });
}
