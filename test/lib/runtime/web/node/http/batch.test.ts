import { once } from 'node:events';
import { createServer } from 'node:http';
import https from 'node:https';
import timers from 'node:timers';
import tls from 'node:tls';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { certificates, openssl } from '../../../../../support/remote.js';
import { start, upgradeRequest } from '../../../../../support/web.js';
import { wireRouter } from '../../../../../support/wire-service.js';

const post = (path, body = '{}') =>
  `POST ${path} HTTP/1.1\r\nHost: a\r\nContent-Length: ${body.length}\r\n\r\n${body}`;

/** The events of three requests that are all ready when the server next reads. */
async function eventsOfThree(options) {
  const events = [];
  async function echo(request, { res }) {
    events.push('handle');
    const { end } = res;
    res.end = (...parameters) => {
      events.push('answer');
      return end.apply(res, parameters);
    };
    await Promise.resolve();
    return request;
  }
  const { router } = wireRouter({ echo }, options);
  router.use((_req, _res, next) => {
    events.push('read');
    next();
  });
  let connections = 0;
  const { raw } = await start(createServer(router).on('connection', () => connections++));
  const sockets = [raw(''), raw(''), raw('')];
  await expect.poll(() => connections).toBe(3);
  for (const socket of sockets) socket.write(post('/echo'));
  await expect.poll(() => events.length).toBe(9);
  return events.join(' ');
}

test('ready requests are read together, and each is answered before the next handler', async () => {
  expect(await eventsOfThree({})).toBe('read read read handle answer handle answer handle answer');
});

test('with batch: false, each request is answered before the next is read', async () => {
  expect(await eventsOfThree({ batch: false })).toBe(
    'read handle answer read handle answer read handle answer',
  );
});

describe.each([true, false])('with batch: %s', (batch) => {
  const serve = (router) => start(createServer(router));
  const statusesIn = (text) => text.match(/HTTP\/1.1 \d+/g)?.join() ?? '';

  test.each([100, 65_535, 65_536, 65_537, 131_072])(
    'a request of %i bytes that is followed by a half-close is answered',
    async (size) => {
      const { raw } = await serve(wireRouter({ echo: async (body) => body }, { batch }).router);
      const headLength = post('/echo', ' '.repeat(size - 60)).length - (size - 60);
      const request = post('/echo', '{}'.padEnd(size - headLength));
      const socket = raw(request).end();
      await once(socket, 'close');
      expect([request.length, statusesIn(socket.text)]).toEqual([size, 'HTTP/1.1 200']);
    },
  );

  test('an rpc runs before the body of a pipelined request reaches a raw listener', async () => {
    const seen = [];
    const { router } = wireRouter({ echo: (body) => seen.push('rpc') && body }, { batch });
    router.handle('/raw', (req, res) => {
      req.resume().on('end', () => res.end(String(seen.push('raw'))));
    });
    const { raw } = await serve(router);
    const socket = raw(post('/echo') + post('/raw') + post('/echo') + post('/echo'));
    await expect.poll(() => statusesIn(socket.text).split(',').length).toBe(4);
    expect(seen).toEqual(['rpc', 'raw', 'rpc', 'rpc']);
  });

  test('a connection serves request after request, and then an upgrade', async () => {
    const { router } = wireRouter({}, { batch });
    router.websocket('/socket', (socket) => socket.send('welcome'));
    const { raw, server } = await serve(router);
    router.attach(server);
    const socket = raw(post('/echo'));
    await once(socket, 'data');
    socket.write(post('/echo'));
    await once(socket, 'data');
    socket.write(upgradeRequest('/socket'));
    await expect.poll(() => socket.text).toMatch(/welcome$/);
    expect(statusesIn(socket.text)).toBe('HTTP/1.1 200,HTTP/1.1 200,HTTP/1.1 101');
  });

  test('the signal aborts when the client leaves', async () => {
    const signals = [];
    const echo = (_request, { signal }) => signals.push(signal) && once(signal, 'abort');
    const { raw } = await serve(wireRouter({ echo }, { batch }).router);
    raw(post('/echo')).end();
    await expect.poll(() => signals[0]?.aborted).toBe(true);
  });

  test('close() waits for a request that has been read and not yet handled', async () => {
    const { router, calls } = wireRouter({}, { batch });
    let callsAtClose;
    router.use((req, _res, next) => {
      next();
      req.on('end', () => router.close().then(() => (callsAtClose = calls.length)));
    });
    const { send } = await serve(router);
    expect([(await send('POST', '/echo', '{}')).status, callsAtClose]).toEqual([200, 1]);
  });

  test.skipIf(!openssl)('a TLS client that closes its side at once is answered', async () => {
    const pki = certificates();
    const own = { cert: pki.read('server.pem'), key: pki.read('server.key') };
    const { server } = await start(https.createServer(own, wireRouter({}, { batch }).router));
    const socket = tls.connect(server.address().port, '127.0.0.1', { ca: pki.read('ca.pem') });
    await once(socket, 'secureConnect');
    expect(statusesIn((await socket.end(post('/echo')).toArray()).join(''))).toBe('HTTP/1.1 200');
  });
});

test('fake timers do not hold a batch back', async () => {
  const { send } = await start(createServer(wireRouter().router));
  const { setImmediate } = timers;
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  expect(globalThis.setImmediate).not.toBe(setImmediate);
  expect((await send('POST', '/echo', '{}')).status).toBe(200);
});
