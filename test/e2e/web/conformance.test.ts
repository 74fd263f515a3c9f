// One suite for one generated service, on every host.
import { createAdaptorServer } from '@hono/node-server';
import express from 'express';
import Fastify from 'fastify';
import { createRouter, HttpError } from 'gs-toolchain/web';
import { toFetchHandler } from 'gs-toolchain/web/fetch';
import { Hono } from 'hono';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { formData, start } from '../../support/web.js';
import { collect, validators, wire, wireService } from '../../support/wire-service.js';

const LIMIT = 300_000;
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const MULTIPART = { 'content-type': 'multipart/form-data; boundary=b' };

function inExpress(...parsers) {
  return (routes, options) => {
    const app = express().use('/api', ...parsers, createRouter(options).service(routes));
    return start(createServer(app), '/api');
  };
}

const HOSTS = {
  'node:http': (routes, options) => start(createServer(createRouter(options).service(routes))),
  Express: inExpress(),
  'Express after express.json()': inExpress(express.json({ limit: LIMIT })),
  'Express after json() and urlencoded()': inExpress(
    express.json({ limit: LIMIT }),
    express.urlencoded({ extended: true }),
  ),
  'Express after express.raw()': inExpress(express.raw({ type: '*/*', limit: LIMIT })),
  async Fastify(routes, options) {
    const router = createRouter(options).group('/api', (api) => api.service(routes));
    const app = Fastify();
    app.addHook('onRequest', (request, reply, done) => router(request.raw, reply.raw, done));
    await app.ready();
    return start(app.server, '/api');
  },
  Hono(routes, options) {
    const app = new Hono().mount('/api', toFetchHandler(routes, options));
    return start(createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false }), '/api');
  },
};

const ended = [];
const HANDLERS = {
  newest(_, context) {
    context.setCookie('a', 'x y');
    context.setCookie('b', '2');
    const wish = context.header('X-Wish');
    if (wish === 'refuse') throw new HttpError(429, 'slow', { headers: { 'retry-after': '5' } });
    if (wish === 'crash') throw new Error('secret');
    if (wish === 'inject') context.setHeader('a', 'b\r\nc: d');
    context.status(201);
    context.setHeader('Location', '/items/1');
    return { name: 'é' };
  },
  async *watch({ mode }, { signal }) {
    if (mode === 'early') throw new HttpError(403);
    try {
      yield { n: 1, text: 'é😀' };
      if (mode === 'late') throw new HttpError(409, 'stale');
      if (mode === 'wait') await once(signal, 'abort');
      for (let n = 2; n <= 3000; n++) yield { n, text: 'x'.repeat(100) };
    } finally {
      ended.push(mode);
    }
  },
};

describe.each(Object.entries(HOSTS))('%s', async (_, host) => {
  const { service, calls } = wireService(HANDLERS);
  const logged = [];
  const logger = { error: ({ err }) => logged.push(err.message) };
  const routes = wire.server.routes(service, { validators });
  const { url, get, send, raw, server } = await host(routes, { logger, bodyLimit: LIMIT });
  const api = wire.client.createClient({ baseUrl: url });

  test('values travel in the path, the query, headers, cookies and JSON', async () => {
    const item = { id: 'a/b %2F é', token: 't', visits: 3, version: 2, name: '😀', count: 1 };
    expect(await api.putItem(item)).toEqual(item);
    expect(await api.fetch({ rest: 'a b/c' })).toBe('a b/c');
    expect(await api.adopt({ FieldType: 'Dog', Dog: {} })).toMatchObject([{ Dog: { good: true } }]);
    const text = 'é'.repeat(100_000);
    expect((await api.echo({ text })).text).toBe(text);
    expect((await send('POST', '/items')).json).toEqual({ id: '', name: '', count: 0 });
    expect(await get('/ping')).toMatchObject({ status: 204, text: '' });
  });

  test('values travel in a query, a form and multipart', async () => {
    const search = { tag: ['a&b', '+'], big: 2n ** 60n, filter: { name: 'f', min: 1 } };
    expect(await api.find(search)).toMatchObject(search);
    expect(await api.echoForm(search)).toMatchObject(search);
    const { json } = await send('POST', '/form', 'counts[a]=1&tag=x&max=2', FORM);
    expect(json).toMatchObject({ counts: { a: 1 }, tag: ['x'], limit: 2 });
    const upload = { title: 'é', file: Uint8Array.of(0, 255), more: [Uint8Array.of(13, 10)] };
    expect(await api.send(upload)).toEqual(upload);
    const unchosen = formData({ title: 'a', more: new File([], '') });
    expect((await send('POST', '/uploads', unchosen)).json.title).toBe('a');
  });

  test('an integer beyond 2^53 is exact, or refused where the host has rounded it', async () => {
    const { text, errors } = await send('POST', '/echo', '{"big":9007199254740993}');
    expect(errors?.[0] ?? text).toMatch(/"big":9007199254740993,|^body \/big must be an exact/);
  });

  test('bad values are listed, and never reach the handler', async () => {
    calls.length = 0;
    const { errors, headers } = await send('PUT', '/items/1?v=0', '{"count":"x"}');
    expect(errors).toEqual(['query /v must be greater than 0', 'body /count must be an integer']);
    expect([headers['content-type'], calls]).toEqual(['application/problem+json', []]);
    expect((await get('/search?text=%E9')).errors).toEqual([
      'query /text has a malformed percent-escape',
    ]);
  });

  // A host that reads the request first words some of these itself.
  test.each([
    ['a malformed escape', 400, 'GET', '/items/%E9'],
    ['an unknown path', 404, 'GET', '/nothing'],
    ['broken JSON', 400, 'POST', '/echo', '{"a":'],
    ['a list for an object', 400, 'POST', '/echo', '[]'],
    ['deep JSON', 400, 'POST', '/echo', `{"extra":${'['.repeat(200)}${']'.repeat(200)}}`],
    [
      'a cut-off multipart',
      400,
      'POST',
      '/uploads',
      '--b\r\nContent-Disposition: form-data; name="file"\r\n\r\nab',
      MULTIPART,
    ],
    ['a large body', 413, 'POST', '/echo', `{"text":"${'x'.repeat(LIMIT)}"}`],
    [
      'a large body in chunks',
      413,
      'POST',
      '/echo',
      ' '.repeat(LIMIT + 1),
      { 'transfer-encoding': 'chunked' },
    ],
    ['another media type', 415, 'POST', '/echo', 'a', { 'content-type': 'text/csv' }],
  ])('%s is a %i', async (_, status, method, path, body?, headers?) => {
    const response = await send(method, path, body, { connection: 'keep-alive', ...headers });
    expect([response.status, logged]).toEqual([status, []]);
  });

  test('HEAD answers as GET does, and another method is a 405', async () => {
    const [head, { bytes }] = [await send('HEAD', '/items/%C3%A9'), await get('/items/%C3%A9')];
    expect([head.status, head.headers['content-length']]).toEqual([200, String(bytes.length)]);
    expect((await send('HEAD', '/feed')).headers['content-type']).toBe('text/event-stream');
    const refused = { status: 405, headers: { allow: 'GET, HEAD, PUT' } };
    expect(await send('DELETE', '/items/1')).toMatchObject(refused);
  });

  test('a handler sets the status, headers and cookies, or throws a problem', async () => {
    const cookies = ['a=x%20y; Path=/', 'b=2; Path=/'];
    expect(await get('/items/newest.json')).toMatchObject({
      status: 201,
      headers: { location: '/items/1', 'set-cookie': cookies },
    });
    expect(await get('/items/newest.json', { 'x-wish': 'refuse' })).toMatchObject({
      json: { status: 429, detail: 'slow' },
      headers: { 'retry-after': '5', 'set-cookie': cookies },
    });
  });

  test.each(['crash', 'inject'])('a handler that does %s gives a bare 500', async (wish) => {
    const { json, headers } = await get('/items/newest.json', { 'x-wish': wish });
    expect(json).toEqual({ title: 'Internal Server Error', status: 500 });
    expect([headers['set-cookie'], headers.c, logged.splice(0).length]).toEqual([
      undefined,
      undefined,
      1,
    ]);
  });

  test('a stream runs to its end, or to an error before or after its first event', async () => {
    const events = await collect(api.watch());
    expect([events.length, events[0]]).toEqual([3000, { n: 1, text: 'é😀' }]);
    expect((await get('/feed?mode=early')).status).toBe(403);
    await expect(collect(api.watch({ mode: 'late' }))).rejects.toThrow('409 Conflict: stale');
  });

  test('a stream ends when its client leaves', async () => {
    ended.length = 0;
    const events = api.watch({ mode: 'wait' });
    await events.next();
    await events.return();
    await expect.poll(() => ended, { interval: 5 }).toEqual(['wait']);
    expect(logged).toEqual([]);
  });

  test('a client that leaves in mid-upload reaches no handler', async () => {
    calls.length = 0;
    const head = 'Host: a\r\nContent-Type: application/json\r\nContent-Length: 9';
    const socket = raw(`POST ${new URL(`${url}/echo`).pathname} HTTP/1.1\r\n${head}\r\n\r\n{}`);
    const [, res] = await once(server, 'request');
    socket.destroy();
    await once(res, 'close');
    await get('/nothing');
    expect([calls, logged]).toEqual([[], []]);
  });
});

describe('hand-written routes in Express', async () => {
  const router = createRouter()
    .post('/body', (ctx) => ctx.body().then((body) => ({ body, user: ctx.locals.user })))
    .websocket('/live', (socket, ctx) => socket.send(ctx.locals.user));
  function guard(req, res, next) {
    res.locals.user = req.headers.user;
    if (req.headers.user) next();
    else res.sendStatus(401);
  }
  const parsers = [express.json(), express.urlencoded(), express.text({ type: 'text/xml' })];
  const server = createServer(express().use('/api', guard, ...parsers, router));
  router.attach(server);
  const { send, open } = await start(server, '/api');

  test.each([
    ['application/json', '{"a":{"b":"1"},"c":["2","3"]}'],
    [FORM['content-type'], 'a[b]=1&c=2&c=3'],
    ['text/xml', '<r><a><b>1</b></a><c>2</c><c>3</c></r>'],
  ])('take %s that Express has read', async (type, body) => {
    const { json } = await send('POST', '/body', body, { 'content-type': type, user: 'ann' });
    expect(json).toEqual({ body: { a: { b: '1' }, c: ['2', '3'] }, user: 'ann' });
  });

  test("a WebSocket passes Express's own middleware on its way", async () => {
    await expect(open('/live')).rejects.toThrow('401');
    const socket = await open('/live', { headers: { user: 'ann' } });
    await expect.poll(() => socket.received).toEqual(['ann']);
  });
});
