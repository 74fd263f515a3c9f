import * as gs from 'gs-toolchain';
import { mockFor, startTest } from 'gs-toolchain/testing';
import { createRouter } from 'gs-toolchain/web';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { startApp } from '../../../support/running-app.js';

const NO_CACHE = { 'app.health.cache': '0s' };

function withChecks(checks, handler = createRouter()) {
  return (app) => {
    app.object(gs.HttpHandler, handler);
    for (const [name, check] of Object.entries(checks)) {
      app.object(gs.HealthCheck, { check }).name(name);
    }
  };
}

test('readiness names what fails, and only the log has the error, once for each change', async () => {
  let isDown = false;
  function throwIfDown() {
    if (isDown) throw new Error('password hunter2 refused');
  }
  const checks = { db: async () => throwIfDown(), cache: throwIfDown, mail: () => false };
  const { get, lines } = await startApp(withChecks(checks), NO_CACHE);
  expect(await get('/readyz')).toMatchObject({ status: 200, text: 'ok\n' });

  isDown = true;
  for (const path of ['/readyz', '/readyz?verbose']) {
    expect(await get(path)).toMatchObject({ status: 503, text: 'failing: cache, db\n' });
  }
  expect((await get('/healthz')).status).toBe(200);

  isDown = false;
  expect([(await get('/readyz')).status, (await get('/readyz')).status]).toEqual([200, 200]);
  expect(lines().map(({ check, msg, err }) => [check, msg, err?.message])).toEqual([
    ['cache', 'a health check failed', 'password hunter2 refused'],
    ['db', 'a health check failed', 'password hunter2 refused'],
    ['cache', 'a health check passes again', undefined],
    ['db', 'a health check passes again', undefined],
  ]);
});

test("the log has an error's text and its causes, but not the client that it holds", async () => {
  const withClient = (message) =>
    Object.assign(new Error(message), { code: 'EDOWN', client: { secretKey: 'hunter2' } });
  const { get, lines, logText } = await startApp(
    withChecks({
      a: () => Promise.reject(new TypeError('fetch failed', { cause: withClient('reset') })),
      b: () => Promise.reject(new AggregateError([withClient('refused')])),
      c: () => Promise.reject(withClient('down')),
      d: () => Promise.reject('only text'),
    }),
  );
  await get('/readyz');
  expect(lines().map(({ err }) => err)).toMatchObject([
    { type: 'TypeError', message: 'fetch failed: reset' },
    { errors: [{ message: 'refused' }] },
    { message: 'down', code: 'EDOWN', stack: expect.stringContaining('health.test') },
    { message: 'only text' },
  ]);
  expect(logText()).not.toContain('hunter2');
});

test('checks run side by side, and probes share a run and its result', async () => {
  let calls = 0;
  let release;
  const bothRunning = new Promise((resolve) => (release = resolve));
  const check = () => (++calls === 2 ? release() : bothRunning);
  const { get } = await startApp(withChecks({ a: check, b: check }), { 'app.health.cache': '1h' });
  const answers = await Promise.all(Array.from({ length: 20 }, () => get('/readyz')));
  answers.push(await get('/readyz'));
  expect([new Set(answers.map(({ status }) => status)), calls]).toEqual([new Set([200]), 2]);
});

test('a check that hangs fails at the limit, and its late rejection does no harm', async () => {
  const signals = [];
  async function slow(signal) {
    signals.push(signal);
    await sleep(150);
    throw new Error('late');
  }
  const limits = { ...NO_CACHE, 'app.health.timeout': '30ms' };
  const { get, lines } = await startApp(withChecks({ slow, fine: () => {} }), limits);
  expect((await get('/readyz')).text).toBe('failing: slow\n');
  expect(signals[0].aborted).toBe(true);
  await sleep(200);
  expect(lines().map(({ err }) => err.message)).toEqual([
    'it did not finish within app.health.timeout (30 ms)',
  ]);
});

test('a stop ends a running check, answers its probe, and logs no failure', async () => {
  let signal;
  const hang = (given) => new Promise(() => (signal = given));
  const { get, running, lines } = await startApp(withChecks({ hang }), {
    'app.health.timeout': '0s',
  });
  const probe = get('/readyz');
  await expect.poll(() => signal).toBeDefined();
  await running.stop();
  expect([(await probe).status, signal.aborted, lines()]).toEqual([503, true, []]);
});

test('the probes can be moved or turned off, and the routes that they shadow are reported', async () => {
  const inner = createRouter().get('/ready', () => 'inner');
  const router = createRouter().get('/healthz', () => 'mine');
  router.get('/{page}', () => 'page').mount('/ops', inner);
  const paths = { 'http.server.livenessPath': '', 'http.server.readinessPath': '/ops/ready' };
  const moved = await startApp(withChecks({}, router), paths);
  const texts = ['/healthz', '/readyz', '/ops/ready'].map(async (at) => (await moved.get(at)).text);
  expect(await Promise.all(texts)).toEqual(['mine', 'page', 'ok\n']);
  expect(moved.lines().map(({ msg }) => msg)).toEqual([
    'the route GET /ops/ready is never reached: the readiness probe uses the same path',
  ]);

  const usual = await startApp(withChecks({}, router));
  expect(usual.lines()).toMatchObject([
    { level: 40, hint: 'give it another path, or set http.server.livenessPath' },
  ]);
});

test.each([
  [{ 'http.server.livenessPath': 'live' }, /livenessPath.*must be a path/],
  [{ 'http.server.livenessPath': '/readyz' }, /the same livenessPath and readinessPath/],
])('%j is refused', async (properties, message) => {
  await expect(startApp(withChecks({}), properties)).rejects.toThrow(message);
});

test('a mock takes over no health check, and a check that was never made is left out', async () => {
  const fail = () => Promise.reject(new Error('down'));
  const [Repo, Pool] = [gs.token('Repo'), gs.token('Pool')];
  const app = gs.createApp({ defaults: { 'logger.app.level': 'silent' } });
  app.object(gs.HttpHandler, createRouter());
  app.object(Pool, { check: fail }).as(gs.HealthCheck);
  app.factory(Repo, () => ({ check: fail }), [Pool]).as(gs.HealthCheck);
  await using real = await startTest(app);
  expect(await (await real.fetch('/readyz')).text()).toBe('failing: Pool, Repo\n');
  await using mocked = await startTest(app, { mocks: [mockFor(Repo).with({})] });
  expect((await mocked.fetch('/readyz')).status).toBe(200);
});
