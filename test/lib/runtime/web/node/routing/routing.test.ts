import { createRouter, HttpError } from 'gs-toolchain/web';
import { describe, expect, test } from 'vitest';
import { serve, upgradeRequest } from '../../../../../support/web.js';

const METHODS = ['get', 'head', 'post', 'put', 'patch', 'delete', 'options', 'trace'];

test('each method has its route, and any takes the others', async () => {
  const { send } = await serve((router) => {
    for (const name of METHODS) router[name]('/a', (ctx) => ctx.setHeader('x-route', name));
    router.any('/a', (ctx) => ctx.setHeader('x-route', `any ${ctx.method}`));
    router.get('/b', () => 'get').any('/*', () => 'anything');
  });
  for (const name of METHODS) {
    expect((await send(name.toUpperCase(), '/a')).headers['x-route']).toBe(name);
  }
  expect((await send('PROPFIND', '/a')).headers['x-route']).toBe('any PROPFIND');
  expect((await send('HEAD', '/b')).headers['content-length']).toBe('3');
});

test('HEAD goes to the most exact pattern, be its route a HEAD or a GET', async () => {
  const named = (name) => (ctx) => ctx.setHeader('x-route', name);
  const { send } = await serve((router) => {
    router.head('/*', named('head')).get('/a', named('get')).any('/a', named('any'));
  });
  expect((await send('HEAD', '/a')).headers['x-route']).toBe('get');
  expect((await send('HEAD', '/b')).headers['x-route']).toBe('head');
});

test('an expression cannot close the group that anchors it', () => {
  expect(() => createRouter().get('/{id:a)|(b}', () => 1)).toThrow(/Unmatched '\)'/);
});

test('a request for a socket with no upgrade is closed if it asks for that', async () => {
  const { raw } = await serve((router) => router.websocket('/', () => {}));
  const socket = raw('GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n');
  await expect.poll(() => socket.closed && socket.text).toMatch(/^HTTP\/1.1 426/);
});

test('a CONNECT route can refuse, or take the connection over', async () => {
  const { raw } = await serve((router) =>
    router.connect('/{target}', ({ params, req, res }) => {
      if (params.target !== 'echo:7') throw new HttpError(403);
      res.writeHead(200).flushHeaders();
      req.socket.pipe(req.socket);
    }),
  );
  const refused = raw('CONNECT other:7 HTTP/1.1\r\nHost: a\r\n\r\n');
  await expect.poll(() => refused.closed && refused.text).toMatch(/^HTTP\/1.1 403/);
  const tunnel = raw('CONNECT echo:7 HTTP/1.1\r\nHost: a\r\n\r\nearly');
  await expect.poll(() => tunnel.text).toMatch(/^HTTP\/1.1 200[^]*\r\n\r\nearly$/);
  expect(tunnel.text).not.toMatch(/transfer-encoding/i);
});

describe('patterns', async () => {
  const patterns = [
    '/users/{name}',
    '/users/{id:[0-9]+}',
    '/users/{code:[A-Z]{2}}',
    '/users/me',
    '/users/:name/posts/:post',
    '/users/me/settings',
    '/users/*',
    '/files/{rest...}',
    '/slash/{name:[^/]+}/x',
    '/报告/{constructor}',
    '/words/{word:\\p{L}+}',
    '/slugs/{slug:[\\w-.]+}',
  ];
  const { get } = await serve((router) => {
    for (const pattern of patterns) router.get(pattern, (ctx) => [pattern, ctx.params]);
  });

  test.each([
    ['/users/ann', '/users/{name}', { name: 'ann' }],
    ['/users/42?x=1', '/users/{id:[0-9]+}', { id: '42' }],
    ['/users/42x', '/users/{name}', { name: '42x' }],
    ['/users/DE', '/users/{code:[A-Z]{2}}', { code: 'DE' }],
    ['/users/m%65', '/users/me', {}],
    ['/users/a%2Fb%2520', '/users/{name}', { name: 'a/b%20' }],
    ['/users/me/posts/1', '/users/:name/posts/:post', { name: 'me', post: '1' }],
    ['/users/me/other', '/users/*', { '*': 'me/other' }],
    ['/users/', '/users/*', { '*': '' }],
    ['/files/a//b%20c/', '/files/{rest...}', { rest: 'a//b c/' }],
    ['/slash/a/x', '/slash/{name:[^/]+}/x', { name: 'a' }],
    [encodeURI('/报告/é'), '/报告/{constructor}', { constructor: 'é' }],
    ['/words/%C3%A9', '/words/{word:\\p{L}+}', { word: 'é' }],
    ['/slugs/a-b.c', '/slugs/{slug:[\\w-.]+}', { slug: 'a-b.c' }],
    ['http://a/users/me?x', '/users/me', {}],
  ])('%s is served by %s', async (path, pattern, params) => {
    expect((await get(path)).json).toEqual([pattern, params]);
  });

  test.each(['/users/%', '/users/%E9', '/nothing/%zz'])('%s is a 400', async (path) => {
    expect((await get(path)).errors).toEqual(['path  has a malformed percent-escape']);
  });
});

test.each([
  [
    (r) => r.get('/a/{x}', String).get('/a/:y', String),
    'GET /a/:y is registered twice, first as /a/{x}',
  ],
  [(r) => r.get('/a/b', String).group('/a', (g) => g.get('/b', String)), 'registered twice'],
  [(r) => r.group('/a', (g) => g.get('b', String)), "b is invalid: it must start with '/'"],
  [(r) => r.get('/*/a', String), 'must come last'],
  [(r) => r.group('/a/*', String), 'must come last'],
  [(r) => r.get('/{a}/{a}', String), "'a' appears twice"],
  [(r) => r.get('/{a}{b}', String), 'need text between them'],
  [(r) => r.get('/{a:.+}-{b}', String), 'a whole segment'],
  [(r) => r.get('/{a:(}', String), 'Invalid regular expression'],
  [(r) => r.get('/a?b', String), 'cannot hold a query'],
  [(r) => r.get('/a', { bdy: {} }, String), "GET /a has no option 'bdy'"],
  [(r) => r.get('/a', { body: undefined }, String), 'body of GET /a must be a Standard Schema'],
  [(r) => r.get('/a', String, String), 'Middleware goes in { use: [] }'],
  [(r) => r.use('/a', String), 'only middleware functions'],
  [(r) => r.notFound(String).notFound(String), 'already has a notFound handler'],
  [(r) => r.static('/', 'no such folder'), 'There is no folder'],
  [(r) => r.attach(r), 'takes a Node server'],
])('a mistake is an error at registration: %s', (define, message) => {
  expect(() => define(createRouter())).toThrow(message);
});

test('groups nest, with their parameters, and middleware runs from the outside in', async () => {
  const mark = (name) => (req, res, next) => {
    res.appendHeader('x-order', name + (req.params?.shop ?? ''));
    next();
  };
  const { get, router } = await serve((router) => {
    router.group('/shops/{shop}/', (shop) => {
      shop.group('/items', (items) => {
        items.use(mark('inner')).get('/{id}', { use: [mark('route')] }, (ctx) => ctx.params);
      });
      shop.get('/', () => 'front').use(mark('outer'));
    });
    router.use(mark('router')).handle('/raw/{a}', (req, res) => res.end(req.params.a));
  });
  const { json, headers } = await get('/shops/1/items/2');
  expect(json).toEqual({ shop: '1', id: '2' });
  expect(headers['x-order']).toBe('router, outer1, inner1, route1');
  expect([(await get('/shops/1')).text, (await get('/shops/1/')).text]).toEqual(['front', 'front']);
  expect(await get('/raw/x')).toMatchObject({ text: 'x', headers: { 'x-order': 'router' } });
  expect(router.routes()).toEqual([
    { method: 'GET', path: '/shops/{shop}/items/{id}' },
    { method: 'GET', path: '/shops/{shop}/' },
    { method: 'ANY', path: '/raw/{a}' },
  ]);
});

describe("a group's guard runs for every spelling that reaches its routes", async () => {
  const reached = [];
  const { send, raw } = await serve((router) =>
    router.group('/admin', (admin) => {
      admin.get('/me', () => void reached.push('me'));
      admin.get('/files/*', () => void reached.push('files'));
      admin.websocket('/live', () => void reached.push('live'));
      admin.mount('/raw', (_req, res) => res.end(String(reached.push('raw'))));
      admin.use(async (req, _res, next) => next(req.headers.key ? undefined : new HttpError(401)));
    }),
  );

  test.each([
    ['/admin/me', true],
    ['/%61dmin/me', true],
    ['/admin/%6d%65?x', true],
    ['/admin/me#x', true],
    ['http://a/admin/me', true],
    ['/admin/files//../x/', true],
    ['/%61dmin/raw', true],
    ['//admin/me', false],
    ['/admin//me', false],
    ['/admin/me/', false],
    ['/ADMIN/me', false],
    ['/admin%2Fme', false],
    ['/x/../admin/me', false],
    ['/admin;x/me', false],
  ])('%s', async (path, isRouted) => {
    for (const method of ['GET', 'HEAD']) {
      reached.length = 0;
      expect([(await send(method, path)).status, reached]).toEqual([isRouted ? 401 : 404, []]);
      await send(method, path, undefined, { key: 'k' });
      expect(reached).toHaveLength(isRouted ? 1 : 0);
    }
  });

  test.each([
    ['/admin/live', 401],
    ['/%61dmin/live', 401],
    ['/admin/me', 401],
    ['//admin/live', 404],
    ['/admin/live/', 404],
  ])('an upgrade of %s', async (path, status) => {
    reached.length = 0;
    const socket = raw(upgradeRequest(path));
    await expect.poll(() => socket.closed, { interval: 5 }).toBe(true);
    expect([socket.text.split(' ')[1], reached]).toEqual([String(status), []]);
  });
});

test('notFound and methodNotAllowed answer for the router, or for one group', async () => {
  const { send, get } = await serve((router) => {
    router.get('/a', String).post('/a', String);
    router.notFound((ctx) => `no ${ctx.path}`).methodNotAllowed((ctx) => `no ${ctx.method}`);
    router.group('/api', (api) => {
      api.use((_req, res, next) => (res.appendHeader('x-api', '1'), next()));
      api.put('/b', String).handle('/shy', (_req, _res, next) => next());
      api.notFound(() => ({ missing: true })).methodNotAllowed(() => ({ wrong: true }));
    });
  });
  expect(await get('/apix?q')).toMatchObject({ status: 404, text: 'no /apix' });
  expect(await send('PUT', '/a')).toMatchObject({
    status: 405,
    text: 'no PUT',
    headers: { allow: 'GET, HEAD, POST' },
  });
  for (const path of ['/api', '/api/x/y', '/api/shy']) {
    const missing = { status: 404, json: { missing: true }, headers: { 'x-api': '1' } };
    expect(await get(path)).toMatchObject(missing);
  }
  expect(await get('/api/b')).toMatchObject({ status: 405, json: { wrong: true } });
});

test('mount takes the prefix off, and attaches and closes an inner router', async () => {
  const inner = createRouter()
    .get('/', ({ req }) => [req.url, req.baseUrl, req.originalUrl])
    .websocket('/live', () => {});
  const { get, open, router } = await serve((router) => {
    router.mount('/v/{version}', inner).notFound((ctx) => ctx.req.url);
  });
  expect((await get('/v/1?a')).json).toEqual(['/?a', '/v/1', '/v/1?a']);
  expect(await get('/v/1/other')).toMatchObject({ status: 404, text: '/v/1/other' });
  const socket = await open('/v/1/live');
  await router.close();
  expect((await socket.closed)[0]).toBe(1001);
});

test('a segment may mix text and parameters, and the one with more text wins', async () => {
  const { send } = await serve((router) => {
    for (const pattern of ['/{all}', '/{name}.{type}', '/{name}.json', '/v{n}:{verb}', '/a.json']) {
      router.get(pattern, (ctx) => `${pattern} ${Object.values(ctx.params)}`);
    }
  });
  const answers = await Promise.all(
    ['/a.b.c', '/b.json', '/a.json', '/v1%3Ago', '/.json', '/a.'].map((path) => send('GET', path)),
  );
  expect(answers.map(({ text }) => text)).toEqual([
    '/{name}.{type} a.b,c',
    '/{name}.json b',
    '/a.json ',
    '/v{n}:{verb} 1,go',
    '/{all} .json',
    '/{all} a.',
  ]);
});
