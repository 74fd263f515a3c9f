import { beforeAll, expect, test } from 'vitest';
import { idlFixture } from '../../support/generated.js';
import { startServing } from '../../support/idl-serve.js';

let served;
let url;
beforeAll(async () => {
  served = await startServing([idlFixture('exchange')]);
  ({ url } = served);
});

const call = (target, headers = {}, init = {}) =>
  fetch(url + target, { headers, redirect: 'manual', ...init });
const send = (method, target, body, headers = {}) =>
  call(target, { 'content-type': 'application/json', ...headers }, { method, body });

test.each([
  ['token', { authorization: 'Bearer any' }, { authorization: 'Basic YTpi' }],
  ['login', { authorization: 'Basic YTpi' }, { authorization: 'Basic ?' }],
  ['prefixed', { authorization: 'Token any' }, { authorization: 'any' }],
  ['session', { cookie: 'session=any' }, { cookie: 'other=any' }],
  ['either', { 'x-api-key': 'any' }, {}],
  ['both', { 'x-api-key': 'any', authorization: 'Bearer any' }, { 'x-api-key': 'any' }],
  ['maybe', {}, { authorization: 'Bearer' }],
])('/access/%s passes with any well-formed credential', async (name, good, bad) => {
  expect((await call(`/access/${name}`, good)).status).toBe(200);
  const refusal = await call(`/access/${name}`, bad);
  expect(refusal.status).toBe(401);
  expect(refusal.headers.has('www-authenticate')).toBe(true);
});

test.each([
  ['code=404', 404, { type: 'NotFound', resource: expect.any(String) }],
  ['wait=1, code="404"; example=Withdrawn', 404, { type: 'https://library.example/withdrawn' }],
  ['example=Rejected', 422, { errors: expect.any(Object) }],
  ['code=418', 418, { type: 'Other', status: 418 }],
  ['code=400', 400, { detail: 'The request is invalid.' }],
])('Prefer: %s gives that error', async (prefer, status, body) => {
  const response = await call('/v1/fail', { prefer });
  expect([response.status, await response.json()]).toMatchObject([status, body]);
  expect(response.headers.has('preference-applied')).toBe(true);
});

test('an error has its headers, its text, or no body', async () => {
  const [busy, upstream, gone] = await Promise.all(
    [429, 503, 410].map((code) => call('/v1/fail-later', { prefer: `code=${code}` })),
  );
  expect([busy.status, busy.headers.get('retry-after')]).toEqual([
    429,
    expect.stringMatching(/^\d+$/),
  ]);
  expect([upstream.status, await upstream.text()]).toEqual([503, expect.stringMatching(/^\w+$/)]);
  expect([gone.status, await gone.text()]).toEqual([410, '']);
});

test('Prefer chooses among the successes', async () => {
  const save = (headers) => send('PUT', '/v1/books/7', '{"title":"Emma"}', headers);
  const [first, created, same] = await Promise.all(
    [{}, { prefer: 'code=201' }, { prefer: 'code=304' }].map(save),
  );
  expect([first, created, same].map(({ status }) => status)).toEqual([200, 201, 304]);
  expect(await created.json()).toEqual({ id: 7, title: 'Emma' });
  expect(created.headers.get('etag')).toMatch(/^"\w+"$/);
});

test.each(['code=409', 'code=soon', 'code=404, example=Busy'])(
  'Prefer: %s is told what there is',
  async (prefer) => {
    const response = await call('/v1/books/7', { prefer });
    expect([response.status, (await response.json()).detail]).toEqual([
      400,
      expect.stringContaining('Books.Get returns only 200, 400, 404 NotFound, 429 Busy.'),
    ]);
  },
);

test('bad input and a missing credential get the errors that the IDL names', async () => {
  const invalid = await send('POST', '/users', '{"email":"no"}');
  const unauthorized = await call('/users', { prefer: 'code=200' });
  expect([invalid.status, unauthorized.status]).toEqual([422, 401]);
  expect(invalid.headers.get('x-request-issue')).toMatch(/^body \/email must /);
  expect(unauthorized.headers.get('www-authenticate')).toBe('Token');
  for (const each of [invalid, unauthorized]) {
    expect(Object.keys(await each.json())).toEqual(['errors']);
  }
});

test('files and text come and go', async () => {
  const report = await call('/report');
  expect(report.headers.get('content-disposition')).toMatch(/filename="\w+\.pdf"/);
  expect(await report.text()).toMatch(/^%PDF-/);
  const said = await send('POST', '/comments/1', 'hello', { 'content-type': 'text/plain' });
  expect(said.headers.get('content-type')).toBe('text/plain; charset=utf-8');

  const scan = (size, type) => {
    const body = new Blob([new Uint8Array(size)]).stream();
    return call('/scans', { 'content-type': type }, { method: 'POST', body, duplex: 'half' });
  };
  const scans = [scan(1000, 'image/png'), scan(1001, 'image/png'), scan(1, 'image/gif')];
  expect((await Promise.all(scans)).map(({ status }) => status)).toEqual([200, 413, 415]);
});

test('a page on another origin may send credentials and read the declared headers', async () => {
  const origin = 'http://localhost:5173';
  const asks = { origin, 'access-control-request-method': 'GET' };
  const preflight = await call(
    '/access/both',
    { ...asks, 'access-control-request-headers': 'authorization,prefer,x-api-key' },
    { method: 'OPTIONS' },
  );
  expect(preflight.headers.get('access-control-allow-headers')).toBe(
    'authorization,prefer,x-api-key',
  );
  const { headers } = await call('/v1/books', { origin });
  expect(headers.get('access-control-expose-headers').split(', ')).toEqual(
    expect.arrayContaining(['X-Total', 'Retry-After', 'WWW-Authenticate', 'Content-Disposition']),
  );
});

test('a key in the query passes, and is not logged', async () => {
  expect((await call('/access/query?a=1&api%5Fkey=hunter2')).status).toBe(200);
  await expect.poll(() => served.stderr).toContain('/access/query?a=1&api_key=***');
  expect(served.stderr).not.toContain('hunter2');
});

test('its document names no other host', async () => {
  const { servers, components } = await (await call('/docs/openapi.json')).json();
  expect(servers).toBeUndefined();
  expect(JSON.stringify(components.securitySchemes)).not.toContain('https:');
});
