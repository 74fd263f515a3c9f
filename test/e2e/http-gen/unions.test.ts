// Which member of an untagged union a value gets, where several would fit.
import { expect, test, vi } from 'vitest';
import { generate } from '../../support/generated.js';
import { scratch } from '../../support/scratch.js';

const { types } = await generate(
  scratch({
    'a.idl': `
      type Text { optional string text }
      type Image { required string url }
      type Ref { required int id }
      type Patch { optional int id; optional string name }
      union When { date; datetime }
      union Parts { list<Text>; list<Image> }
      union Change { Ref; Patch }
      type Tree { optional set<Tree> kids; optional list<int> numbers }
      type Open { map<string, any> more (extra) }`,
  }).dir,
);

test.each([
  ['When', '"2026-01-01T00:00:00.000Z"'],
  ['When', '"2026-01-01"'],
  ['Parts', '[{"url":"u"}]'],
  ['Change', '{"id":1,"name":"n"}'],
])('%s loses nothing of %s', (name, text) => {
  expect(types[name].toJson(types[name].fromJson(text))).toBe(text);
});

test('a key that no member has is dropped', () => {
  expect(types.Change.fromJson('{"id":1,"other":2}')).toEqual({ id: 1 });
});

test('sets inside sets are compared without spelling each out again', () => {
  let tree = { numbers: [123_456_789] };
  for (let depth = 0; depth < 50; depth++) tree = { kids: [{}, tree] };
  const stringify = vi.spyOn(JSON, 'stringify');
  expect(types.Tree.validate({ kids: [tree, structuredClone(tree), tree.kids[1]] })).toEqual([
    { pointer: '/kids/1', detail: 'is the same as item 0' },
  ]);
  expect(stringify.mock.calls.filter(([text]) => text === 'numbers')).toHaveLength(3);
  stringify.mockRestore();
});

test('a schema takes extra properties as they travel, or as they are held', () => {
  const { validate } = types.Open.schema()['~standard'];
  expect(validate({ more: { x: 1 } }).value).toEqual({ more: { x: 1 } });
  expect(validate({ more: { x: 1 }, y: 2 }).value).toEqual({ more: { more: { x: 1 }, y: 2 } });
});
