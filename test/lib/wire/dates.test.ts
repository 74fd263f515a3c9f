import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeDatetime } from '../../../src/lib/wire/dates.js';

const min = new Date('0000-01-01T00:00:00.000Z');
const max = new Date('9999-12-31T23:59:59.999Z');

test('a datetime is written as JSON.stringify writes it', () => {
  fc.assert(
    fc.property(fc.date({ min, max, noInvalidDate: true }), (date) => {
      expect(writeDatetime(date)).toBe(JSON.stringify(date));
    }),
    { numRuns: 2000, examples: [[min], [max]] },
  );
});

test.each([min.getTime() - 1, max.getTime() + 1, NaN])('the time %d cannot be written', (time) => {
  expect(() => writeDatetime(new Date(time))).toThrow(TypeError);
});
