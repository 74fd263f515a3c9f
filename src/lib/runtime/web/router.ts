import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Route } from '../../../../templates/typescript/route.js';
import { RequestContext } from './context.js';
import { fail } from './failure.js';
import { HttpError } from './http-error.js';
import { runMiddleware, type Middleware, type Next } from './middleware.js';
import { RouteTable } from './route-table.js';
import { RpcExchange, type RouterState } from './rpc-exchange.js';
import { toSettings, type RouterOptions } from './settings.js';

/** A Node request listener. Given `next`, it passes on the paths that it has no route for. */
export interface Router {
  (req: IncomingMessage, res: ServerResponse, next?: Next): void;
  /** Adds middleware. It runs for every request, before routing, in the order added. */
  use(...middleware: Middleware[]): Router;
  /** Adds the routes that a generated `routes(service)` returns. */
  service(routes: readonly Route[]): Router;
  /** Ends the open streams and refuses new ones, so that the server can shut down. */
  close(): void;
}

/**
 * @example
 * const router = createRouter().use(cors()).service(routes(service));
 * createServer(router).listen(9090);
 */
export function createRouter(options: RouterOptions = {}): Router {
  const settings = toSettings(options);
  const state: RouterState = { settings, streams: new Set(), isClosed: false };
  const table = new RouteTable<Route>();
  const chain: Middleware[] = [];

  function dispatch(req: IncomingMessage, res: ServerResponse, next: Next | undefined): void {
    const { method = 'GET', url = '/' } = req;
    try {
      const match = table.find(method, url);
      if (match) return new RpcExchange(match, new RequestContext(req, res), state).start();
      const allow = table.methodsFor(url).join(', ');
      if (allow) throw new HttpError(405, `This path takes ${allow}.`, { headers: { allow } });
      if (!next) throw new HttpError(404, 'No route has this path.');
      next();
    } catch (error) {
      fail(error, req, res, settings.logger);
    }
  }

  function listener(req: IncomingMessage, res: ServerResponse, next?: Next): void {
    if (chain.length === 0) return dispatch(req, res, next);
    runMiddleware(chain, req, res, (error) => {
      if (error) fail(error, req, res, settings.logger);
      else dispatch(req, res, next);
    });
  }

  const router: Router = Object.assign(listener, {
    use(...middleware: Middleware[]): Router {
      if (middleware.some((entry) => typeof entry !== 'function')) {
        throw new TypeError('use() takes middleware functions, and no path');
      }
      chain.push(...middleware);
      return router;
    },
    service(routes: readonly Route[]): Router {
      if (!Array.isArray(routes)) {
        throw new TypeError('service() takes the result of the generated routes(service)');
      }
      for (const route of routes as readonly Route[]) table.add(route.method, route.path, route);
      return router;
    },
    close(): void {
      state.isClosed = true;
      for (const stream of state.streams) stream.close();
    },
  });
  return router;
}
