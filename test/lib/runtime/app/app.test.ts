import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import * as gs from '../../../../src/lib/runtime/app/index.js';
import { dynamic, t, value } from '../../../../src/lib/runtime/conf/index.js';
import { mockFor, startTest } from '../../../../src/lib/runtime/testing/index.js';
import { scratch } from '../../../support/scratch.js';

const [A, B, C, D] = ['A', 'B', 'C', 'D'].map(gs.token);
const start = (app, options = {}) => app.start({ argv: [], env: {}, ...options });

test('runners come first, and no server serves until all are ready', async () => {
  const events = [];
  const server = (name, delay) => ({
    async listenAndServe(ready) {
      events.push(`${await sleep(delay, name)} ready`);
      await ready.triggerAndWait();
      events.push(`${name} serves`);
    },
    shutdown: () => events.push(`${name} stops`),
  });
  const app = gs.createApp();
  app.object(A, server('a', 0)).asServer();
  app.object(B, server('b', 30)).asServer();
  app
    .object(C, {
      run: (signal) =>
        once(signal, 'abort')
          .then(() => sleep(5))
          .then(() => events.push('job ends')),
    })
    .asJob();
  app
    .object(D, {
      run: async () => events.push(await sleep(10, 'runner')),
      [Symbol.asyncDispose]: () => events.push('disposed'),
    })
    .asRunner();
  await (await start(app)).stop();
  expect(events).toEqual([
    'runner',
    'a ready',
    'b ready',
    'a serves',
    'b serves',
    'a stops',
    'b stops',
    'job ends',
    'disposed',
  ]);
});

test('a stop that hangs names what hung, and still destroys the rest', async () => {
  const destroyed = [];
  const app = gs.createApp({ defaults: { 'app.shutdown.timeout': '20ms' } });
  app.object(A, { run: () => new Promise(() => {}) }).asJob();
  app.object(B, {}).destroy(() => destroyed.push('b'));
  await expect((await start(app)).stop()).rejects.toThrow(
    /^the job A \(.*\) did not finish within app\.shutdown\.timeout/,
  );
  expect(destroyed).toEqual(['b']);
});

test('a refresh changes all values or none, and logger levels follow it', async () => {
  const folder = scratch();
  const app = gs.createApp({
    defaults: { a: 1, b: 1, 'logger.audit': { file: 'logs/audit.log', level: 'WARN' } },
  });
  app.factory(A, (...values) => values, [
    dynamic('a', t.int()),
    dynamic('b', t.int()),
    gs.logger('audit'),
  ]);
  const running = await start(app, { cwd: folder.dir });
  const [a, b, log] = running.get(A);
  const seen = [];
  a.onChange((next, previous) => seen.push([previous, next, b.value]));

  for (const [key, text] of [
    ['a', 2],
    ['b', 'x'],
    ['logger.audit.level', 'info'],
  ]) {
    running.set(key, text);
  }
  await expect(running.refresh()).rejects.toThrow(/'b' .*must be an integer/);
  log.info('dropped');
  expect([a.value, b.value, running.properties.get('a'), seen]).toEqual([1, 1, '1', []]);

  running.set('b', 3);
  await running.refresh();
  log.info('kept');
  await running.stop();
  log.info('too late');
  expect(seen).toEqual([[1, 2, 3]]);
  expect(JSON.parse(folder.read('logs/audit.log'))).toMatchObject({ name: 'audit', msg: 'kept' });
});

test('writeTimeout cuts a slow response, but not a stream', async () => {
  const app = gs.createApp({
    defaults: { 'http.server': { addr: '127.0.0.1:0', writeTimeout: '20ms' } },
  });
  app.object(gs.HttpHandler, async (req, res) => {
    if (req.url === '/stream') res.writeHead(200, { 'content-type': 'text/event-stream' });
    res.end(await sleep(80, 'late'));
  });
  const running = await start(app);
  const get = async (path) =>
    (await fetch(`http://127.0.0.1:${running.httpAddress.port}${path}`)).text();
  expect(await Promise.all(['/stream', '/healthz', '/readyz'].map(get))).toEqual([
    'late',
    'ok\n',
    'ok\n',
  ]);
  await expect(get('/slow')).rejects.toThrow();
  await running.stop();
});

test('startTest builds neither a replaced bean nor what only it needed, and runs no job', async () => {
  const made = [];
  const make = (name) => () => made.push(name) && { name, run: () => made.push('ran') };
  const app = gs.createApp();
  app.factory(A, make('real'), [B, C]);
  app.factory(B, make('only for a'), [value('unset', t.string())]);
  app.factory(C, make('shared'));
  app.factory(D, make('job'), [C]).asJob();
  app.factory(gs.HttpHandler, (a) => (req, res) => res.end(a.name + req.url), [A]);

  const { dir } = scratch({ '.env': 'GS_FROM_DOTENV=1' });
  const run = await startTest(app, {
    cwd: dir,
    properties: { n: 1 },
    mocks: [mockFor(A).with({ name: 'fake' })],
  });
  expect(made).toEqual(['shared', 'job']);
  expect(run.wire({ n: value('n', t.int()), a: A })).toEqual({ n: 1, a: { name: 'fake' } });
  expect([run.properties.has('PATH'), run.properties.keys()]).toEqual([false, ['n']]);
  expect(await (await run.fetch('/orders')).text()).toBe('fake/orders');
  await run[Symbol.asyncDispose]();
  expect(run.signal.aborted).toBe(true);
});

test('a misspelt name in mockFor is refused, and the real bean is not made', async () => {
  const app = gs.createApp();
  app.factory(A, () => expect.unreachable()).name('main');
  await expect(startTest(app, { mocks: [mockFor(A, 'mian').with({})] })).rejects.toThrow(
    /no bean provides A 'mian'[^]*the registered names are 'main'/,
  );
});

test('a runner may stop the app, and then no job starts', async () => {
  const app = gs.createApp();
  app.factory(A, (context) => ({ run: () => void context.stop() }), [gs.AppContext]).asRunner();
  app.object(B, { run: () => expect.unreachable() }).asJob();
  const running = await start(app);
  expect(running.signal.aborted).toBe(true);
  await running.stop();
});

test('a job that fails later, and a hook that does not run, are logged', async () => {
  const folder = scratch();
  const app = gs.createApp({ defaults: { 'logger.app.file': 'app.log' } });
  const shared = { close() {}, flush() {} };
  app.object(A, shared).destroy('close');
  app.object(B, shared).destroy('flush');
  app.object(C, { run: () => sleep(20).then(() => Promise.reject(new Error('boom'))) }).asJob();
  const running = await start(app, { cwd: folder.dir });
  await once(running.signal, 'abort');
  await expect(running.stop()).rejects.toThrow('boom');
  expect(folder.read('app.log')).toMatch(
    /job C .* failed: boom[^]*destroy hook of B .* does not run/,
  );
});
