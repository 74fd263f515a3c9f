// Node keeps WebSocket and CONNECT requests from a server's request listener. Here they are given a
// response and sent to it after all, so that they pass every middleware and mount on the way.
import { ServerResponse, type IncomingMessage, type Server as HttpServer } from 'node:http';
import type { Server, Socket } from 'node:net';

const DEFAULT_HEADER_COUNT = 1000;

export type UpgradeEvent = 'upgrade' | 'connect';

/** A router, as a server sees it when a request asks for an upgrade. */
export interface UpgradeRouter {
  /** Serves a request, for a server that has no request listener. */
  serve(req: IncomingMessage, res: ServerResponse): void;
  hasRoute(req: IncomingMessage, event: UpgradeEvent): boolean;
}

const routersOf = new WeakMap<Server, Partial<Record<UpgradeEvent, Set<UpgradeRouter>>>>();
const releases = new WeakMap<IncomingMessage, () => void>();

export function asksForWebSocket({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket';
}

/** What parts the connection from its response, if the request came as an upgrade. */
export function releaseOf(req: IncomingMessage): (() => void) | undefined {
  return releases.get(req);
}

/** All routers of a server share one listener, so that a request is served once. */
export function listenFor(event: UpgradeEvent, server: Server, router: UpgradeRouter): void {
  const all = routersOf.get(server) ?? {};
  routersOf.set(server, all);
  if (all[event]) return void all[event].add(router);

  const routers = (all[event] = new Set([router]));
  server.on(event, (req: IncomingMessage, socket: Socket, head: Buffer) => {
    const owner = [...routers].find((candidate) => candidate.hasRoute(req, event));
    // It may be meant for another library's listener.
    if (!owner && server.listenerCount(event) > 1) return;
    if (isAnswering(socket)) return void socket.destroy();
    if (head.length > 0) socket.unshift(head);
    if (event === 'upgrade' && !asksForWebSocket(req)) return decline(server, req, socket);
    const res = respondOn(req, socket);
    if (!server.emit('request', req, res)) (owner ?? router).serve(req, res);
  });
}

/** Whether an earlier request on the connection still waits for its response. */
function isAnswering(socket: Socket & { _httpMessage?: unknown }): boolean {
  return Boolean(socket._httpMessage);
}

function respondOn(req: IncomingMessage, socket: Socket): ServerResponse {
  const res = new ServerResponse(req);
  const onDrain = (): void => void res.emit('drain');
  const hangUp = (): void => socket.destroySoon();
  res.shouldKeepAlive = false;
  // What follows the answer to a CONNECT is the tunnel's, and has no framing.
  if (req.method === 'CONNECT') res.useChunkedEncodingByDefault = false;
  res.assignSocket(socket);
  res.once('finish', hangUp);
  socket.on('error', () => socket.destroy());
  socket.on('drain', onDrain).once('end', hangUp);

  releases.set(req, () => {
    socket.off('drain', onDrain).off('end', hangUp);
    res.off('finish', hangUp).detachSocket(socket);
    // This goes nowhere now. It shows middleware, such as a log, how the request ended.
    res.writeHead(101).end().emit('finish');
    socket.once('close', () => res.emit('close'));
    // A timeout for responses must not end it, and with it the handler's signal, before the socket.
    res.destroy = () => res;
  });
  return res;
}

/**
 * Some clients offer `h2c` with every request. Node has stopped parsing at the headers, so it is
 * given the request again without the offer, and serves it as usual.
 */
function decline(server: Server, req: IncomingMessage, socket: Socket): void {
  // Node drops the headers past its limit. Without its length, a body would pass for a request.
  const limit = (server as HttpServer).maxHeadersCount ?? DEFAULT_HEADER_COUNT;
  if (limit > 0 && req.rawHeaders.length / 2 >= limit) {
    return void respondOn(req, socket).writeHead(431).end();
  }
  const lines = [`${req.method} ${req.url} HTTP/${req.httpVersion}`];
  for (let at = 0; at < req.rawHeaders.length; at += 2) {
    const [name = '', value] = req.rawHeaders.slice(at, at + 2);
    if (name.toLowerCase() !== 'upgrade') lines.push(`${name}: ${value}`);
  }
  socket.unshift(Buffer.from(`${lines.join('\r\n')}\r\n\r\n`, 'latin1'));
  server.emit('encrypted' in socket ? 'secureConnection' : 'connection', socket);
}
