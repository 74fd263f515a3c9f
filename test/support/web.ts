import { createRouter } from 'gs-toolchain/web';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { afterAll } from 'vitest';
import { WebSocket } from 'ws';

const cleanups = [];

afterAll(() => Promise.all(cleanups.map((cleanup) => cleanup())));

/** A client of `url`. Unlike `fetch`, it sends a path just as it is written. */
export function clientOf(url: string) {
  const { hostname, port, pathname } = new URL(url);
  const prefix = pathname.replace(/\/$/, '');

  /** A string body is sent as JSON, unless the headers say otherwise. */
  async function send(method, path, body?, headers = {}) {
    const type = typeof body === 'string' ? { 'content-type': 'application/json' } : {};
    if (body instanceof FormData || body instanceof URLSearchParams) {
      const encoded = new Response(body);
      type['content-type'] = encoded.headers.get('content-type');
      body = Buffer.from(await encoded.arrayBuffer());
    }
    const options = { hostname, port, method, path: prefix + path, agent: false };
    const outgoing = request({ ...options, headers: { ...type, ...headers } });
    const [response] = await once(outgoing.end(body), 'response');
    outgoing.on('error', () => {});
    const bytes = Buffer.concat(await response.toArray());
    const text = bytes.toString();
    const { 'content-type': sent, 'content-encoding': coding } = response.headers;
    const json = text !== '' && !coding && /json/.test(sent) ? JSON.parse(text) : undefined;
    const errors = json?.errors?.map((error) => `${error.in} ${error.pointer} ${error.detail}`);
    return { status: response.statusCode, headers: response.headers, bytes, text, json, errors };
  }

  /** Opens a WebSocket. It rejects with the status of a refusal. */
  async function open(path, options = {}, protocols = []) {
    const socket = new WebSocket(`ws://${hostname}:${port}${prefix}${path}`, protocols, options);
    cleanups.push(() => socket.terminate());
    const received = [];
    const headers = {};
    socket.on('message', (data, isBinary) => received.push(isBinary ? data : String(data)));
    socket.on('upgrade', (response) => Object.assign(headers, response.headers));
    const closed = new Promise((resolve) => {
      socket.on('close', (code, reason) => resolve([code, String(reason)]));
    });
    await once(socket, 'open');
    return Object.assign(socket, { received, headers, closed });
  }

  /** A bare connection that has been sent `text`. */
  function raw(text) {
    const socket = Object.assign(connect(Number(port), hostname), { text: '' });
    cleanups.push(() => socket.destroy());
    socket.on('error', () => {}).on('data', (data) => (socket.text += data));
    socket.write(text);
    return socket;
  }

  return { url, send, open, raw, get: (path, headers?) => send('GET', path, undefined, headers) };
}

/** Starts `server` on a free loopback port, until the test file ends. */
export async function start(server, prefix = '') {
  cleanups.push(() => server.close().closeAllConnections());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, ...clientOf(`http://127.0.0.1:${server.address().port}${prefix}`) };
}

/** Serves a router that `define` has filled. `logged` gathers its unexpected errors. */
export async function serve(define, options = {}) {
  const logged = [];
  const logger = { error: (details) => logged.push(details.err) };
  const router = createRouter({ logger, ...options });
  define(router);
  const server = createServer(router);
  router.attach(server);
  return { router, logged, ...(await start(server)) };
}

export function formData(fields) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    for (const item of [value].flat()) form.append(name, item);
  }
  return form;
}

export function upgradeRequest(path, method = 'GET') {
  const key = 'Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13';
  return `${method} ${path} HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n${key}\r\n\r\n`;
}
