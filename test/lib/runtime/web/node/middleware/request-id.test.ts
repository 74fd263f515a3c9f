import { requestId } from 'gs-toolchain/web';
import { expect, test } from 'vitest';
import { serve } from '../../../../../support/web.js';

const UUID = /^[\da-f-]{36}$/;
const show = (ctx) => ctx.locals.requestId;

test('each request gets an id, or keeps a plain one that it brings', async () => {
  const { get } = await serve((router) => router.use(requestId()).get('/', show));
  const [first, second] = [await get('/'), await get('/')];
  expect(first.text).toMatch(UUID);
  expect([first.headers['x-request-id'], second.text === first.text]).toEqual([first.text, false]);
  expect((await get('/', { 'x-request-id': 'abc-1' })).text).toBe('abc-1');
  for (const id of ['a "b"', 'x'.repeat(201)]) {
    expect((await get('/', { 'x-request-id': id })).text).toMatch(UUID);
  }
});

test("the header, the trust and the id can be chosen, and an error's log line has it", async () => {
  const logged = [];
  const middleware = requestId({ header: 'X-Trace', trust: false, generate: () => 'mine' });
  const { get } = await serve((router) => router.use(middleware).get('/', () => JSON.parse('{')), {
    logger: { error: (details) => logged.push(details) },
  });
  expect((await get('/?key=secret', { 'x-trace': 'theirs' })).headers['x-trace']).toBe('mine');
  expect(logged).toMatchObject([{ method: 'GET', path: '/', requestId: 'mine' }]);
});
