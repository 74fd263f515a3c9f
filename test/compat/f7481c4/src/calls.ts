// Calls the server whose URL is the first argument, and fails if an answer is wrong.
import assert from 'node:assert/strict';
import { ApiError, createClient } from '../generated/wire/client.js';
import { Colour, Size } from '../generated/wire/types.js';

const api = createClient({ baseUrl: process.argv[2] ?? '' });
const bytes = new Uint8Array([0, 255, 10]);

const everything = await api.echo({
  text: 'é😀',
  blob: bytes,
  big: 2n ** 63n - 1n,
  named: 'BLUE',
  size: Size.LARGE,
  numbers: [1, null],
  pet: { FieldType: 'Cat', Cat: { name: 'Tom' } },
});
assert.deepEqual(
  [everything.text, everything.blob, everything.big, everything.named, everything.numbers],
  ['é😀', bytes, 2n ** 63n - 1n, 'BLUE', [1, null]],
);
assert.equal(everything.greeting, 'hello "you"');
assert.deepEqual(everything.pet, { FieldType: 'Cat', Cat: { name: 'Tom' } });

const search = { tag: ['a b', '+'], colour: Colour.RED, filter: { name: 'f', min: 2 } };
const found = { ...search, filters: [], counts: {} };
assert.deepEqual(await api.find(search), found);
assert.deepEqual(await api.echoForm(search), found);

const item = { id: 'a/b', token: 't', visits: 3, version: 1, name: 'n', count: 0 };
assert.deepEqual(await api.putItem(item), item);

const upload = { title: 'two\nlines', file: bytes, more: [bytes] };
assert.deepEqual(await api.send(upload), upload);
assert.equal(await api.fetch({ rest: 'a/b c' }), 'a/b c');

const ticks = [];
for await (const tick of api.watch({})) ticks.push(tick.n);
assert.deepEqual(ticks, [1, 2]);

await assert.rejects(api.signUp({ name: 'x', isbn: '1' }), (error) => {
  assert.ok(error instanceof ApiError);
  assert.deepEqual(
    error.problem.errors?.map((issue) => issue.pointer),
    ['/name', '/isbn'],
  );
  return error.status === 400;
});

console.log('every call was answered as expected');
