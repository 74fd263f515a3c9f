import { expect, test } from 'vitest';
import { serve } from '../../../../../support/web.js';

let handler;
const { get, logged } = await serve((router) => router.get('/', (ctx) => handler(ctx)));

function answerOf(given) {
  handler = given;
  return get('/');
}

function* count(last) {
  for (let n = 1; n <= last; n++) yield n;
}

test.each([
  ['a Map', () => new Map().set('__proto__', 1).set(2, {}), '{"2":{},"__proto__":1}'],
  ['a Set', () => new Set(['a', 'b']), '["a","b"]'],
  ['a generator', () => count(2), '[1,2]'],
  ['an iterator', () => new Map([['a', 1]]).keys(), '["a"]'],
  ['each in another', () => [{ a: new Map([['b', new Set([count(1)])]]) }], '[{"a":{"b":[[1]]}}]'],
  ['ctx.json', (ctx) => ctx.json({ toJSON: () => new Set([1]) }), '[1]'],
])('%s is written as JSON', async (_, given, text) => {
  expect((await answerOf(given)).text).toBe(text);
});

test('collections are written as XML', async () => {
  const root = new Map()
    .set('@id', 1)
    .set('a', new Set(['x', 'y']))
    .set('b', { n: count(2) });
  expect((await answerOf((ctx) => ctx.xml({ root }))).text).toContain(
    '<root id="1"><a>x</a><a>y</a><b><n>1</n><n>2</n></b></root>',
  );
});

test.each([
  [/key of type object/, () => new Map([[{}, 1]])],
  [/limit of 1000000/, () => count(Infinity)],
  [/Await its contents/, () => ({ a: Promise.resolve(1) })],
  [/one key is the root/, (ctx) => ctx.xml({ a: new Set([1, 2]) })],
])('what cannot be written is a logged error: %s', async (reason, given) => {
  expect((await answerOf(given)).status).toBe(500);
  expect(logged.pop().message).toMatch(reason);
});
