// Statuses, headers, whole bodies, styles, services and interceptors.
import { describe, expect, test } from 'vitest';
import { exchange, serveExchange } from '../../../support/exchange-service.js';
import { collect } from '../../../support/wire-service.js';

const { createClient } = exchange.client;
const { url, api } = await serveExchange();

async function send(method, target, body?, type = 'application/json') {
  const response = await fetch(url + target, {
    method,
    body,
    headers: { 'content-type': type },
    redirect: 'manual',
  });
  const text = await response.text();
  const errors = response.status === 400 ? JSON.parse(text).errors : undefined;
  return { status: response.status, headers: Object.fromEntries(response.headers), text, errors };
}

describe('a response', () => {
  test('has its declared status, and its fields in their headers', async () => {
    expect(await send('POST', '/v1/books', '{"title":"t"}')).toMatchObject({
      status: 201,
      headers: { etag: '"v1"', 'content-type': 'application/json; charset=utf-8' },
      text: '{"id":1,"title":"t"}',
    });
    expect(await api.books.add({ title: 't' })).toEqual({ id: 1, title: 't', tag: '"v1"' });
    expect(await send('POST', '/v1/books/1:cancel')).toMatchObject({ status: 202, text: '' });
  });

  test('may be one field, beside headers', async () => {
    const books = [{ id: 1, title: 'one', tag: 'inner' }];
    expect(await send('GET', '/v1/books')).toMatchObject({
      headers: { 'x-total': '7', link: '<a>, <b>' },
      text: JSON.stringify(books),
    });
    expect(await api.books.list()).toEqual({ books, total: 7, links: ['<a>', '<b>'] });
  });

  test('may be one of several', async () => {
    expect(await api.books.save({ id: 1, title: 't' })).toEqual({
      status: 200,
      body: { id: 1, title: 't' },
    });
    expect(await api.books.save({ id: 304, title: 't' })).toEqual({ status: 304 });
  });

  test('that is a declared redirect is returned', async () => {
    expect(await api.books.latest()).toEqual({ location: '/v1/books/1' });
  });

  test.each([
    ['save', { status: 202 }, '/status must be 200 or 201 or 304'],
    [
      'add',
      { title: 't', tag: 'a\r\nb: c' },
      '/tag is sent as a header, which holds only printable Latin-1',
    ],
    ['add', { title: 7 }, '/title must be a string'],
  ])('of %s that cannot be sent is a logged 500', async (name, result, message) => {
    const served = await serveExchange({ books: { [name]: () => result } });
    await expect(served.api.books[name]({ id: 1, title: 't' })).rejects.toMatchObject({
      status: 500,
    });
    expect(served.logged).toMatchObject([{ message }]);
  });
});

describe('a request', () => {
  test('may be a list, whose issues point into the body', async () => {
    expect(await api.books.bulk([{ title: 'a' }, { title: 'b' }])).toBe(2);
    expect((await send('POST', '/v1/bulk', '[{"title":""}]')).errors).toEqual([
      { in: 'body', pointer: '/0/title', detail: 'is no title' },
    ]);
    expect((await send('POST', '/v1/bulk')).errors).toEqual([
      { in: 'body', pointer: '', detail: 'is required' },
    ]);
    await expect(api.books.bulk([{}])).rejects.toThrow(/^\/0\/title is required/);
  });

  test('has the limit of its rpc', async () => {
    expect((await send('POST', '/v1/bulk', `[${' '.repeat(198)}]`)).status).toBe(200);
    expect((await send('POST', '/v1/bulk', `[${' '.repeat(199)}]`)).status).toBe(413);
  });

  test('may have a body beside its path and its query, also for DELETE', async () => {
    expect((await send('DELETE', '/labels/3?force=1', '["a","b"]')).text).toBe('"3 a+b true"');
    expect(await api.unlabel({ id: 3, labels: ['a'] })).toBe('3 a false');
  });

  test('may be raw text', async () => {
    expect(await api.files.say({ id: 1, text: '"é"\n' })).toBe('1: "é"\n');
    expect(
      await send('POST', '/comments/1', Uint8Array.of(0xe9), 'text/plain; charset=latin1'),
    ).toMatchObject({
      headers: { 'content-type': 'text/plain; charset=utf-8' },
      text: '1: é',
    });
    expect((await send('POST', '/comments/1', '"a"')).status).toBe(415);
  });

  test('has its lists in their styles', async () => {
    const request = {
      ...{ ids: [1, 2], words: ['a', 'b,c'], piped: ['a b', 'c'], marked: [3, 4] },
      ...{ range: { from: 5, tags: ['x', 'y'] }, counts: { a: 1 }, flags: ['f', 'g'] },
    };
    let sent;
    const spy = (target, init) => {
      sent = `${decodeURIComponent(target.slice(url.length))} ${init.headers.get('x-flags')}`;
      return fetch(target, init);
    };
    expect(await createClient({ baseUrl: url, fetch: spy }).style(request)).toEqual(request);
    expect(sent).toBe(
      '/styled/1,2?words=a+b,c&piped=a+b|c&marked[]=3&marked[]=4&range[from]=5&range[tags]=x&range[tags]=y&counts[a]=1 f,g',
    );
    await expect(api.style({ ids: [1], piped: ['a|b'] })).rejects.toThrow(
      '/piped holds the separator',
    );
    expect((await send('GET', '/styled/1,x')).errors).toMatchObject([
      { in: 'path', pointer: '/ids/1' },
    ]);
  });

  test('may have several parameters in a segment', async () => {
    const download = await api.files.get({ name: 'a.b/c', extension: 'gz' });
    expect([await download.content.text(), download.tag]).toEqual(['a.b/c', 'gz']);
    await expect(api.files.get({ name: 'a', extension: 'tar.gz' })).rejects.toThrow(
      "cannot hold the '.'",
    );
    expect((await send('GET', '/blobs/.gz')).status).toBe(405);
  });
});

test('two services may each have a List', async () => {
  const { users, books } = createClient({ baseUrl: url, auth: { prefixed: 'good' } });
  expect([await users.list(), (await books.list()).total]).toEqual([['ann'], 7]);
});

test("a server's interceptors wrap the handler, in their order", async () => {
  const seen = [];
  const audit = async ({ service, rpc, request, context }, next) => {
    seen.push([service, rpc, request, context.auth?.token]);
    return `${await next()}!`;
  };
  const served = await serveExchange(
    {},
    {},
    { intercept: [audit, async (_call, next) => `${await next()}?`] },
  );
  const client = createClient({ baseUrl: served.url, auth: { token: 'good' } });
  expect([await client.access.post({ text: 't' }), await client.whose({ tenant: 'a' })]).toEqual([
    'token?!',
    'a?!',
  ]);
  expect(seen).toEqual([
    ['Access', 'Post', { text: 't' }, 'token'],
    [undefined, 'Whose', { tenant: 'a' }, undefined],
  ]);
});

test("a client's interceptor can add a header and try again, also for a stream", async () => {
  const retry = (call, next) =>
    next().catch((error) => {
      call.headers.set(
        'authorization',
        error.status === 401 && call.service === 'Access' ? 'Bearer good' : '',
      );
      return next();
    });
  const { access } = createClient({ baseUrl: url, auth: { token: 'stale' }, intercept: [retry] });
  expect([await access.byToken(), await collect(access.watch())]).toEqual(['token', ['token']]);
});
