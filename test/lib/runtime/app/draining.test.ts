import * as gs from 'gs-toolchain';
import { startTest } from 'gs-toolchain/testing';
import { createRouter } from 'gs-toolchain/web';
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { startApp } from '../../../support/running-app.js';

const KEEP_ALIVE = { connection: 'keep-alive' };
const FOREVER = { 'app.shutdown.delay': '1h' };

test('during the delay readiness fails, the rest is served, and nothing has begun to stop', async () => {
  let finish, fail;
  const router = createRouter()
    .get('/', () => 'hello')
    .get('/slow', () => new Promise((resolve) => (finish = resolve)))
    .websocket('/socket', (socket) => socket.send('hi'));
  const { running, get, open } = await startApp((app) => {
    app.object(gs.HttpHandler, router);
    app.object(gs.token('Job'), { run: () => new Promise((_, no) => (fail = no)) }).asJob();
  }, FOREVER);
  expect((await get('/', KEEP_ALIVE)).headers.connection).toBe('keep-alive');
  const slow = get('/slow', KEEP_ALIVE);
  await expect.poll(() => finish).toBeDefined();

  const stopped = running.stop();
  finish('late');
  expect(await slow).toMatchObject({ text: 'late', headers: { connection: 'close' } });
  expect(await get('/', KEEP_ALIVE)).toMatchObject({
    status: 200,
    headers: { connection: 'close' },
  });
  expect(await get('/readyz')).toMatchObject({ status: 503, text: 'draining\n' });
  expect((await get('/healthz')).status).toBe(200);
  const socket = await open('/socket');
  await expect.poll(() => socket.received).toEqual(['hi']);
  expect([running.signal.aborted, running.stop()]).toEqual([false, stopped]);

  // A failure cuts the delay short.
  fail(new Error('broken'));
  await expect(stopped).rejects.toThrow('broken');
  expect(running.signal.aborted).toBe(true);
});

test('the delay does not count against the timeout, and beans outlive it', async () => {
  const events = [];
  const times = { 'app.shutdown.delay': '600ms', 'app.shutdown.timeout': '500ms' };
  const { running, get } = await startApp((app) => {
    app.object(gs.HttpHandler, createRouter());
    app.object(gs.token('Db'), {}).destroy(() => events.push('destroyed'));
  }, times);
  running.signal.addEventListener('abort', () => events.push('aborted'));
  const later = sleep(550).then(() => events.push('550 ms'));
  await Promise.all([running.stop(), later]);
  expect(events).toEqual(['550 ms', 'aborted', 'destroyed']);
  await expect(get('/')).rejects.toThrow('ECONNREFUSED');
});

test('busy clients that ignore readiness are refused in the end, and never reset', async () => {
  const { running, url } = await startApp(
    (app) => app.object(gs.HttpHandler, (_req, res) => res.end()),
    {
      'app.shutdown.delay': '200ms',
    },
  );
  const agent = new http.Agent({ keepAlive: true });
  const send = () =>
    new Promise((resolve) => {
      http
        .get(url, { agent }, (response) =>
          response.resume().on('end', () => resolve(response.statusCode)),
        )
        .on('error', ({ code }) => resolve(code));
    });
  async function firstFailure() {
    let outcome;
    do outcome = await send();
    while (outcome === 200);
    return outcome;
  }
  const failures = Promise.all(Array.from({ length: 16 }, firstFailure));
  await running.stop();
  expect(new Set(await failures)).toEqual(new Set(['ECONNREFUSED']));
});

test('an app with no server, and one under test, stop at once', async () => {
  const { running, app } = await startApp(() => {}, FOREVER);
  const stopped = running.stop();
  expect(running.signal.aborted).toBe(true);
  await stopped;

  app.object(gs.token('Rpc'), { listenAndServe() {}, shutdown() {} }).asServer();
  const properties = { ...FOREVER, 'logger.app.file': null };
  const run = await startTest(app, { properties, servers: true });
  await run.stop();
  expect(run.signal.aborted).toBe(true);
});
