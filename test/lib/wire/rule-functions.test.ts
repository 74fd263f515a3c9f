import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lengthAgainst } from '../../../src/lib/wire/rule-functions.js';

test('a length that is not counted compares as the code points do', () => {
  const texts = fc.string({ unit: fc.constantFrom('a', '🙂', '\ud83d', '\ude42') });
  const bounds = fc.integer({ min: -2, max: 24 }).map((halves) => halves / 2);
  const comparesAlike = (text, bound) => {
    expect(Math.sign(lengthAgainst(text, bound) - bound)).toBe(Math.sign([...text].length - bound));
  };
  fc.assert(fc.property(texts, bounds, comparesAlike), { seed: 1, numRuns: 2000 });
});
