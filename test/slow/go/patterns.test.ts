import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toGoPatterns } from '../../../src/lib/tools/codegen/go/patterns.js';
import { portablePattern } from '../../../src/lib/tools/idl/analysis/portable-pattern.js';
import { GO_TIMEOUT, goModule, lacksGo, runGo } from '../../support/go.js';

const TEXTS = [
  ...[
    '',
    'a',
    'A',
    'ab',
    'aa',
    'a1',
    'a b',
    'b-',
    '[',
    ']',
    '^',
    '/',
    '\\',
    '1',
    '_',
    '{',
    'é',
    'É',
    'α',
    '中',
    '😀',
  ],
  ...[
    '\n',
    '\r',
    '\v',
    '\b',
    '\0',
    '\u0001',
    '\u0085',
    '\u00a0',
    '\u2028',
    '\ufeff',
    '\u212a',
    'ſ',
  ],
  ...['a\n', 'a\r', 'b\ra', 'b\u2029a\nb', 'abc1', 'ABC1'],
];

const WRITTEN =
  String.raw`^.$ (?s)^.$ ^\s$ ^\S$ ^[\s]$ ^[^\s]$ ^[\Sa]$ ^[^\Sa]$ ^[^]$ a[] ^[[]$ ^[\]^-]+$
  ^[\w-.]+$ \u00e9 \u{1F600} \uD83D\uDE00 [\u0061-\u{7a}] \x41 \cA \0 [\b] \v \/ \\ \p{L} \P{L} \p{Lu} ^\p{Letter}$
  \p{Script=Greek} \p{sc=Grek} \p{Emoji_Presentation} [^\p{ASCII}] \P{Any} (?i)É (?i)^\w$ (?i)k (?P<x>a)b (?<é>a)
  a{02} a{1,}?b a{ (a{10}){100} (?m)^a (?m)a$ (?m)^a$|^b$ a$ \ba\b a\Bb ^(?=.*\d)(?=.*[a-z]|_).{4,}$ (?i)^(?=a)`.split(
    /\s+/,
  );

function generated() {
  const atom = fc.constantFrom(
    ...String.raw`a b é . \s \S \w \W \d [a-c] [^a] [\s\d] \n - \p{L}`.split(' '),
  );
  const count = fc.constantFrom('', '', '*', '+', '?', '{2}', '{0,2}?');
  const join = (parts) => parts.flat().join('');
  const { choice } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 2 },
      atom,
      tie('choice').map((inner) => `(?:${inner})`),
    ),
    sequence: fc.array(fc.tuple(tie('term'), count), { maxLength: 2 }).map(join),
    choice: fc.array(tie('sequence'), { minLength: 1, maxLength: 2 }).map((all) => all.join('|')),
  }));
  const flags = fc.constantFrom('', '(?i)', '(?m)', '(?s)', '(?ims)');
  const whole = fc.tuple(flags, fc.constantFrom('', '^'), choice, fc.constantFrom('', '$'));
  return fc.sample(whole.map(join), { seed: 1, numRuns: 500 });
}

const MATCHER = `package main
import ("encoding/json"; "fmt"; "os"; "regexp")
func main() {
  var input struct { Texts []string; Patterns [][]string }
  text, _ := os.ReadFile("input.json")
  if err := json.Unmarshal(text, &input); err != nil { panic(err) }
  for _, all := range input.Patterns {
    for _, text := range input.Texts {
      matches := 1
      for _, pattern := range all {
        if !regexp.MustCompile(pattern).MatchString(text) { matches = 0 }
      }
      fmt.Print(matches)
    }
    fmt.Println()
  }
}`;

test.skipIf(lacksGo)(
  'a pattern matches the same texts in Go',
  { timeout: GO_TIMEOUT },
  async () => {
    const written = [...WRITTEN, ...generated()];
    const checked = written.map(portablePattern);
    const patterns = checked.map(({ source, flags }) => toGoPatterns(source, flags));
    const module = goModule();
    module.write('main.go', MATCHER);
    module.write('input.json', JSON.stringify({ texts: TEXTS, patterns }));

    const { stdout, stderr } = await runGo(module.dir, ['run', '.']);
    expect(stderr).toBe('');
    const inJavaScript = checked.map(({ source, flags }) =>
      TEXTS.map((text) => Number(new RegExp(source, `u${flags}`).test(text))).join(''),
    );
    const labelled = (lines) => lines.map((line, at) => `${written[at]} ${line}`);
    expect(labelled(stdout.split('\n'))).toEqual(labelled(inJavaScript));
  },
);
