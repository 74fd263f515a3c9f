import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeInt, writeList, writeMap, writeStrings } from '../../../src/lib/wire/write-values.js';

test('a list of strings reads back as it was', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('', '"', '\\', '\ud800'));
  fc.assert(
    fc.property(fc.array(text), (items) => {
      expect(JSON.parse(Buffer.from(writeStrings(items)).toString())).toEqual(items);
    }),
  );
});

test.each([0, 1, 2, 20_000])('%i items are written as JSON.stringify writes them', (length) => {
  const numbers = Array.from({ length }, (_, index) => index);
  const strings = numbers.map((number) => `n${number}`);
  const map = Object.fromEntries(numbers.map((number) => [`"${number}`, number]));
  expect(writeList(numbers, (item) => writeInt(item))).toBe(JSON.stringify(numbers));
  expect(writeStrings(strings)).toBe(JSON.stringify(strings));
  expect(writeMap(map, (item) => writeInt(item))).toBe(JSON.stringify(map));
});

test.each([[['a', 1]], [[null]], ['a']])('%j is no list of strings', (items) => {
  expect(() => writeStrings(items)).toThrow(TypeError);
});
