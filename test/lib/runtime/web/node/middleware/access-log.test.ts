import { accessLog, requestId } from 'gs-toolchain/web';
import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { serve } from '../../../../../support/web.js';

test('each request is logged once, when it is over, and without its query', async () => {
  const lines = [];
  const logger = { info: (details) => lines.push(details) };
  const { get, open, raw, server } = await serve((router) => {
    router.use(accessLog({ logger, skip: (req) => req.url === '/quiet' }), requestId());
    router.mount('/a', (_req, res) => res.end());
    router.get('/slow', (ctx) => once(ctx.signal, 'abort').then(() => new Promise(() => {})));
    router.websocket('/live', () => {});
  });
  const { headers } = await get('/a/b?key=secret');
  await get('/quiet');
  await get('/missing');
  (await open('/live')).close();
  await expect.poll(() => lines.length).toBe(3);
  const socket = raw('GET /slow HTTP/1.1\r\nHost: a\r\n\r\n');
  await once(server, 'request');
  socket.destroy();

  await expect
    .poll(() => lines.map(({ path, status, aborted }) => [path, status, aborted]))
    .toEqual([
      ['/a/b', 200, undefined],
      ['/missing', 404, undefined],
      ['/live', 101, undefined],
      ['/slow', 499, true],
    ]);
  expect(lines[0]).toEqual({
    method: 'GET',
    path: '/a/b',
    route: '/a/*',
    status: 200,
    duration: expect.any(Number),
    remoteAddress: '127.0.0.1',
    requestId: headers['x-request-id'],
  });
});

test('by default it prints a line', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await (await serve((router) => router.use(accessLog()))).get('/%25s');
  await expect.poll(() => log.mock.calls[0]?.[1]).toMatch(/^\S+Z GET \/%25s 404 [\d.]+ ms$/);
  log.mockRestore();
});
