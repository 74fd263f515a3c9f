import { getRequestListener } from '@hono/node-server';
import express from 'express';
import fastify from 'fastify';
import { createRouter } from 'gs-toolchain/web';
import { toFetchHandler } from 'gs-toolchain/web/fetch';
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { describe, expect, test } from 'vitest';
import {
  exchange,
  exchangeRoutes,
  judges,
  serveExchange,
  SERVICES,
} from '../../../support/exchange-service.js';
import { listen } from '../../../support/generated.js';
import { releasedWeb } from '../../../support/released-router.js';
import { collect } from '../../../support/wire-service.js';

const released = await releasedWeb();
const { createClient } = exchange.client;
const basic = (text) => `Basic ${Buffer.from(text).toString('base64')}`;
const routerOf = (routes) => createRouter().service(routes);

const HOSTS = {
  'node:http': routerOf,
  Express: (routes) => express().use(routerOf(routes)),
  async Fastify(routes) {
    const router = routerOf(routes);
    const app = fastify().addHook('onRequest', (request, reply, done) =>
      router(request.raw, reply.raw, done),
    );
    await app.ready();
    return app.routing;
  },
  'the fetch handler': (routes) =>
    getRequestListener(toFetchHandler(routes), { overrideGlobalObjects: false }),
  // It knows no mixed segments, and says so at the start.
  'the released router': (routes) =>
    released.createRouter().service(routes.filter(({ path }) => !/\}[^/]/.test(path))),
};

/** The path, how a credential is sent, the challenge, and the principal. */
const SCHEMES = [
  ['token', (text) => ({ authorization: `bearer ${text}` }), 'Bearer', 'token'],
  ['oauth', (text) => ({ authorization: `Bearer ${text}` }), 'Bearer', 'oAuth read write'],
  ['openid', (text) => ({ authorization: `Bearer ${text}` }), 'Bearer', 'openId'],
  ['key', (text) => ({ 'x-api-key': text }), 'ApiKey in="header", name="X-Api-Key"', 'key'],
  ['query', (text) => `?api_key=${text}`, 'ApiKey in="query", name="api_key"', 'queryKey'],
  [
    'session',
    (text) => ({ cookie: `a=b; session=${text}` }),
    'ApiKey in="cookie", name="session"',
    'session',
  ],
  ['prefixed', (text) => ({ authorization: `Token ${text}` }), 'Token', 'prefixed'],
  [
    'login',
    (text) => ({ authorization: basic(`é:${text.replace('oo', 'o:o')}`) }),
    'Basic realm="Login", charset="UTF-8"',
    'login é',
  ],
];

const TOKEN = { authorization: 'Bearer good' };
const KEY = { 'x-api-key': 'good' };
const BAD_TOKEN = { authorization: 'Bearer bad' };

for (const [name, host] of Object.entries(HOSTS)) {
  const isReleased = name === 'the released router';
  describe.skipIf(isReleased && !released)(`on ${name}`, async () => {
    const { routes, calls } = exchangeRoutes(
      {},
      isReleased ? { auth: judges(released?.HttpError) } : {},
    );
    const url = isReleased && !released ? '' : await listen(await host(routes));

    /** The principals, or the status. A handler has run only if there are principals. */
    async function ask(path, sent = {}, init = {}) {
      calls.length = 0;
      const [query, headers] = typeof sent === 'string' ? [sent, {}] : ['', sent];
      const response = await fetch(`${url}/access/${path}${query}`, { headers, ...init });
      const text = await response.text();
      expect(calls).toHaveLength(response.ok ? 1 : 0);
      return response.status === 200 ? text.replace(/^data: |"|\n/g, '') : response.status;
    }

    test.each(SCHEMES)(
      '%s takes only the right credential',
      async (path, send, challenge, principal) => {
        const refusal = await fetch(`${url}/access/${path}`);
        expect(refusal.headers.get('www-authenticate')).toBe(challenge);
        expect(refusal.headers.get('content-type')).toBe('application/problem+json');
        expect(await refusal.json()).toEqual({
          title: 'Unauthorized',
          status: 401,
          detail: 'The request has no credential.',
        });
        expect([await ask(path), await ask(path, send('bad')), await ask(path, send(''))]).toEqual([
          401, 401, 401,
        ]);
        expect(await ask(path, send('good'))).toBe(principal);
      },
    );

    test.each([
      ['maybe', {}, ''],
      ['maybe', TOKEN, 'token'],
      ['maybe', BAD_TOKEN, 401],
      ['maybe', { authorization: 'Basic good' }, 401],
      ['either', {}, 401],
      ['either', KEY, 'key'],
      ['either', { ...TOKEN, ...KEY }, 'token'],
      ['either', { ...BAD_TOKEN, ...KEY }, 'key'],
      ['either', BAD_TOKEN, 401],
      ['both', TOKEN, 401],
      ['both', KEY, 401],
      ['both', { ...BAD_TOKEN, ...KEY }, 401],
      ['both', { ...TOKEN, ...KEY }, 'token, key'],
      ['public', BAD_TOKEN, ''],
      ['token', { authorization: 'Bearer banned' }, 403],
      ['query', '?api_key=good&api_key=good', 401],
      ['login', { authorization: 'Basic not base64' }, 401],
      ['notes', {}, 401],
      ['notes', TOKEN, 'token'],
    ])('%s with %j gives %j', async (path, sent, expected) => {
      expect(await ask(path, sent)).toBe(expected);
    });

    test('a 401 comes before any rule, and an rpc with no response keeps its 204', async () => {
      const post = {
        method: 'POST',
        body: new Blob(['{"text":""}'], { type: 'application/json' }),
      };
      expect([await ask('notes', {}, post), await ask('notes', TOKEN, post)]).toEqual([401, 400]);
      const remove = { method: 'DELETE' };
      expect([await ask('notes', {}, remove), await ask('notes', TOKEN, remove)]).toEqual([
        401, 204,
      ]);
    });

    // That router reads the body before generated code has a say.
    if (!isReleased) {
      test('a 401 comes before a large body is read', async () => {
        const headers = { 'content-type': 'application/json', 'content-length': 5_000_000 };
        const upload = httpRequest(`${url}/access/notes`, { method: 'POST', headers });
        upload.write('{');
        const [response] = await once(upload, 'response');
        upload.destroy();
        expect(response.statusCode).toBe(401);
      });
    }

    test('an API can give its own shape to a 401 and to bad input', async () => {
      const denied = await fetch(`${url}/users`);
      expect([denied.status, denied.headers.get('www-authenticate'), await denied.json()]).toEqual([
        401,
        'Token',
        { errors: { token: ['missing'] } },
      ]);
      const register = async (body, query = '') => {
        const response = await fetch(`${url}/users${query}`, {
          method: 'POST',
          body: new Blob([body]),
        });
        return [response.status, await response.json()];
      };
      expect(await register('{"email":"x"}', '?age=x')).toEqual([
        422,
        { errors: { email: ['rule'], age: ['type'] } },
      ]);
      expect(await register('{}')).toEqual([422, { errors: { email: ['required'] } }]);
      expect(await register('{')).toEqual([422, { errors: { '': ['syntax'] } }]);
      if (!isReleased) {
        expect(await register(Uint8Array.of(0xff))).toEqual([422, { errors: { '': ['syntax'] } }]);
      }
    });

    test('statuses, headers and declared errors arrive', async () => {
      const { books } = createClient({ baseUrl: url });
      expect(await books.save({ id: 201, title: 't', tag: 'v' })).toEqual({
        status: 201,
        body: { id: 201, title: 't', tag: 'v' },
      });
      await expect(books.fail({ with: 'busy' })).rejects.toMatchObject({
        name: 'Busy',
        data: { seconds: 30 },
      });
    });
  });
}

describe('the routes', () => {
  const { accessRoutes, usersRoutes } = exchange.server;

  test('demand every function at the start', () => {
    expect(() => accessRoutes(SERVICES.access)).toThrow('auth.token');
    expect(() => accessRoutes(SERVICES.access, { auth: { ...judges(), key: undefined } })).toThrow(
      'auth.key',
    );
    expect(() => usersRoutes(SERVICES.users, { auth: judges() })).toThrow('onUnauthorized');
    expect(() => usersRoutes(SERVICES.users, { auth: judges(), onUnauthorized() {} })).toThrow(
      'onInvalid',
    );
  });

  test('run no handler for a router that skips authentication', () => {
    const [route] = accessRoutes(SERVICES.access, { auth: judges() });
    expect(() => route.handle(undefined, { auth: { token: 'forged' } })).toThrow('never admitted');
  });
});

describe('the client', async () => {
  const { url } = await serveExchange();
  const auth = {
    ...{ token: async () => 'good', oAuth: 'good', openId: 'good', key: 'good' },
    ...{ queryKey: 'good', session: 'good', prefixed: 'good' },
    login: { username: 'é', password: 'go:od' },
  };

  /** A server that answers with what it was sent. */
  const mirror = await listen(({ url: target, method, headers }, res) => {
    const { authorization, cookie, 'x-api-key': key } = headers;
    res.end(JSON.stringify([method, target, authorization, key, cookie].filter(Boolean).join(' ')));
  });

  test('is given each credential once', async () => {
    const { access } = createClient({ baseUrl: url, auth });
    const names = Object.keys(SERVICES.access).filter((name) => name.startsWith('by'));
    const principals = await Promise.all(names.map((name) => access[name]()));
    expect(principals.sort()).toEqual(SCHEMES.map((scheme) => scheme[3]).sort());
    expect(await collect(access.watch())).toEqual(['token']);
  });

  test('sends a credential only to the rpcs that take it', async () => {
    const { access } = createClient({ baseUrl: mirror, auth });
    expect(await access.public()).toBe('GET /access/public');
    expect(await access.either()).toBe('GET /access/either Bearer good');
    expect(await access.both()).toBe('GET /access/both Bearer good good');
    expect(await access.byToken({ headers: { authorization: 'mine' } })).toBe(
      'GET /access/token mine',
    );
    const keyOnly = createClient({ baseUrl: mirror, auth: { key: 'k', token: () => undefined } });
    expect(await keyOnly.access.either()).toBe('GET /access/either k');
    expect(await keyOnly.access.both()).toBe('GET /access/both');
  });

  test('takes a credential along a redirect only within the origin', async () => {
    const baseUrl = await listen((req, res) => {
      const isMoved = req.url.startsWith('/moved');
      if (isMoved && req.headers['x-api-key'] === undefined && req.url.includes('/key')) {
        res.statusCode = 401;
      } else res.writeHead(307, { location: isMoved ? mirror + req.url : `/moved${req.url}` });
      res.end();
    });
    const { access } = createClient({ baseUrl, auth });
    for (const [name, path] of Object.entries({
      byToken: 'token',
      byKey: 'key',
      byQueryKey: 'query',
      bySession: 'session',
    })) {
      expect(await access[name]()).toBe(`GET /moved/access/${path}`);
    }
  });

  test('does not quote a credential that it cannot send', async () => {
    const { access } = createClient({ baseUrl: url, auth: { token: 'hunter\n2' } });
    await expect(access.byToken()).rejects.toThrow(
      /^auth.token is sent as a header, which holds only printable ASCII$/,
    );
  });

  test('takes a required header from its own headers', async () => {
    expect(await createClient({ baseUrl: url, headers: { 'x-tenant': 'a' } }).whose()).toBe('a');
    expect(await createClient({ baseUrl: url }).whose({}, { headers: { 'x-tenant': 'b' } })).toBe(
      'b',
    );
    await expect(createClient({ baseUrl: url }).whose()).rejects.toThrow('/tenant is required');
  });
});
