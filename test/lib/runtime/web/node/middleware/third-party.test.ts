import compression from 'compression';
import cors from 'cors';
import { HttpError } from 'gs-toolchain/web';
import helmet from 'helmet';
import { once } from 'node:events';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { scratch } from '../../../../../support/scratch.js';
import { serve } from '../../../../../support/web.js';
import { validators, wire, wireService } from '../../../../../support/wire-service.js';

const LONG = 'text '.repeat(100_000);
const ORIGIN = 'https://app.example';
const PREFLIGHT = { origin: ORIGIN, 'access-control-request-method': 'PUT' };
const { dir } = scratch({ 'long.txt': LONG });

const { get, send, open, url, logged } = await serve((router) => {
  router.use(helmet(), compression(), cors({ origin: ORIGIN }));
  router.service(wire.server.routes(wireService({ fetch: () => LONG }).service, { validators }));
  router.get('/text', () => LONG).static('/static', dir);
  router.get('/events', (ctx) =>
    ctx.sse(async function* (signal) {
      yield 'first';
      await once(signal, 'abort');
    }),
  );
  router.websocket('/live', (socket) => socket.send('hello'));
});

test.each(['/files/a', '/text', '/static/long.txt'])('all three work on %s', async (path) => {
  const { headers, bytes } = await get(path, { 'accept-encoding': 'gzip', origin: ORIGIN });
  expect(headers).toMatchObject({
    'content-encoding': 'gzip',
    'access-control-allow-origin': ORIGIN,
    'x-content-type-options': 'nosniff',
  });
  expect([gunzipSync(bytes).includes(LONG), logged]).toEqual([true, []]);
});

test('cors answers a preflight, and its header stays on an error', async () => {
  const { status, headers } = await send('OPTIONS', '/items/1', undefined, PREFLIGHT);
  expect([status, headers['access-control-allow-methods']]).toEqual([
    204,
    expect.stringContaining('PUT'),
  ]);
  expect((await get('/missing')).headers['access-control-allow-origin']).toBe(ORIGIN);
});

test("a group's cors answers the preflights of its own routes, before its guard", async () => {
  const { send } = await serve((router) => {
    router.get('/a', String).put('/private', String);
    router.group('', (open) => {
      open.use(cors(), (_req, _res, next) => next(new HttpError(401))).put('/a', String);
    });
  });
  expect((await send('OPTIONS', '/a', undefined, PREFLIGHT)).status).toBe(204);
  expect((await send('OPTIONS', '/private', undefined, PREFLIGHT)).status).toBe(405);
});

test('events and sockets pass through them at once', async () => {
  const reader = (await fetch(`${url}/events`)).body.getReader();
  expect(Buffer.from((await reader.read()).value).toString()).toBe('data: first\n\n');
  await reader.cancel();
  const socket = await open('/live', { headers: { 'accept-encoding': 'gzip' } });
  await expect.poll(() => socket.received).toEqual(['hello']);
  expect(logged).toEqual([]);
});
