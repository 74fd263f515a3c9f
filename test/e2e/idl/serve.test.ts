import { beforeAll, describe, expect, test } from 'vitest';
import { gs } from '../../support/cli.js';
import { idlFixture } from '../../support/generated.js';
import { startServing, valuesIn } from '../../support/idl-serve.js';
import { scratch } from '../../support/scratch.js';
import { serveWire } from '../../support/wire-service.js';

describe('serving the wire fixture', () => {
  let served;
  let real;
  beforeAll(async () => {
    [served, real] = await Promise.all([startServing([idlFixture('wire')]), serveWire()]);
  });

  test.each([
    ['POST', '/signup', '{"name":"x","age":3,"email":"no","cats":[{}]}'],
    ['POST', '/echo', '{"count":1.5,"big":1e30,"pet":{"FieldType":"Fox"}}'],
    ['POST', '/echo', '{"broken'],
    ['POST', '/echo', '<a/>', 'text/xml'],
    ['POST', '/form', 'max=1&max=2&on=maybe', 'application/x-www-form-urlencoded'],
    ['GET', '/items/1?v=0'],
    ['GET', '/items/%zz'],
    ['DELETE', '/ping'],
    ['GET', '/nowhere'],
  ])('%s %s %s is refused as the real server refuses it', async (method, target, body, type) => {
    const init = { method, body, headers: { 'content-type': type ?? 'application/json' } };
    const answerOf = async ({ url }) => {
      const response = await fetch(url + target, init);
      return [response.status, response.headers.get('content-type'), await response.text()];
    };
    const answer = await answerOf(served);
    expect(answer).toEqual(await answerOf(real));
    expect(answer[0]).toBeGreaterThanOrEqual(400);
  });

  test('a response repeats what was asked for, and a stream ends', async () => {
    const item = await (await fetch(`${served.url}/items/seven?v=3`)).json();
    expect(item).toMatchObject({ id: 'seven', version: 3, name: expect.stringMatching(/\w/) });
    expect(valuesIn(await (await fetch(`${served.url}/feed`)).text())).toHaveLength(5);
    expect((await fetch(`${served.url}/ping`)).status).toBe(204);
  });

  test('any origin may call it, and read a refusal', async () => {
    const origin = 'http://localhost:5173';
    const asks = {
      'access-control-request-method': 'PUT',
      'access-control-request-headers': 'x-token',
    };
    const preflight = await fetch(`${served.url}/items/1`, {
      method: 'OPTIONS',
      headers: { origin, ...asks },
    });
    expect(preflight.status).toBe(204);
    expect(Object.fromEntries(preflight.headers)).toMatchObject({
      'access-control-allow-origin': origin,
      'access-control-allow-methods': 'PUT',
      'access-control-allow-headers': 'x-token',
    });
    const refusal = await fetch(`${served.url}/items/1?v=0`, { headers: { origin } });
    expect(refusal.headers.get('access-control-allow-origin')).toBe(origin);
  });

  test('it says that custom validators pass, and that a port is taken', async () => {
    expect(served.stderr).toMatch(/warning GS1722: .*: isbn/);
    const second = await gs([
      'idl',
      'serve',
      idlFixture('wire'),
      '--port',
      new URL(served.url).port,
    ]);
    expect(second).toMatchObject({ code: 1, stdout: '' });
    expect(second.stderr).toMatch(/GS1721: cannot listen on port \d+: it is in use/);
  });
});

test('it reloads, keeps the last valid IDL while a file is broken, and stops cleanly', async () => {
  const idl = (field) => `type T { int ${field} = 1 }; rpc R() T { method="GET"; path="/docs" }`;
  const folder = scratch({ 'a.idl': idl('first') });
  const served = await startServing([], { cwd: folder.dir });
  const get = async (path) => (await fetch(served.url + path)).json();
  expect(await get('/docs')).toEqual({ first: 1 });

  folder.write('a.idl', 'type T {');
  await expect.poll(() => served.stderr).toMatch(/a\.idl:1:8: error GS1002[^]*last valid IDL/);
  expect(await get('/docs')).toEqual({ first: 1 });

  folder.write('a.idl', idl('second'));
  await expect.poll(() => get('/docs')).toEqual({ second: 1 });
  // The rpc has taken the usual place of the docs.
  expect((await get('/_docs/openapi.json')).components.schemas.T.required).toEqual(['second']);

  served.child.kill('SIGINT');
  expect((await served.exited).code).toBe(0);
});

test('a 0 or an empty text is repeated where it cannot stand for an absent field', async () => {
  const folder = scratch({
    'a.idl': `type T { int id; int? stock; string? note; string name }
      rpc R(T) T { method="PUT"; path="/{id}" }`,
  });
  const { url } = await startServing([folder.dir]);
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(`${url}/0`, {
    method: 'PUT',
    headers,
    body: '{"stock":0,"note":""}',
  });
  const name = expect.stringMatching(/\w/);
  expect(await response.json()).toEqual({ id: 0, stock: 0, note: '', name });
});

test('an IDL that is broken at the start is an error', async () => {
  const { code, stderr } = await gs([
    'idl',
    'serve',
    scratch({ 'a.idl': 'type' }).dir,
    '--port',
    '0',
  ]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('error GS1001')]);
});
