import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import type { Server } from 'node:net';
import type { BodyParser } from './binding/parsers.js';
import { createState, type RouterOptions } from './handler/router-state.js';
import { contextSetUp } from './http/current-request.js';
import type { RouteInfo } from './http/matched-route.js';
import { listenFor, type UpgradeRouter } from './live/upgrades.js';
import { createGroup } from './routing/create-group.js';
import { Dispatcher } from './routing/dispatcher.js';
import { WEBSOCKET } from './routing/endpoint.js';
import type { Group } from './routing/group.js';
import { describeListener } from './http/outline.js';
import { Registry, targetOf } from './routing/registry.js';
import { Scope } from './routing/scope.js';

type AnyRequest = IncomingMessage | Http2ServerRequest;
type AnyResponse = ServerResponse | Http2ServerResponse;

const METHODS = { upgrade: WEBSOCKET, connect: 'CONNECT' };

/**
 * A request listener for HTTP/1.1 and HTTP/2. Given `next`, it passes on the paths that it has no route for.
 *
 * @example
 * const server = createServer(router);
 * router.attach(server);
 * express().use('/api', router);
 */
export interface Router extends Group {
  (req: AnyRequest, res: AnyResponse, next?: () => void): void;
  /** Reads bodies of one more media type, such as `text/csv`, or replaces a built-in reader. */
  mediaType(type: string, parse: BodyParser): this;
  /** The routes, in the order added. */
  routes(): RouteInfo[];
  /** Lets WebSocket and CONNECT requests to `server` reach their routes. */
  attach(server: Server): this;
  /**
   * Ends the open streams and sockets, and any opened later, so that the server can shut down.
   * Resolves when no handler is running, even one whose client has left. It can be called again.
   */
  close(): Promise<void>;
}

const routers = new WeakSet<object>();

/**
 * Makes a router, for generated and hand-written routes.
 *
 * @example
 * const router = createRouter().use(cors()).service(routes(service));
 * router.get('/hello/{name}', (ctx) => `Hello, ${ctx.params.name}`);
 * createServer(router).listen(9090);
 */
export function createRouter(options: RouterOptions = {}): Router {
  const state = createState(options);
  const root = new Scope();
  const servers = new Set<Server>();
  const registry = new Registry(listenToServers);
  const dispatcher = new Dispatcher(root, registry, state);
  const upgradeRouter: UpgradeRouter = {
    serve: listener,
    hasRoute: (req, event) => registry.serves(METHODS[event], targetOf(req)),
  };

  function listener(req: AnyRequest, res: AnyResponse, next?: () => void): void {
    // `http/connection.ts` covers the places where HTTP/2 differs.
    dispatcher.receive({ req: req as IncomingMessage, res: res as ServerResponse, next });
  }

  function mountedRouters(): Router[] {
    const listeners = new Set(registry.mounted.map((mount) => mount.listener));
    return [...listeners].filter((mounted): mounted is Router => routers.has(mounted));
  }

  /** Listening changes how Node treats such requests, so it waits for a route that needs it. */
  function listenToServers(): void {
    for (const server of servers) {
      for (const event of ['upgrade', 'connect'] as const) {
        if (registry.has(METHODS[event])) listenFor(event, server, upgradeRouter);
      }
      for (const mounted of mountedRouters()) mounted.attach(server);
    }
  }

  const router: Router = Object.assign(createGroup(listener, root, registry, state.settings), {
    mediaType(type: string, parse: BodyParser): Router {
      if (!/^[\w.+-]+\/[\w.+-]+$/.test(type) || typeof parse !== 'function') {
        throw new TypeError('mediaType() takes a type such as text/csv, and a function');
      }
      state.parsers.set(type.toLowerCase(), parse);
      return router;
    },
    routes: (): RouteInfo[] => [...registry.routes],
    attach(server: Server): Router {
      if (typeof server?.getConnections !== 'function') {
        throw new TypeError('attach() takes a Node server, such as listen() returns in Express');
      }
      servers.add(server);
      listenToServers();
      return router;
    },
    async close(): Promise<void> {
      const inner = mountedRouters().map((mounted) => mounted.close());
      await Promise.all([state.activity.close(state.closeTimeout), ...inner]);
    },
  });
  routers.add(router);
  contextSetUp.hasRouter = true;
  return describeListener(router, () => ({
    routes: registry.routes,
    inner: [...root.own.map((own) => ({ prefix: '', listener: own })), ...registry.mounted],
  }));
}
