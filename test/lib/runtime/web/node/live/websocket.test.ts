import { createRouter, HttpError } from 'gs-toolchain/web';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { z } from 'zod';
import { serve, start, upgradeRequest } from '../../../../../support/web.js';

async function echo(socket) {
  for await (const message of socket) await socket.send(message);
}

const live = (handler, options = {}, routerOptions = {}) =>
  serve((router) => router.websocket('/', options, handler), routerOptions);

test("a handler gets its route's input and locals, and the handshake its middleware's headers", async () => {
  const { open, get } = await serve((router) => {
    router.use((_req, res, next) => {
      res.setHeader('set-cookie', ['a=1', 'b=2']).locals = { user: 'ann' };
      next();
    });
    const options = { query: z.object({ n: z.int() }), protocols: ['v2', 'v1'] };
    router.get('/rooms/{room}', () => 'page');
    router.websocket('/rooms/{room}', options, (socket, { params, input, locals }) =>
      socket.send(`${params.room} ${input.query.n} ${locals.user} ${socket.protocol}`),
    );
  });
  const socket = await open('/rooms/a?n=1', {}, ['v1', 'v2']);
  await expect.poll(() => socket.received).toEqual(['a 1 ann v2']);
  expect(socket.headers['set-cookie']).toEqual(['a=1', 'b=2']);
  await expect(open('/rooms/a?n=x')).rejects.toThrow('400');
  expect((await get('/rooms/a')).text).toBe('page');
});

test.each([
  ['a loop', echo],
  ['a listener', (socket) => socket.on('message', (message) => socket.send(message))],
])('%s gets text and bytes in order, even what came before it began', async (_, handler) => {
  const { open } = await live((socket) => sleep(30).then(() => handler(socket)));
  const socket = await open('/');
  const messages = ['é', '', Buffer.of(0, 255), ...Array.from({ length: 200 }, (_, n) => `${n}`)];
  for (const message of messages) socket.send(message);
  await expect.poll(() => socket.received).toEqual(messages);
});

test('a handler that does not read holds the client back, and can still be closed', async () => {
  const { open, router } = await live((_, { signal }) => once(signal, 'abort'));
  const socket = await open('/');
  for (let sent = 0; sent < 40; sent++) socket.send(Buffer.alloc(1024 * 1024));
  await sleep(200);
  expect(socket.bufferedAmount).toBeGreaterThan(10 * 1024 * 1024);
  await router.close();
  expect((await socket.closed)[0]).toBe(1001);
});

test('when the client closes, the loop ends, the signal aborts and listeners hear why', async () => {
  const steps = [];
  const { open } = await live(async (socket, { signal }) => {
    socket.on('close', (...why) => steps.push(why));
    steps.push(signal.aborted);
    await echo(socket);
    await socket.send('too late');
    steps.push(signal.aborted, socket.isOpen);
  });
  (await open('/')).close(4001, 'bye');
  await expect.poll(() => steps).toEqual([false, [4001, 'bye'], true, false]);
});

const onMessage = (listener) => (socket) => socket.on('message', listener);
test.each([
  [() => JSON.parse('{'), 1011, 'Internal Server Error', 1],
  [onMessage(JSON.parse), 1011, 'Internal Server Error', 1],
  [onMessage(async (text) => JSON.parse(text)), 1011, 'Internal Server Error', 1],
  [(socket) => socket.send({}), 1011, 'Internal Server Error', 1],
  [(socket) => socket.close(200), 1011, 'Internal Server Error', 1],
  [() => Promise.reject(new HttpError(403, 'é'.repeat(99))), 4403, 'é'.repeat(61), 0],
])('an error in %s closes the socket with %i', async (handler, code, reason, logs) => {
  const { open, logged } = await live(handler);
  const socket = await open('/');
  socket.send('{');
  expect([await socket.closed, logged.length]).toEqual([[code, reason], logs]);
});

test('a message over the limit or a broken frame closes only that socket', async () => {
  const { open, raw, logged } = await live(echo, { messageLimit: 4 });
  const socket = await open('/');
  socket.send('12345');
  expect((await socket.closed)[0]).toBe(1009);
  await once(raw(`${upgradeRequest('/')}not a frame`), 'close');
  expect([(await open('/')).readyState, logged]).toEqual([1, []]);
});

test('a client that stops answering pings is dropped', async () => {
  const { open } = await live(echo, {}, { heartbeat: 100 });
  const [alive, silent] = [await open('/'), await open('/', { autoPong: false })];
  expect((await silent.closed)[0]).toBe(1006);
  await once(alive, 'ping');
  expect(alive.readyState).toBe(1);
});

test("another site's page needs to be among the origins", async () => {
  const { open, url } = await live(echo, { origins: ['https://app.example'] });
  await open('/', { origin: url });
  await open('/', { origin: 'https://app.example' });
  await open('/', { origin: 'https://a.example', headers: { 'x-forwarded-host': 'a.example' } });
  for (const origin of ['https://evil.example', 'null', 'file://']) {
    await expect(open('/', { origin })).rejects.toThrow('403');
  }
  await (await live(echo, { origins: '*' })).open('/', { origin: 'https://evil.example' });
});

describe('other requests', async () => {
  const { get, send, raw, router, logged } = await live(echo);
  router.post('/body', (ctx) => ctx.bytes()).get('/large', () => new Blob([Buffer.alloc(3e6)]));

  test('to the path of a socket are told what it takes', async () => {
    expect(await get('/')).toMatchObject({ status: 426, headers: { upgrade: 'websocket' } });
    expect(await send('POST', '/')).toMatchObject({ status: 405, headers: { allow: 'GET' } });
    const socket = raw(upgradeRequest('/').replace('Version: 13', 'Version: 1'));
    await once(socket, 'close');
    expect(socket.text).toMatch(/^HTTP\/1.1 400[^]*Sec-WebSocket-Version header/);
  });

  test('that offer an upgrade are served as usual', async () => {
    const body = Buffer.alloc(300_000, 'ab');
    const h2c = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };
    expect((await send('POST', '/body', body, h2c)).bytes.equals(body)).toBe(true);
    const large = await get('/large', { connection: 'Upgrade', upgrade: 'websocket' });
    expect([large.bytes.length, logged]).toEqual([3e6, []]);
  });

  test('that offer an upgrade with too many headers to repeat are refused', async () => {
    const body = 'GET /large HTTP/1.1\r\nHost: a\r\n\r\n';
    const offer = `Host: a\r\nConnection: Upgrade\r\nUpgrade: h2c\r\n${'a:1\r\n'.repeat(1100)}`;
    const socket = raw(
      `POST /body HTTP/1.1\r\n${offer}Content-Length: ${body.length}\r\n\r\n${body}`,
    );
    await once(socket, 'close');
    expect(socket.text.match(/^HTTP\S+ \d+/gm)).toEqual(['HTTP/1.1 431']);
  });

  test('that are still unanswered when an upgrade follows end the connection', async () => {
    await once(raw(`GET /large HTTP/1.1\r\nHost: a\r\n\r\n${upgradeRequest('/')}`), 'close');
    expect([(await get('/')).status, logged]).toEqual([426, []]);
  });
});

test('a client that leaves during the middleware opens nothing', async () => {
  const steps = [];
  const wait = (_req, res, next) => res.once('close', next) && steps.push('waiting');
  const { raw, router, logged } = await live(() => steps.push('opened'), { use: [wait] });
  for (const leave of ['end', 'resetAndDestroy']) {
    steps.length = 0;
    const socket = raw(upgradeRequest('/'));
    await expect.poll(() => steps).toEqual(['waiting']);
    await once(socket[leave](), 'close');
    await sleep(20);
    expect([steps, logged]).toEqual([['waiting'], []]);
  }
  await router.close();
});

test('without attach, the log says what is missing', async () => {
  const logged = [];
  const router = createRouter({ logger: { error: ({ err }) => logged.push(err.message) } });
  const { open } = await start(createServer(router.websocket('/', echo)));
  await expect(open('/')).rejects.toThrow('500');
  expect(logged).toEqual(['A WebSocket route needs router.attach(server).']);
});

test("another library's sockets share the server", async () => {
  const { open, server } = await live((socket) => socket.send('ours'));
  const other = new WebSocketServer({ noServer: true });
  server.on('upgrade', (req, socket, head) => {
    if (req.url === '/other') other.handleUpgrade(req, socket, head, (ws) => ws.send('theirs'));
  });
  const sockets = [await open('/'), await open('/other')];
  await expect.poll(() => sockets.flatMap(({ received }) => received)).toEqual(['ours', 'theirs']);
});

test('close() ends sockets, waits for their listeners, and refuses new ones', async () => {
  const steps = [];
  const { open, router } = await live((socket) =>
    socket.on('close', async () => steps.push(await sleep(30, 'saved'))),
  );
  const socket = await open('/');
  await router.close();
  expect([await socket.closed, steps]).toEqual([[1001, 'The server is shutting down.'], ['saved']]);
  await expect(open('/')).rejects.toThrow('503');
});

test('a burst of pings gets few pongs, and one for the last ping', async () => {
  const { raw } = await serve((router) => router.websocket('/', () => {}));
  const socket = raw(upgradeRequest('/'));
  await expect.poll(() => socket.text).toContain(' 101 ');
  const ping = (text) => Buffer.from(`\x89\x81\0\0\0\0${text}`, 'latin1');
  socket.write(Buffer.concat([...Array(5000).fill(ping('~')), ping('!')]));
  await expect.poll(() => socket.text.at(-1)).toBe('!');
  expect(socket.text.match(/~/g).length).toBeLessThan(1000);
});
