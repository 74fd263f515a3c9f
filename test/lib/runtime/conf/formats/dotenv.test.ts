import { expect, test } from 'vitest';
import { configOf, valuesOf, warningsOf } from '../../../../support/conf.js';

const env = { HOME: '/h' };

test.each([
  ["'a${HOME}b'", 'a${HOME}b'],
  ["'a$${b'", 'a$${b'],
  ['"a\\${HOME}b"', 'a${HOME}b'],
  ['"a${HOME}b"', 'a/hb'],
  ['a${HOME}b', 'a/hb'],
  ['\'${HOME}\'"${HOME}"', '${HOME}/h'],
  ['`a #b "c" \'d\'` # note', 'a #b "c" \'d\''],
  ['`two\nlines`', 'two\nlines'],
  ['`a`b', '`a`b'],
])('GS_P=%s is %j, in .env and in an added file', async (written, p) => {
  expect(await valuesOf({ '.env': `GS_P=${written}` }, { env })).toEqual({ p });
  expect(await valuesOf({ 'x.env': `GS_P=${written}` }, { env, files: ['x.env'] })).toEqual({ p });
});

test('a variable without GS_ that refers to another is a warning, where a key uses it', async () => {
  const files = {
    '.env':
      'HOST=db\nURL="pg://${HOST}/x"\nBARE=$HOST\nQUOTED=\'${HOST}\'\nPRICE=$5\nUNUSED=${HOST}',
    'conf/app.yaml': 'db.url: ${URL}\nrest: ${BARE} ${QUOTED} ${PRICE}',
  };
  expect((await configOf(files)).get('db.url')).toBe('pg://${HOST}/x');
  expect(await warningsOf(files)).toEqual([
    expect.stringMatching(/^GS2107 URL .*start with GS_ are expanded; .*rename it to GS_DB_URL/),
    expect.stringMatching(/^GS2107 BARE /),
  ]);
  expect(await warningsOf(files, { env: { URL: 'x', BARE: 'y' } })).toEqual([]);

  const advised = { ...files, '.env': 'HOST=db\nGS_DB_URL="pg://${HOST}/x"' };
  expect((await configOf(advised)).get('db.url')).toBe('pg://db/x');
});

// As `gs conf merge --format env` wrote it in the release.
const MERGED = [
  'export GS_DB_HOST=db',
  "export GS_DB_URL='pg://${db.host}${HOME}'",
  "export GS_NOTE='it'\\''s\n$${x}'",
  '',
].join('\n');

test.each([
  ['.env', []],
  ['x.env', ['x.env']],
])('%s from an earlier merge keeps its placeholders', async (name, files) => {
  const values = { 'db.host': 'db', 'db.url': 'pg://db/h', note: "it's\n${x}" };
  for (const text of [MERGED, MERGED.replaceAll('\n', '\r\n')]) {
    expect(await valuesOf({ [name]: text }, { env, files })).toEqual(values);
  }
  expect(await warningsOf({ [name]: MERGED }, { env, files })).toEqual([
    expect.stringMatching(/^GS2009 /),
  ]);
});

test.each([
  ["export GS_P='a${HOME}b'\n", ['GS2010']],
  ["# mine\nexport GS_A=1\nexport GS_P='a${HOME}b'\n", ['GS2010']],
  ["GS_A=1\nGS_P='a${HOME}b'\n", []],
  ['export GS_A=1\nexport GS_P="a\\${HOME}b"\n', []],
])('%j is no whole merge, so it is literal', async (text, codes) => {
  const props = await configOf({ '.env': text }, { env });
  expect(props.get('p')).toBe('a${HOME}b');
  expect(props.warnings.map(({ code }) => code)).toEqual(codes);
});
