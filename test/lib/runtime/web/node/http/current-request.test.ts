import * as gs from 'gs-toolchain';
import {
  accessLog,
  createRouter,
  currentRequest,
  HttpError,
  matchedRoute,
  requestId,
} from 'gs-toolchain/web';
import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { runNode } from '../../../../../support/cli.js';
import { startApp } from '../../../../../support/running-app.js';
import { serve } from '../../../../../support/web.js';

test('200 concurrent requests each log their own id', async () => {
  const COUNT = 200;
  let waiting = 0;
  let release;
  const allArrived = new Promise((resolve) => (release = resolve));
  function createHandler(logger) {
    const router = createRouter({ logger }).use(requestId(), accessLog({ logger }));
    return router.post('/jobs/{n}', { body: z.object({ n: z.int() }) }, async (ctx) => {
      const { n } = ctx.input.body;
      ctx.locals.n = n;
      if (++waiting === COUNT) release();
      await allArrived;
      await sleep(n % 7);
      logger.child({ n }).info('working');
      return currentRequest();
    });
  }
  const { send, lines } = await startApp((app) =>
    app.factory(gs.HttpHandler, createHandler, [gs.logger()]),
  );

  const numbers = Array.from({ length: COUNT }, (_, n) => n);
  const answers = await Promise.all(numbers.map((n) => send('POST', `/jobs/${n}`, `{"n":${n}}`)));
  const ids = answers.map(({ headers }) => headers['x-request-id']);
  expect(new Set(ids).size).toBe(COUNT);
  expect(answers.map(({ json }) => json)).toEqual(
    ids.map((id, n) => ({
      id,
      route: { method: 'POST', path: '/jobs/{n}' },
      locals: { requestId: id, n },
    })),
  );
  await expect.poll(() => lines().length).toBe(2 * COUNT);
  for (const line of lines()) {
    expect(line.requestId).toBe(ids[line.n ?? line.path.slice('/jobs/'.length)]);
  }
  expect(currentRequest()).toBeUndefined();
});

test("a line has the id once, and a logger's own value wins", async () => {
  function createHandler(logger) {
    logger.info('outside');
    return createRouter()
      .use(requestId({ generate: () => 'given' }))
      .get('/', () => {
        logger.child({ requestId: 'child' }).info('a');
        logger.info({ requestId: 'field' }, 'b');
        logger.info(new Error('c'));
      });
  }
  const { get, logText } = await startApp((app) =>
    app.factory(gs.HttpHandler, createHandler, [gs.logger()]),
  );
  await get('/');
  expect(logText().match(/(?<="requestId":")\w+/g)).toEqual(['child', 'field', 'given']);
});

test('a request that another one lets through is itself again, in what middleware entered', async () => {
  const tenant = new AsyncLocalStorage();
  const waiting = [];
  function inPairs(req, _res, next) {
    waiting.push(() => tenant.run(req.headers['x-request-id'], next));
    if (waiting.length === 2) for (const release of waiting) release();
  }
  const { get } = await serve((router) =>
    router.use(requestId(), inPairs).get('/', () => `${currentRequest().id} ${tenant.getStore()}`),
  );
  const answers = await Promise.all(['a', 'b'].map((id) => get('/', { 'x-request-id': id })));
  expect(answers.map(({ text }) => text)).toEqual(['a a', 'b b']);
});

test("a WebSocket's listeners run in the request of its handshake", async () => {
  const { open } = await serve((router) =>
    router.use(requestId({ generate: () => 'given' })).websocket('/', (socket) => {
      socket.on('message', () => socket.send(String(currentRequest()?.id)));
    }),
  );
  const socket = await open('/');
  socket.send('who?');
  await expect.poll(() => socket.received).toEqual(['given']);
});

test('middleware and the access log learn the route, through groups and mounts', async () => {
  const [early, late] = [[], []];
  const shop = createRouter()
    .use((req, _res, next) => next(req.headers['x-refuse'] && new HttpError(401)))
    .get('/books/{id}', () => 'book');
  const { get, send } = await serve((router) => {
    router.use(accessLog({ logger: { info: ({ route }) => late.push(route) } }));
    router.use((req, _res, next) => next(void early.push(matchedRoute(req)?.path)));
    router.group('/users/{user}', (group) => group.get('/name', () => 'ann'));
    router.mount('/shops/{shop}', shop).mount('/plain', (_req, res) => res.end());
  });
  for (const path of [
    '/users/1/name',
    '/shops/a/books/1',
    '/shops/a/no',
    '/plain/x',
    '/no',
    '/%',
  ]) {
    await get(path);
  }
  await get('/shops/a/books/1', { 'x-refuse': 'yes' });
  await send('DELETE', '/users/1/name');

  const [name, mount, book] = ['/users/{user}/name', '/shops/{shop}/*', '/shops/{shop}/books/{id}'];
  const none = undefined;
  expect(early).toEqual([name, mount, mount, '/plain/*', none, none, mount, none]);
  await expect.poll(() => late).toEqual([name, book, none, '/plain/*', none, none, book, none]);
});

test.each([
  ['', /currentRequest\(\) returns undefined until/],
  ['.use(web.requestId({ context: false }))', /currentRequest\(\) returns undefined until/],
  ['.use(web.requestId())', /^$/],
])('createRouter()%s: a missing set-up is reported', async (use, warning) => {
  const script = `const web = require('gs-toolchain/web');
    web.currentRequest();
    web.createRouter()${use};
    web.currentRequest();`;
  expect((await runNode(['--eval', script])).stderr).toMatch(warning);
});
