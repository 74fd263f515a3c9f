import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pattern } from '../../../src/lib/wire/patterns.js';

const ATOMS = String.raw`a b K . \d \w \W \s \n [ab] [^a] [\]a] [] [^] \. \x61 \u0062 \u{1F642} \uD83D\uDE42 🙂 \p{Lu} \cJ \0`;
const QUANTIFIERS = ['', '', '', '*', '+', '?', '*?', '{2}', '{0}', '{1,}', '{0,2}', '{1,3}?'];

const { choice: sources } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...ATOMS.split(' ')),
    fc
      .tuple(fc.constantFrom('(', '(?:'), tie('choice'))
      .map(([start, inner]) => `${start}${inner})`),
  ),
  term: fc.oneof(
    { weight: 1, arbitrary: fc.constantFrom('^', '$', '\\b', '\\B') },
    { weight: 4, arbitrary: fc.tuple(tie('atom'), fc.constantFrom(...QUANTIFIERS)) },
  ),
  sequence: fc.array(tie('term'), { maxLength: 3 }).map((terms) => terms.flat().join('')),
  choice: fc.array(tie('sequence'), { minLength: 1, maxLength: 2 }).map((all) => all.join('|')),
}));

const texts = fc.string({ unit: fc.constantFrom(...'abAk\u212a1 .]\n\r🙂'), maxLength: 6 });

test('a pattern matches what JavaScript matches', () => {
  const flags = fc.subarray(['i', 'm', 's']).map((letters) => letters.join(''));
  const agrees = (inner, isAnchored, flag, samples) => {
    const source = isAnchored ? `^(?:${inner})$` : inner;
    const ours = pattern(source, flag);
    // V8 also tries an empty match between the halves of a character, which the standard does not.
    const theirs = new RegExp(`^[^]*?(?:${source})`, `uy${flag}`);
    for (const text of samples) {
      theirs.lastIndex = 0;
      expect([text, ours.test(text)]).toEqual([text, theirs.test(text)]);
    }
  };
  const samples = fc.array(texts, { minLength: 8, maxLength: 8 });
  fc.assert(fc.property(sources, fc.boolean(), flags, samples, agrees), { seed: 1, numRuns: 1500 });
});

test.each([
  ['^([a-z0-9]|-)+$', 'a'.repeat(4 << 20), true],
  ['^([a-z0-9]|-)+$', `${'a'.repeat(4 << 20)}!`, false],
  ['^(a+)+$', `${'a'.repeat(1000)}!`, false],
  ['^\\S+@\\S+\\.\\S+$', '@'.repeat(1 << 20), false],
  ['\\s+$', `${' '.repeat(1 << 20)}x`, false],
])('%s ends on a text that defeats backtracking (%#)', (source, text, matches) => {
  expect(pattern(source).test(text)).toBe(matches);
});

test('it still matches after it has forgotten its states', () => {
  const characters = Array.from({ length: 250_000 }, (_, at) => String.fromCodePoint(0x10000 + at));
  expect(pattern('^a[^b]*b$').test(`a${characters.join('')}b`)).toBe(true);
});

test.each([
  ['^(?<letter>a|b)\\k<letter>$', 'bb', 'ab'],
  ['^(a|b)\\1$', 'aa', 'ab'],
  ['^(?=.*\\d)(?!a)\\w+$', 'b1', 'a1'],
  ['(?<!a)b', 'cb', 'ab'],
  ['^(?<word>\\w+)$', 'ab', 'a b'],
  ['^a{30000}$', 'a'.repeat(30_000), 'a'],
])('%s, with names, lookaround or a huge count, works too', (source, good, bad) => {
  expect([pattern(source).test(good), pattern(source).test(bad)]).toEqual([true, false]);
});
