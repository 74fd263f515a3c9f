import type { Route } from '../../../../wire/route.js';
import { toPrefix } from '../../core/pattern.js';
import { ANY_METHOD } from '../../core/route-table.js';
import { checkRoutes } from '../../core/rpc-call.js';
import { positive, type Settings } from '../../core/settings.js';
import { isSchema } from '../binding/standard-schema.js';
import { SOURCES } from '../handler/bind.js';
import type { AnyHandler, HandlerContext } from '../handler/handler-context.js';
import type { RouteOptions, SocketOptions } from '../handler/route-types.js';
import type { Middleware } from '../http/middleware.js';
import type { Socket } from '../live/socket.js';
import { acceptSocket } from '../live/websocket.js';
import { WEBSOCKET, type HandlerEndpoint } from './endpoint.js';
import type { Group } from './group.js';
import { mountedAt } from './mount.js';
import type { Registry } from './registry.js';
import { Scope } from './scope.js';
import { serveFolder } from './static-folder.js';

const ROUTE_OPTIONS = [...SOURCES, 'use', 'renderer', 'bodyLimit'];
const SOCKET_OPTIONS = 'path query header cookie use origins protocols messageLimit'.split(' ');

type SocketHandler = (socket: Socket, context: HandlerContext) => unknown;
type Arguments<Options, Handler> = [Handler] | [Options, Handler];

/** Gives `target` the methods of a group, each of which returns it. */
export function createGroup<Target extends object>(
  target: Target,
  scope: Scope,
  registry: Registry,
  settings: Settings,
): Target & Group {
  const self = target as Target & Group;
  const under = (prefix: string): Scope => new Scope(scope, toPrefix(prefix));

  function adder(method: string) {
    return (pattern: string, ...rest: Arguments<RouteOptions, AnyHandler>) => {
      const [options, handler] = unpack(`${method} ${pattern}`, rest, ROUTE_OPTIONS);
      registry.add(method, pattern, toEndpoint(scope, options, handler));
      return self;
    };
  }

  const methods: Group = {
    get: adder('GET'),
    head: adder('HEAD'),
    post: adder('POST'),
    put: adder('PUT'),
    patch: adder('PATCH'),
    delete: adder('DELETE'),
    options: adder('OPTIONS'),
    trace: adder('TRACE'),
    connect: adder('CONNECT'),
    any: adder(ANY_METHOD),
    websocket: (pattern: string, ...rest: Arguments<SocketOptions, SocketHandler>) => {
      const [options, handler] = unpack(`${WEBSOCKET} ${pattern}`, rest, SOCKET_OPTIONS);
      const endpoint = toEndpoint(scope, options, serveSocket(handler, options));
      // A renderer could turn a rejected handshake into a 200, which tells a client nothing.
      endpoint.scope.ownRenderer = (_context, { value }) => value;
      registry.add(WEBSOCKET, pattern, endpoint);
      return self;
    },
    handle(pattern: string, listener: Middleware) {
      demandFunction('handle()', listener);
      registry.add(ANY_METHOD, pattern, { kind: 'listener', scope, listener });
      return self;
    },
    mount(prefix, given) {
      demandFunction('mount()', given);
      const inner = under(prefix);
      const listener = mountedAt(inner.prefix, given);
      registry.mounted.push({ prefix: inner.prefix, listener: given });
      registry.addTree(ANY_METHOD, { kind: 'listener', scope: inner, listener });
      return self;
    },
    service(routes: readonly Route[]) {
      checkRoutes(routes, 'service', settings);
      registry.hasTextErrors ||= routes.some((route) => route.hasTextErrors);
      for (const route of routes) {
        registry.add(route.method, route.path, { kind: 'rpc', scope, route });
      }
      return self;
    },
    static(prefix, dir, options = {}) {
      const folder = serveFolder(dir, options);
      registry.addTree('GET', { kind: 'handler', scope: under(prefix), ...folder });
      return self;
    },
    group(prefix, define) {
      demandFunction('group()', define);
      define(createGroup({}, under(prefix), registry, settings) as never);
      return self;
    },
    use(...middleware) {
      scope.use(middleware);
      return self;
    },
    renderer(renderer) {
      scope.ownRenderer = demandFunction('renderer()', renderer);
      return self;
    },
    notFound(given) {
      demandFunction('notFound()', given);
      const handler: AnyHandler = (context) => {
        context.status(404);
        return given(context);
      };
      registry.addFallback({ kind: 'handler', scope, handler });
      return self;
    },
    methodNotAllowed(handler) {
      scope.ownMethodNotAllowed = demandFunction('methodNotAllowed()', handler);
      return self;
    },
  };
  return Object.assign(target, methods);
}

/** The handler of a route that upgrades its request, and hands the socket to `handler`. */
function serveSocket(handler: SocketHandler, options: SocketOptions): AnyHandler {
  if (options.messageLimit !== undefined) positive('messageLimit', options.messageLimit);
  return (context) => acceptSocket(context.node, options, (socket) => handler(socket, context));
}

function demandFunction<Given>(caller: string, given: Given): Given {
  if (typeof given === 'function') return given;
  throw new TypeError(`${caller} takes a function, not ${typeof given}`);
}

/** A misspelt option would leave a route unchecked or unguarded, so it is an error. */
function unpack<Options extends RouteOptions, Handler>(
  route: string,
  given: Arguments<Options, Handler>,
  known: readonly string[],
): [Options, Handler] {
  const [options, handler] = given.length === 1 ? [{} as Options, given[0]] : given;
  if (typeof options !== 'object' || typeof handler !== 'function' || given.length > 2) {
    throw new TypeError(`${route} takes options and one handler. Middleware goes in { use: [] }.`);
  }
  for (const name of Object.keys(options)) {
    if (known.includes(name)) continue;
    throw new TypeError(`${route} has no option '${name}'. It takes ${known.join(', ')}.`);
  }
  const odd = SOURCES.find((source) => source in options && !isSchema(options[source]));
  if (odd) throw new TypeError(`The ${odd} of ${route} must be a Standard Schema`);
  return [options, handler];
}

function toEndpoint(outer: Scope, options: RouteOptions, handler: AnyHandler): HandlerEndpoint {
  const { use = [], renderer, bodyLimit } = options;
  const scope = new Scope(outer);
  scope.use([use].flat());
  scope.ownRenderer = renderer;
  return {
    kind: 'handler',
    scope,
    handler,
    schemas: SOURCES.some((source) => options[source]) ? options : undefined,
    bodyLimit: bodyLimit === undefined ? undefined : positive('bodyLimit', bodyLimit),
  };
}
