import { createRouter, HttpError } from 'gs-toolchain/web';
import { once } from 'node:events';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { listen } from '../../support/generated.js';
import {
  serveWire,
  validators,
  wire,
  wireRouter,
  wireService,
} from '../../support/wire-service.js';

const server = await serveWire();
const { send } = server;
const MEBIBYTE = 1024 * 1024;
const MULTIPART = { 'content-type': 'multipart/form-data; boundary=b' };
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const PART = '--b\r\nContent-Disposition: form-data; name="file"; filename="f"\r\n\r\n';

describe('a hostile body is refused, and the server carries on', () => {
  const chunked = () => Readable.from(Array(11).fill(Buffer.alloc(MEBIBYTE, ' ')));
  test.each([
    ['broken JSON', 400, /not valid JSON/, '{"a":'],
    ['100,000 levels', 400, /limit of 128/, `{"extra":${'['.repeat(1e5)}${']'.repeat(1e5)}}`],
    ['deep unknown keys', 400, /limit of 128/, `${'{"x":'.repeat(129)}1${'}'.repeat(129)}`],
    ['too many bytes', 413, /limit of 10485760/, `"${'x'.repeat(10 * MEBIBYTE)}"`],
    ['too many bytes in chunks', 413, /limit of 10485760/, chunked()],
    ['too large a multipart', 413, /limit of 33554432/, Buffer.alloc(33 * MEBIBYTE), MULTIPART],
    ['a cut-off multipart', 400, /not valid multipart/, `${PART}abc`, MULTIPART],
    ['a multipart with no parts', 400, /not valid multipart/, 'abc', MULTIPART],
    ['no boundary', 400, /not valid multipart/, 'x', { 'content-type': 'multipart/form-data' }],
    ['too many fields', 413, /limit of 10000/, 'a=1&'.repeat(10_001), FORM],
    ['JSON called a form', 400, /looks like JSON/, '{"count":1}', FORM],
    ['bad UTF-8', 400, /not valid UTF-8/, Buffer.from('{"text":"é"}', 'latin1')],
    ['another media type', 415, /text\/csv/, 'a', { 'content-type': 'text/csv' }],
    ['another charset', 415, /utf-16/, '{}', { 'content-type': 'application/json;charset=utf-16' }],
    ['another compression', 415, /lzma/, '{}', { 'content-encoding': 'lzma' }],
  ])('%s', async (_, status, reason, body, headers?) => {
    const response = await send('POST', '/echo', body, headers);
    expect([response.status, response.text]).toEqual([status, expect.stringMatching(reason)]);
    expect((await send('GET', '/ping')).status).toBe(204);
    expect(server.logged).toEqual([]);
  });

  test('a client that leaves in mid-upload', async () => {
    const seen = [];
    const { router, calls, logged } = wireRouter();
    const url = new URL(await listen((req, res) => (seen.push(res), router(req, res))));
    const socket = connect(Number(url.port), url.hostname);
    socket.write('POST /echo HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\n{}');
    await expect.poll(() => seen.length).toBe(1);
    socket.destroy();
    await once(seen[0], 'close');
    expect([calls, logged]).toEqual([[], []]);
  });
});

test('128 levels, brackets in strings and +json are taken', async () => {
  const body = `{"text":"${'['.repeat(300)}","extra":${'['.repeat(127)}${']'.repeat(127)}}`;
  const headers = { 'content-type': 'application/merge-patch+json; charset=UTF-8' };
  expect((await send('POST', '/echo', body, headers)).status).toBe(200);
});

test('bodyLimit sets the limit', async () => {
  const small = await serveWire({}, { bodyLimit: 10 });
  expect((await small.send('POST', '/echo', '{"at":100}')).status).toBe(200);
  expect((await small.send('POST', '/echo', '{"at":1000}')).status).toBe(413);
  expect(() => createRouter({ bodyLimit: '1mb' })).toThrow(/bodyLimit must be a positive number/);
});

describe('routing', () => {
  test.each(['/nothing', '/items/', '/items/7/8', '/ping/'])('%s is a 404', async (path) => {
    expect((await send('GET', path)).json).toMatchObject({ status: 404, title: 'Not Found' });
  });

  test('another method is a 405 with Allow', async () => {
    const { status, headers } = await send('POST', '/items/7');
    expect([status, headers.get('allow')]).toEqual([405, 'GET, HEAD, PUT']);
  });

  test('HEAD answers as GET does', async () => {
    const [head, get] = [await send('HEAD', '/items/7'), await send('GET', '/items/7')];
    expect([head.status, head.text]).toEqual([200, '']);
    expect(head.headers.get('content-length')).toBe(String(get.text.length));
  });

  test('a malformed escape is a 400', async () => {
    expect((await send('GET', '/items/%E9')).errors).toEqual([
      'path  has a malformed percent-escape',
    ]);
  });

  test('a route cannot be registered twice', () => {
    const again = wire.server.routes({}, { validators });
    expect(() => wireRouter().router.service(again)).toThrow('POST /echo is registered twice');
  });

  test('mounted, it passes on unknown paths and takes a body that was parsed before it', async () => {
    const { router } = wireRouter();
    const url = await listen(async (req, res) => {
      req.body = JSON.parse(Buffer.concat(await req.toArray()).toString());
      router(req, res, () => res.end('outer'));
    });
    const post = async (path) =>
      (await fetch(url + path, { method: 'POST', body: Buffer.from('{"count":2}') })).text();
    expect(await post('/other')).toBe('outer');
    expect(await post('/items')).toBe('{"id":"","name":"","count":2}');
  });
});

describe('handlers', () => {
  test('read headers, and set the status, headers and cookies', async () => {
    const { send } = await serveWire({
      newest(_, context) {
        context.status(201);
        context.setHeader('Location', '/items/1');
        context.setCookie('a', 'x y', { httpOnly: true });
        context.setCookie('b', '2');
        return { name: context.header('X-NAME'), token: context.header('constructor') };
      },
    });
    const response = await send('GET', '/items/newest.json', undefined, { 'x-name': 'n' });
    expect([response.status, response.json.name]).toEqual([201, 'n']);
    expect(response.headers.get('location')).toBe('/items/1');
    expect(response.headers.getSetCookie()).toEqual(['a=x%20y; Path=/; HttpOnly', 'b=2; Path=/']);
  });

  test('throw an HttpError for a problem response', async () => {
    const options = { headers: { 'retry-after': '5' }, extensions: { code: 7, status: 200 } };
    const { api, logged } = await serveWire({
      ping: () => Promise.reject(new HttpError(429, 'slow down', options)),
    });
    const error = await api.ping().catch((thrown) => thrown);
    expect(error.problem).toEqual({
      title: 'Too Many Requests',
      status: 429,
      detail: 'slow down',
      code: 7,
    });
    expect(error.headers.get('retry-after')).toBe('5');
    expect(logged).toEqual([]);
  });

  test.each([
    ['throw', () => Promise.reject(new Error('secret')), /secret/],
    ['return the wrong type', () => ({ count: 'secret' }), /\/count must be an integer/],
    ['return nothing', () => undefined, /the value is required/],
    ['put CRLF in a header', (context) => context.setHeader('a', 'b\r\nc: d'), /Invalid character/],
  ])('that %s give a bare 500 and a log line', async (_, act, reason) => {
    const { send, logged } = await serveWire({
      newest(_, context) {
        context.setCookie('session', 'half-made');
        return act(context);
      },
    });
    const { json, headers } = await send('GET', '/items/newest.json');
    expect(json).toEqual({ title: 'Internal Server Error', status: 500 });
    expect(headers.getSetCookie()).toEqual([]);
    expect(logged.map(String)).toEqual([expect.stringMatching(reason)]);
  });
});

describe('middleware', () => {
  test('runs in order for every request, and shares locals with the handler', async () => {
    const { router, send } = await serveWire({
      newest: (_, { locals }) => ({ name: locals.user }),
    });
    router.use(
      (_req, res, next) => {
        res.locals = { user: 'a' };
        res.setHeader('x-seen', 'yes');
        next();
      },
      async (_req, res, next) => {
        res.locals.user += await 'b';
        next();
      },
    );
    expect((await send('GET', '/items/newest.json')).json.name).toBe('ab');
    expect((await send('GET', '/nothing')).headers.get('x-seen')).toBe('yes');
  });

  test.each([
    [401, (_req, _res, next) => next(new HttpError(401))],
    [413, (_req, _res, next) => next(Object.assign(new Error(), { status: 413, expose: true }))],
    [403, () => Promise.reject(new HttpError(403))],
    [500, () => JSON.parse('{')],
    [500, () => Promise.reject(undefined)],
    [200, (_req, res) => res.end()],
  ])('can end the request with %i', async (status, middleware) => {
    const { router, send, calls } = await serveWire();
    router.use(middleware);
    expect([(await send('GET', '/ping')).status, calls]).toEqual([status, []]);
  });
});

test('rpcs that the service has no method for are logged when they are added', () => {
  const logged = [];
  const router = createRouter({ logger: { error: ({ err }) => logged.push(err.message) } });
  const service = { ...wireService().service, echo: undefined };
  router.service(wire.server.routes(service, { validators }));
  expect(logged).toEqual(['The service has no method for Echo']);
});
