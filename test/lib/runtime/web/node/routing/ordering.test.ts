import { createRouter } from 'gs-toolchain/web';
import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { createServer } from 'node:http';
import https from 'node:https';
import tls from 'node:tls';
import { expect, onTestFinished, test, vi } from 'vitest';
import { certificates, openssl } from '../../../../../support/remote.js';
import { start } from '../../../../../support/web.js';
import { validators, wire, wireService } from '../../../../../support/wire-service.js';

const get = (path) => `GET ${path} HTTP/1.1\r\nHost: a\r\n\r\n`;
const post = (path, body) =>
  `POST ${path} HTTP/1.1\r\nHost: a\r\nContent-Length: ${body.length}\r\n\r\n${body}`;

test('requests that arrive together keep their order and their own async context', async () => {
  const storage = new AsyncLocalStorage();
  const seen = [];
  const router = createRouter().use((req, _res, next) => storage.run(req.url, next));
  router.get('/{name}', (ctx) => void seen.push([ctx.path, storage.getStore()]));
  const { raw } = await start(createServer(router));
  raw(['/a', '/b', '/c'].map(get).join(''));
  await expect
    .poll(() => seen)
    .toEqual([
      ['/a', '/a'],
      ['/b', '/b'],
      ['/c', '/c'],
    ]);
});

test("an rpc's handler has its middleware's async context, however its body arrives", async () => {
  const storage = new AsyncLocalStorage();
  const seen = [];
  function echo(request) {
    seen.push(storage.getStore());
    return request;
  }
  let count = 0;
  const router = createRouter().use((_req, _res, next) => storage.run(++count, next));
  router.service(wire.server.routes(wireService({ echo }).service, { validators }));
  const { raw } = await start(createServer(router));

  const request = post('/echo', '{}');
  const socket = raw(request + request.slice(0, -1));
  await expect.poll(() => seen).toEqual([1]);
  socket.write('}');
  await expect.poll(() => seen).toEqual([1, 2]);
});

test.each(['before', 'after'])(
  'a body arrives whole, though middleware listens %s next()',
  async (when) => {
    let size = 0;
    const router = createRouter().use((req, _res, next) => {
      if (when === 'after') next();
      req.on('data', (chunk) => (size += chunk.length));
      if (when === 'before') next();
    });
    router.post('/', (ctx) => ctx.body());
    const { send } = await start(createServer(router));
    expect([(await send('POST', '/', '{"a":1}')).json, size]).toEqual([{ a: 1 }, 7]);
  },
);

test.skipIf(!openssl)('a TLS client that closes its side at once gets its answer', async () => {
  const pki = certificates();
  const own = { cert: pki.read('server.pem'), key: pki.read('server.key') };
  const { server } = await start(
    https.createServer(
      own,
      createRouter().get('/', () => 'here'),
    ),
  );
  for (let round = 0; round < 5; round++) {
    const socket = tls.connect(server.address().port, '127.0.0.1', { ca: pki.read('ca.pem') });
    await once(socket, 'secureConnect');
    expect((await socket.end(get('/')).toArray()).join('')).toMatch(/here$/);
  }
});

test('fake timers do not stop a router', async () => {
  const server = await start(createServer(createRouter().get('/', () => 'here')));
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  expect((await server.get('/')).text).toBe('here');
});

test('an answer does not wait for the handlers of other connections', async () => {
  const responses = [];
  const unanswered = [];
  const router = createRouter().get('/', async (ctx) => {
    unanswered.push(responses.filter((res) => !res.writableEnded).length);
    responses.push(ctx.res);
    return 'here';
  });
  const server = createServer(router);
  let connections = 0;
  const { raw } = await start(server.on('connection', () => connections++));
  const sockets = [raw(''), raw(''), raw('')];
  await expect.poll(() => connections).toBe(3);
  for (const socket of sockets) socket.write(get('/'));
  await expect.poll(() => unanswered).toEqual([0, 0, 0]);
});

test('a pipelined DELETE runs before the raw listener that follows it', async () => {
  const seen = [];
  const router = createRouter()
    .delete('/item', () => void seen.push('delete'))
    .handle('/list', (_req, res) => res.end(String(seen.push('list'))));
  const { raw } = await start(createServer(router));
  raw(get('/item').replace('GET', 'DELETE') + get('/list'));
  await expect.poll(() => seen).toEqual(['delete', 'list']);
});

test('a request that fills one read, and is followed by a half-close, gets its answer', async () => {
  const router = createRouter().service(wire.server.routes(wireService().service, { validators }));
  const { raw } = await start(createServer(router));
  const headLength = post('/echo', ' '.repeat(60_000)).length - 60_000;
  const socket = raw(post('/echo', '{}'.padEnd(65_536 - headLength))).end();
  await once(socket, 'close');
  expect(socket.text).toMatch(/^HTTP\/1.1 200/);
});
