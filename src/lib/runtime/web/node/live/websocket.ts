import type { WebSocket } from 'ws';
import { HttpError } from '../../core/http-error.js';
import { shuttingDown } from '../../core/refusals.js';
import type { NodeContext } from '../http/node-context.js';
import { OpenSocket } from './open-socket.js';
import type { Socket } from './socket.js';
import { asksForWebSocket, releaseOf } from './upgrades.js';

/** How long a client gets to answer a close, before its connection is cut. */
const CLOSE_MILLISECONDS = 1000;
const HANDSHAKE_HEADERS = /^(?:connection|upgrade|content-length|transfer-encoding)$/i;

export interface HandshakeOptions {
  /** The origins, besides the server's own, whose pages may connect, or `'*'` for all. */
  readonly origins?: readonly string[] | '*' | undefined;
  /** The subprotocols that are served, the preferred one first. */
  readonly protocols?: readonly string[] | undefined;
  /** The maximum size of a message, in bytes. The router's `bodyLimit` by default. */
  readonly messageLimit?: number | undefined;
}

/** Upgrades the request, and hands the socket to `handler`. */
export async function acceptSocket(
  context: NodeContext,
  options: HandshakeOptions,
  handler: (socket: Socket) => unknown,
): Promise<void> {
  const socket = new OpenSocket(await shakeHands(context, options), context);
  socket.run(() => handler(socket));
}

async function shakeHands(context: NodeContext, options: HandshakeOptions): Promise<WebSocket> {
  const { req, res, shared } = context;
  const release = releaseOf(req);
  if (!release) throw notAnUpgrade(context);
  checkOrigin(context, options);
  const { WebSocketServer } = await import('ws');
  if (shared.activity.isClosed) throw shuttingDown();
  if (!req.socket.readable || !req.socket.writable) throw new HttpError(400, 'The client left.');

  const settings = {
    noServer: true,
    clientTracking: false,
    autoPong: false,
    closeTimeout: CLOSE_MILLISECONDS,
    maxPayload: options.messageLimit ?? shared.settings.bodyLimit,
    handleProtocols: (offered: Set<string>) =>
      options.protocols?.find((protocol) => offered.has(protocol)) ?? false,
  };
  const server = new WebSocketServer(settings);
  server.on('headers', (lines) => {
    for (const [name, value] of Object.entries(res.getHeaders())) {
      if (HANDSHAKE_HEADERS.test(name)) continue;
      for (const text of [value ?? []].flat()) lines.push(`${name}: ${text}`);
    }
  });
  return new Promise((resolve, reject) => {
    server.on('wsClientError', ({ message }) => {
      reject(new HttpError(400, `${message}.`, { headers: { 'sec-websocket-version': '13' } }));
    });
    server.handleUpgrade(req, req.socket, Buffer.alloc(0), (ws) => {
      release();
      resolve(ws);
    });
  });
}

function notAnUpgrade({ req, res }: NodeContext): Error {
  if (asksForWebSocket(req) && /\bupgrade\b/i.test(req.headers.connection ?? '')) {
    return new Error('A WebSocket route needs router.attach(server).');
  }
  // With this header set, Node closes the connection only if the header says so.
  const connection = res.shouldKeepAlive ? 'upgrade' : 'upgrade, close';
  const headers = { upgrade: 'websocket', connection };
  return new HttpError(426, 'This path takes a WebSocket.', { headers });
}

/** Browsers let any page open a socket, with the user's cookies. Other clients send no origin. */
function checkOrigin({ req }: NodeContext, { origins = [] }: HandshakeOptions): void {
  const { origin, host } = req.headers;
  if (origin === undefined || origins === '*' || origins.includes(origin)) return;
  // A page cannot set this header, and a proxy that replaces `Host` leaves the first one in it.
  const forwarded = String(req.headers['x-forwarded-host'] ?? '').split(',')[0];
  const own = [host, forwarded].map((name) => name?.trim().toLowerCase()).filter(Boolean);
  if (URL.canParse(origin) && own.includes(new URL(origin).host)) return;
  throw new HttpError(403, `The origin ${origin} is not among this socket's origins.`);
}
