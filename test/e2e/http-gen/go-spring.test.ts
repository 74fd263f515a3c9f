import { toFetchHandler } from 'gs-toolchain/web/fetch';
import { createRouter, HttpError } from 'gs-toolchain/web';
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { compareApis } from '../../../src/lib/tools/contract/diff/rpcs.js';
import { compile } from '../../../src/lib/tools/idl/index.js';
import { Sampler } from '../../../src/lib/tools/idl/samples/sampler.js';
import { typeOfComposite } from '../../../src/lib/tools/idl/types.js';
import { gs } from '../../support/cli.js';
import { generate, idlFixture, listen } from '../../support/generated.js';
import * as seen from '../../support/go-spring-wire.js';
import { check } from '../../support/idl-diagnostics.js';
import { faultsOf } from '../../support/openapi.js';
import { scratch } from '../../support/scratch.js';
import { collect } from '../../support/wire-service.js';

const PIN = '{ "wire": "go-spring" }';
const TEXT = 'text/plain; charset=utf-8';
const logger = { error() {} };
const echo = (request) => request;

const paint = await generate(idlFixture('go-spring'));
const older = await generate(idlFixture('go-spring-older'));
const routes = paint.server.routes({
  ...{ demand: echo, submit: echo, find: echo, nothing: () => null },
  ...{ names: () => [], watch: () => [], count: () => [] },
  send(request, context) {
    if (context.header('refuse')) throw new HttpError(409, context.header('refuse'));
    if (request.name === 'crash') throw new Error('secret');
    return request;
  },
});

describe.each([
  ['the router', await listen(createRouter({ logger }).service(routes)), fetch],
  ['the fetch handler', 'http://localhost', toFetchHandler(routes, { logger })],
])('under the pin, %s', (_, url, send) => {
  test.each(seen.THEIR_REQUESTS)('reads $line $body', async (request) => {
    const { status, text } = await seen.answerTo(url, request, send);
    expect([status, JSON.parse(text)]).toEqual([200, request.echo]);
  });

  test.each(seen.TEXT_ERRORS)(
    'answers $line $body with a $status in plain text',
    async (request) => {
      const { status, text } = request;
      expect(await seen.answerTo(url, request, send)).toEqual({ status, type: TEXT, text });
    },
  );
});

test("middleware's errors are text for pinned routes, and problems for the others", async () => {
  const router = createRouter()
    .use((_req, _res, next) => next(new HttpError(401, 'who?')))
    .get('/own', () => 1)
    .service(routes);
  const url = await listen(router);
  expect(await seen.answerTo(url, { line: 'GET /names' })).toEqual({
    status: 401,
    type: TEXT,
    text: 'who?\n',
  });
  expect((await seen.answerTo(url, { line: 'GET /own' })).type).toBe('application/problem+json');
});

test('a declared error keeps its body, and the usual 401 is text', async () => {
  const idl = `auth Key (header="Key")
    error Gone (status=410) {}
    rpc Get() { method="GET"; path="/"; auth=Key; errors=[Gone] }`;
  const { server, types } = await generate(scratch({ 'a.idl': idl, 'meta.json': PIN }).dir);
  const get = () => Promise.reject(new types.Gone({}));
  const url = await listen(createRouter().service(server.routes({ get }, { auth: { key: echo } })));
  expect(await seen.answerTo(url, { line: 'GET /' })).toMatchObject({ status: 401, type: TEXT });
  const gone = await seen.answerTo(url, { line: 'GET /', headers: { key: 'a' } });
  expect(gone).toMatchObject({ status: 410, type: 'application/problem+json' });
});

test("the client reads its server's responses, and sends what that reads", async () => {
  const server = await seen.replayTheirServer();
  const api = paint.client.createClient({ baseUrl: server.url });
  const { Data, Demanded } = paint.types;
  const zeros = { name: '', color: 0, blob: new Uint8Array(), sizes: [], counts: {} };
  expect([
    JSON.parse(Data.toJson(await api.send({}))),
    JSON.parse(Demanded.toJson(await api.demand(zeros))),
    await api.submit({ shade: 'BLUE' }),
    await api.find({ name: 'a', shade: 'BLUE' }).catch((error) => error.message),
    await api.nothing({}),
    await api.names({}),
    await collect(api.watch({ count: 2 })),
    await collect(api.count({ count: 2 })),
  ]).toEqual(seen.READ_BY_CLIENTS);
  expect(server.received).toEqual(seen.SENT_BY_CLIENTS);
});

describe('forms that its tools accept', async () => {
  const service = { save: echo, trace: echo, follow: (key) => [key] };
  const baseUrl = await listen(createRouter().service(older.server.routes(service)));
  const api = older.client.createClient({ baseUrl });

  test('an any has its default, and an empty enum has no value', async () => {
    expect(await api.save({ tag: [1] })).toMatchObject({ nick: 'anonymous', level: 3, tag: [1] });
    await expect(api.save({ later: 1 })).rejects.toThrow(
      '/later must be a member of an enum that has none',
    );
  });

  test('a stream with the content type text/event-stream takes JSON', async () => {
    expect(await collect(api.follow({ id: 'a' }))).toEqual([{ id: 'a' }]);
  });

  test('TRACE has its fields in the query', async () => {
    const [response] = await once(
      httpRequest(`${baseUrl}/users?id=a`, { method: 'TRACE' }).end(),
      'response',
    );
    expect(await readText(response)).toBe('{"id":"a"}');
  });
});

test.each([
  ['go-spring', '/send', 'text/plain'],
  ['go-spring-older', '/users', 'application/problem+json'],
])('--swagger writes a valid document for %s', async (name, path, errorType) => {
  const folder = scratch();
  await gs(['http-gen', idlFixture(name), '--swagger', '-o', folder.dir]);
  const document = JSON.parse(folder.read('openapi.json'));
  expect(await faultsOf(document)).toEqual([]);
  expect(Object.keys(document.paths[path].post.responses[400].content)).toEqual([errorType]);
});

test('a sample leaves out an optional field of an empty enum', () => {
  const { api } = compile([{ path: 'a.idl', text: 'enum E {}\ntype T { E? e; int n = 1 }' }]);
  const sample = new Sampler(api).sample(typeOfComposite(api.types[0]), 'seed');
  expect(sample).toEqual({ value: { n: 1 }, unmet: [] });
});

describe('the pin', () => {
  const timed = 'contentType="json"; connTimeout="1"; readTimeout="1"; writeTimeout="1"';
  const dialect = `rpc A() { method="GET"; path="/a"; ${timed} }`;

  test.each([
    [dialect, undefined, ['GS1008']],
    [dialect, PIN, []],
    [dialect, '{ "presence": "implicit" }', []],
    [`${dialect}\nrpc B() { method="GET"; path="/b" }`, undefined, []],
    ['type A {}', '{ "wire": "spring" }', ['GS1204']],
    ['type A {}', '{ "wire": "go-spring", "nulls": "strict" }', ['GS1006']],
    ['rpc A() { method="POST"; path="/"; contentType="text/event-stream" }', PIN, ['GS1201']],
    ['enum E { A = 1 }\ntype T { any a = E.A }', PIN, ['GS1201']],
  ])('%s with %s gives %j', (idl, meta, codes) => {
    expect(check(idl, meta).map((line) => line.split(' ')[0])).toEqual(codes);
  });

  const apiWith = (meta) =>
    compile([
      { path: 'a.idl', text: dialect },
      { path: 'meta.json', text: meta },
    ]).api;

  test('makes presence explicit, unless that is pinned too', () => {
    expect(apiWith(PIN).presence).toBe('explicit');
    expect(apiWith('{ "wire": "go-spring", "presence": "implicit" }').presence).toBe('implicit');
  });

  test.each([
    ['{}', PIN, ['breaking wire-changed']],
    [PIN, '{}', ['breaking wire-changed']],
    [PIN, PIN, []],
  ])('from %s to %s is %j', (old, now, expected) => {
    const changes = compareApis(apiWith(old), apiWith(now));
    expect(changes.map(({ level, kind }) => `${level} ${kind}`)).toEqual(expected);
  });
});
