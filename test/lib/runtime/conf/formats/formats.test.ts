import { describe, expect, test } from 'vitest';
import { configOf, valuesOf } from '../../../../support/conf.js';

describe('scalars keep their text', () => {
  const typed = {
    version: '1.10',
    pin: '0071',
    country: 'no',
    id: '9223372036854775807',
    day: '2031-03-01',
    'headers.X-Trace': 'a',
  };
  test.each([
    [
      'yaml',
      'version: 1.10\npin: 0071\ncountry: no\nid: 9223372036854775807\nday: 2031-03-01\nheaders: {X-Trace: a}',
    ],
    [
      'toml',
      'version = 1.10\npin = "0071"\ncountry = "no"\nid = 9223372036854775807\nday = 2031-03-01\n[headers]\nX-Trace = "a"',
    ],
    [
      'json',
      '{"version":1.10,"pin":"0071","country":"no","id":9223372036854775807,"day":"2031-03-01","headers":{"X-Trace":"a"}}',
    ],
    [
      'properties',
      'version=1.10\npin=0071\ncountry=no\nid=9223372036854775807\nday=2031-03-01\nheaders.X-Trace=a',
    ],
  ])('in %s', async (extension, text) => {
    expect(await valuesOf({ [`conf/app.${extension}`]: text })).toEqual(typed);
  });
});

describe.each([
  ['yaml', '# note\nname: é\nn: 1\n', '# only a comment'],
  ['toml', '# note\nname = "é"\nn = 1\n', '# only a comment'],
  ['json', '// note\n{ "name": "é", /* more */\n"n": 1, }\n', '// only a comment'],
  ['properties', '# note\nname=é\nn=1\n', '! only a comment'],
])('%s as people save it', (extension, text, comment) => {
  const read = (content) => valuesOf({ [`conf/app.${extension}`]: content });
  test('reads as the clean file does', async () => {
    const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
    const latin1 = extension === 'properties' ? [Buffer.from(text, 'latin1')] : [];
    for (const content of [
      `\ufeff${text}`,
      utf16,
      text.replaceAll('\n', '\r\n'),
      text.trimEnd(),
      ...latin1,
    ]) {
      expect(await read(content)).toEqual({ name: 'é', n: '1' });
    }
    expect([await read(''), await read(comment)]).toEqual([{}, {}]);
  });
});

test("Spring Boot's files load", async () => {
  const files = {
    'config/application.yml': [
      'server: { port: "${PORT:8080}" }',
      'logging:\n  level:\n    root: INFO\n    org.example: WARN\n    org.example.web: DEBUG',
      'routes:\n  "[/api/v1.0]": a',
      '---\nspring.config.activate.on-profile: "prod & !eu"\nmode: prod',
      '---\nspring:\n  profiles: dev\nmode: dev',
    ].join('\n'),
    'config/application.properties':
      'a:1\nb 2\nlist = x,\\\n   y\ncaf\\u00e9=http\\://h\n#---\nspring.config.activate.on-profile=dev\na=dev',
  };
  expect(await valuesOf(files, { argv: ['-Dspring.profiles.active=prod'] })).toEqual({
    ...{ a: '1', b: '2', list: 'x,y', café: 'http://h', mode: 'prod', 'server.port': '8080' },
    ...{ 'logging.level.root': 'INFO', 'logging.level.org.example': 'WARN' },
    ...{ 'logging.level.org.example.web': 'DEBUG', 'routes[/api/v1.0]': 'a' },
    'spring.profiles.active': 'prod',
  });
});

test('YAML anchors and merges, and TOML arrays of tables', async () => {
  const yaml = 'base: &b {x: 1, y: 2}\nown: {<<: *b, y: 3}\n__proto__: {toString: t}';
  const toml = '[[db]]\nport = 1\n[[db]]\nport = 2\n[db.pool]\nsize = 3';
  expect(await valuesOf({ 'conf/app.yaml': yaml, 'conf/app.toml': toml })).toEqual({
    ...{ 'base.x': '1', 'base.y': '2', 'own.x': '1', 'own.y': '3', '__proto__.toString': 't' },
    ...{ 'db[0].port': '1', 'db[1].port': '2', 'db[1].pool.size': '3' },
  });
});

test('.env takes quotes, comments and export', async () => {
  const props = await configOf({
    '.env': `# c\nexport A=1 # c\nB='it'\\''s'\nC="x\\ny\nz"\nD=a#b\nE=\n`,
  });
  expect([...'ABCDE'].map((name) => props.get(name))).toEqual(['1', "it's", 'x\ny\nz', 'a#b', '']);
});

const bomb = Array.from(
  { length: 30 },
  (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`,
);

test.each([
  ['conf/app.yaml', 'a:\n\tb: 1', /app\.yaml:2:1: .*a tab is used as indentation/],
  [
    'conf/app.yaml',
    'a: 1\nb: 2\na: 3',
    /app\.yaml:3:1: .*duplicate key 'a'; the first is at .*app\.yaml:1/,
  ],
  ['conf/app.yaml', 'a.b: 1\na: {b: 2}', /app\.yaml:2:5: .*duplicate key 'a\.b'/],
  ['conf/app.yaml', '# c\n- a', /app\.yaml:2:1: .*top level must be a map of keys, not a list/],
  ['conf/app.yaml', 'a: !x', /app\.yaml:1:\d+: .*needs quotes/],
  ['conf/app.yaml', 'a: &a [*a]', /no anchor before it/],
  ['conf/app.yaml', `a0: &a0 x\n${bomb.join('\n')}`, /after aliases is over the limit of 1000000/],
  ['conf/app.yaml', `a: ${'['.repeat(5000)}${']'.repeat(5000)}`, /limit of 128/],
  ['conf/app.json', '{"a":1,\n"a":2}', /app\.json:2:1: .*duplicate key 'a'/],
  ['conf/app.json', '[1]', /not a list/],
  ['conf/app.json', '{"a":\n}', /app\.json:2:1: .*value expected/],
  ['conf/app.json', '{"a":'.repeat(50_000), /over the limit/],
  ['conf/app.toml', 'a = 1\na = 2', /app\.toml:2:1: .*duplicate key/],
  ['conf/app.toml', `a = ${'['.repeat(5000)}${']'.repeat(5000)}`, /limit of 128/],
  [
    'conf/app.properties',
    'a[999999999]=1',
    /app\.properties:1:1: .*index is over the limit of 100000/,
  ],
  ['.env', 'A=1\nB="open', /\.env:2:1: .*quote is not closed/],
  ['conf/app.toml', 'a\u00a0= 1', /no-break space/],
  ['conf', 'a file', /part of the path is a file, not a folder/],
])('%s is refused: %#', async (name, text, message) => {
  await expect(configOf({ [name]: text })).rejects.toThrow(message);
});

test('every broken file is reported in one run', async () => {
  await expect(configOf({ 'conf/app.json': '{', 'conf/app.toml': '=' })).rejects.toThrow(
    /JSON[^]*TOML/,
  );
});

test('a backslash that Java would drop is a warning', async () => {
  const { warnings } = await configOf({ 'conf/app.properties': 'good=C:\\\\logs\nbad=C:\\logs' });
  expect(warnings.map(({ code, location }) => [code, location.line])).toEqual([['GS2007', 2]]);
});

test('a reader adds an extension', async () => {
  const readers = { ini: (text) => ({ section: { text } }) };
  expect(await valuesOf({ 'conf/app.ini': 'x' }, { readers })).toEqual({ 'section.text': 'x' });
});

test('UTF-8 that one stray byte has turned into Latin-1 is a warning', async () => {
  const bytes = Buffer.concat([Buffer.from('a=é\nb='), Buffer.of(0xe9)]);
  expect((await configOf({ 'conf/app.properties': bytes })).warnings).toMatchObject([
    { code: 'GS2008' },
  ]);
});

test.each([
  ['cp1251', 'cff0e8e2e5f2'],
  ['cp1251, two letters', 'e4e0'],
  ['GBK', 'c4e3bac3'],
  ['GBK, one character', 'd6d0'],
  ['cp949', 'bec8b3e7'],
  ['Shift JIS', '82b182f1'],
])('a .properties file in %s is a warning', async (_, hex) => {
  const bytes = Buffer.concat([Buffer.from('a=1\nb='), Buffer.from(hex, 'hex')]);
  const { warnings } = await configOf({ 'conf/app.properties': bytes });
  expect(warnings).toMatchObject([{ code: 'GS2008', location: { line: 2 } }]);
});

test.each([
  Buffer.from('a=Größe, ação, créée, «été» à 20°C, ¿Él? þýðing, hääyö, §§ 3', 'latin1'),
  'a=àéîõü Привет',
  'a=àéîõü',
])('Latin-1 and UTF-8 are no warning: %#', async (text) => {
  expect((await configOf({ 'conf/app.properties': text })).warnings).toEqual([]);
});

test.each([
  ['a: !!omap [1]', /1:11: error GS2001: .*'!!omap' takes a list of maps/],
  ['a: !!omap {b: 1}', /GS2001/],
  ['a: !!omap [b: 1, b: 2]', /GS2002/],
  ['a: !!set {b: 1}', /GS2001: .*'!!set' takes keys/],
  ['a.b: [1, 2]\na: {b: [1]}', /GS2002[^]*different values/],
])('%j is rejected', async (text, message) => {
  await expect(configOf({ 'conf/app.yaml': text })).rejects.toThrow(message);
});

test("YAML's other standard tags, and equal values under two spellings of a key", async () => {
  const files = {
    'conf/app.yaml':
      'p: !!pairs [a: 1, a: 2]\nb: !!binary aGk=\nd: !!timestamp 2024-01-02\nn: !!null ""',
    'conf/app.toml': '"t.x" = 1\nt.x = 1',
    'conf/app.json': '{ "j.x": 1, "j": { "x": 1 } }',
  };
  expect(await valuesOf(files)).toEqual({
    'p[0].a': '1',
    'p[1].a': '2',
    b: 'aGk=',
    d: '2024-01-02',
    't.x': '1',
    'j.x': '1',
  });
});
