// The services of the exchange fixture. The Go fixture does the same.
import { createRouter, HttpError } from 'gs-toolchain/web';
import { createHash } from 'node:crypto';
import { generate, idlFixture, listen } from './generated.js';

export const exchange = await generate(idlFixture('exchange'));
const { types, server } = exchange;

export const REPORT_NAME = '报告 "1".pdf';

/** Each takes `good`, and answers 403 to `banned`. The principal names the scheme, with any scopes. */
export function judges(Forbidden = HttpError) {
  const judge = (name) => async (credential, call) => {
    if (credential === 'banned') throw new Forbidden(403, 'banned');
    return credential === 'good' && [name, ...call.scopes].join(' ');
  };
  const names = ['token', 'oAuth', 'openId', 'key', 'queryKey', 'session', 'prefixed'];
  return {
    ...Object.fromEntries(names.map((name) => [name, judge(name)])),
    login: ({ username, password }) => (password === 'go:od' ? `login ${username}` : null),
  };
}

const principals = (_request, context) => Object.values(context.auth ?? {}).join(', ');

const ERRORS = {
  notFound: () => new types.NotFound({ resource: 'book' }, { detail: 'no such book' }),
  withdrawn: () => new types.Withdrawn(),
  busy: () => new types.Busy({ seconds: 30 }),
  gone: () => new types.Gone(),
  rejected: () => new types.Rejected({ errors: { title: ['is taken'] } }),
  upstream: () => new types.Upstream('no route to é', { status: 502 }),
  other: () => new types.Other({ code: 'teapot' }, { status: 418 }),
  problem: () => new HttpError(422, 'of the usual kind'),
};

export async function factsOf(file) {
  const hash = createHash('sha256');
  let size = 0;
  for await (const chunk of file.stream()) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { name: file.name, type: file.type, size, sha256: hash.digest('hex') };
}

const ACCESS = 'byToken byLogin byOAuth byOpenId byKey byQueryKey bySession byPrefixed';

export const SERVICES = {
  access: {
    ...Object.fromEntries(
      `${ACCESS} maybe either both public post`.split(' ').map((name) => [name, principals]),
    ),
    forget() {},
    watch: (request, context) => [principals(request, context)],
  },
  books: {
    list: () => ({
      books: [{ id: 1, title: 'one', tag: 'inner' }],
      total: 7,
      links: ['<a>', '<b>'],
    }),
    add: (book) => ({ ...book, id: 1, tag: '"v1"' }),
    get({ id }) {
      if (id !== 1) throw ERRORS.notFound();
      return { id, title: 'one' };
    },
    save: (book) =>
      book.id === 304 ? { status: 304 } : { status: book.id === 201 ? 201 : 200, body: book },
    cancel() {},
    latest: () => ({ location: '/v1/books/1' }),
    bulk: (books) => books.length,
    fail(request) {
      throw ERRORS[request.with]();
    },
    *failLater(request) {
      yield 1;
      throw ERRORS[request.with]();
    },
  },
  users: { list: () => ['ann'], register() {} },
  files: {
    put: ({ content }) => factsOf(content),
    get: ({ name, extension }) => ({
      content: { name: `${name}.${extension}`, content: name },
      tag: extension,
    }),
    scan: factsOf,
    report: () => ({ name: REPORT_NAME, content: '%PDF' }),
    addAlbum: ({ cover, pages }) => Promise.all([cover, ...pages].map(factsOf)),
    say: ({ id, text }) => `${id}: ${text}`,
  },
  loose: {
    unlabel: ({ id, labels, force }) => `${id} ${labels.join('+')} ${force}`,
    style: (request) => request,
    whose: ({ tenant }) => tenant,
  },
};

/** `handlers` replaces some of a service's: `{ files: { put } }`. `calls` names the rpcs that ran. */
export function exchangeRoutes(handlers = {}, more = {}) {
  const calls = [];
  const options = {
    auth: judges(),
    onInvalid(issues) {
      const entries = issues.map(({ pointer, code }) => [pointer.slice(1), [code]]);
      return new types.Rejected({ errors: Object.fromEntries(entries) });
    },
    onUnauthorized: ({ reason }) => new types.Denied({ errors: { token: [reason] } }),
    intercept: [(call, next) => (calls.push(call.rpc), next())],
    ...more,
  };
  const routes = Object.entries(SERVICES).flatMap(([name, service]) =>
    server[name === 'loose' ? 'routes' : `${name}Routes`](
      { ...service, ...handlers[name] },
      options,
    ),
  );
  return { routes, calls };
}

export async function serveExchange(handlers = {}, routerOptions = {}, routeOptions = {}) {
  const { routes, calls } = exchangeRoutes(handlers, routeOptions);
  const logged = [];
  const logger = { error: (details) => logged.push(details.err) };
  const url = await listen(createRouter({ logger, ...routerOptions }).service(routes));
  return { url, calls, logged, api: exchange.client.createClient({ baseUrl: url }) };
}
