import { createRouter } from 'gs-toolchain/web';
import { toFetchHandler } from 'gs-toolchain/web/fetch';
import { describe, expect, test } from 'vitest';
import { exchange, exchangeRoutes, serveExchange } from '../../../support/exchange-service.js';
import { listen } from '../../../support/generated.js';
import { collect } from '../../../support/wire-service.js';

const { types } = exchange;
const { ApiError, createClient, createSafeClient } = exchange.client;
const { url, api } = await serveExchange();
const handler = toFetchHandler(exchangeRoutes().routes);
const viaFetch = (target, init) => handler(new Request(target, init));
const PROBLEM = 'application/problem+json';

const CASES = [
  [
    'notFound',
    'NotFound',
    404,
    { resource: 'book' },
    PROBLEM,
    '{"type":"NotFound","title":"Not Found","status":404,"detail":"no such book","resource":"book"}',
  ],
  [
    'withdrawn',
    'Withdrawn',
    404,
    {},
    PROBLEM,
    '{"type":"https://library.example/withdrawn","title":"Not Found","status":404}',
  ],
  [
    'busy',
    'Busy',
    429,
    { seconds: 30 },
    PROBLEM,
    '{"type":"Busy","title":"Too Many Requests","status":429}',
  ],
  ['gone', 'Gone', 410, undefined, null, ''],
  [
    'rejected',
    'Rejected',
    422,
    { errors: { title: ['is taken'] } },
    'application/json; charset=utf-8',
    '{"errors":{"title":["is taken"]}}',
  ],
  ['upstream', 'Upstream', 502, 'no route to é', 'text/plain; charset=utf-8', 'no route to é'],
  [
    'other',
    'Other',
    418,
    { code: 'teapot' },
    PROBLEM,
    '{"type":"Other","title":"Other","status":418,"code":"teapot"}',
  ],
];

describe.each([
  ['the router', fetch],
  ['the fetch handler', viaFetch],
])('%s', (_host, send) => {
  const { books } = createClient({ baseUrl: url, fetch: send });

  test.each(CASES)(
    'sends %s, and the client throws its class',
    async (how, name, status, data, type, text) => {
      const response = await send(`${url}/v1/fail?with=${how}`);
      expect([
        response.status,
        response.headers.get('content-type'),
        await response.text(),
      ]).toEqual([status, type, text]);
      const error = await books.fail({ with: how }).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(types[name]);
      expect(error).toBeInstanceOf(ApiError);
      expect([error.name, error.status, error.data]).toEqual([name, status, data]);
      expect(error.headers.get('retry-after')).toBe(how === 'busy' ? '30' : null);
    },
  );

  test.each(CASES.filter(([how]) => !['withdrawn', 'other'].includes(how)))(
    'ends a stream with %s',
    async (how, name, status, data) => {
      const error = await collect(books.failLater({ with: how })).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(types[name]);
      expect([error.status, error.data]).toEqual([status, data]);
    },
  );
});

test('a problem of the usual kind is not taken for a plain error with its status', async () => {
  await expect(api.books.fail({ with: 'problem' })).rejects.toMatchObject({
    name: 'ApiError',
    status: 422,
  });
  await expect(collect(api.books.failLater({ with: 'problem' }))).rejects.toMatchObject({
    name: 'ApiError',
  });
});

test.each([
  [404, '{"type":"NotFound","resource":7}'],
  [404, '{"type":"Unheard"}'],
  [429, '{"type":"Busy"}'],
  [422, '<html>'],
])('a %i with %s fits no declaration, and is a plain ApiError', async (status, body) => {
  const baseUrl = await listen((_req, res) => res.writeHead(status).end(body));
  await expect(createClient({ baseUrl }).books.fail()).rejects.toMatchObject({
    name: 'ApiError',
    status,
  });
});

test("another service's error is not forwarded, and one that is thrown wrongly is a 500", async () => {
  const gateway = await serveExchange({
    books: {
      get: (request) => api.books.get(request),
      cancel() {
        throw new types.Upstream('', { status: 404 });
      },
      fail() {
        throw new types.NotFound({ resource: 7 });
      },
    },
  });
  const { books } = gateway.api;
  for (const call of [
    () => books.get({ id: 2 }),
    () => books.cancel({ id: 1 }),
    () => books.fail(),
  ]) {
    await expect(call()).rejects.toMatchObject({ name: 'ApiError', status: 500 });
  }
  expect(gateway.logged.map(({ message }) => message)).toEqual([
    '404 Not Found: no such book',
    'The status of Upstream must fit 5XX, and 404 does not',
    '/resource must be a string',
  ]);
});

test('middleware and hand-written routes can throw a declared error', async () => {
  const refuse = () => {
    throw new types.Rejected({});
  };
  const origin = await listen(
    createRouter()
      .get('/a', refuse)
      .get('/b', { use: [refuse] }, () => ''),
  );
  for (const path of ['/a', '/b']) {
    const response = await fetch(origin + path);
    expect([response.status, await response.text()]).toEqual([422, '{"errors":{}}']);
  }
});

test('a safe client returns what the server refuses, and throws anything else', async () => {
  const safe = createSafeClient({ baseUrl: url });
  expect(await safe.books.get({ id: 1 })).toEqual({ ok: true, data: { id: 1, title: 'one' } });
  expect(await safe.books.get({ id: 2 })).toEqual({ ok: false, error: expect.any(types.NotFound) });
  expect(await safe.whose({ tenant: 't' })).toEqual({ ok: true, data: 't' });
  await expect(safe.books.get({ id: 'x' })).rejects.toThrow('/id must be an integer');
  await expect(collect(safe.books.failLater({ with: 'gone' }))).rejects.toBeInstanceOf(types.Gone);
});

test('checkResponses logs what the IDL does not declare, and still sends it', async () => {
  const handlers = {
    get: ({ id }) => ({ id, title: '' }),
    bulk(_books, context) {
      context.status(201);
      return 1;
    },
    cancel() {
      throw new types.Gone();
    },
  };
  const files = { report: () => new Blob([], { type: 'text/html' }) };
  const checked = await serveExchange({ books: handlers, files }, { checkResponses: true });
  const { books } = checked.api;
  expect(await books.get({ id: 1 })).toEqual({ id: 1, title: '' });
  expect(await books.bulk([])).toBe(1);
  await expect(books.cancel({ id: 1 })).rejects.toMatchObject({ status: 410 });
  await (await checked.api.files.report()).text();
  await Promise.allSettled([
    books.add({ title: 't' }),
    books.fail({ with: 'gone' }),
    checked.api.users.list(),
  ]);
  expect(checked.logged.map(({ message }) => message)).toEqual([
    'Books.Get: /title is no title',
    'Books.Bulk: the status is 201, not 200',
    'Books.Cancel: it threw Gone with the status 410, which is not among its errors',
    'Files.Report: the file is text/html, not application/pdf',
  ]);
});

test("an error's message has its declared title, and lists only real issues", async () => {
  await expect(api.books.fail({ with: 'rejected' })).rejects.toThrow(/^422 Unprocessable Content$/);
  const problem = { title: 'No', status: 422, detail: 'nope', errors: [{ field: 'a' }] };
  expect(new ApiError(problem).message).toBe('422 No: nope');
});
