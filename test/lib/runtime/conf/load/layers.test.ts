import { describe, expect, test } from 'vitest';
import { t, value } from '../../../../../src/lib/runtime/conf/index.js';
import { configOf, valuesOf, warningsOf } from '../../../../support/conf.js';

const PROD = { argv: ['-Dspring.profiles.active=prod'] };

test('each layer overrides those before it', async () => {
  const sources = [
    ...[
      'defaults',
      'conf/app.properties',
      'conf/app.yaml',
      'conf/app.yml',
      'conf/app.toml',
      'conf/app.tml',
    ],
    ...['conf/app.json', 'conf/app-b.json', 'conf/app-a.json', 'more/app.json', 'extra.json'],
    ...['conf/remote/app.json', 'conf/remote/app-a.json', 'remote', '.env', 'env', 'argv'],
  ];
  // Source n sets the keys from n on, so key n shows whether it is the last to be applied so far.
  const pairs = (name) => sources.map((_, n) => [`k${n}`, name]).slice(sources.indexOf(name));
  const object = (name) => Object.fromEntries(pairs(name));
  const lines = (name, line) =>
    pairs(name)
      .map(([key]) => line(key))
      .join('\n');
  function content(name) {
    if (name === '.env') return lines(name, (key) => `GS_${key.toUpperCase()}=${name}`);
    if (name.endsWith('properties')) return lines(name, (key) => `${key}=${name}`);
    return /to?ml$/.test(name)
      ? lines(name, (key) => `${key}="${name}"`)
      : JSON.stringify(object(name));
  }

  const files = sources.filter((name) => name.includes('.')).map((name) => [name, content(name)]);
  const props = await configOf(Object.fromEntries(files), {
    defaults: { ...object('defaults'), 'spring.profiles.active': ['b', 'a'] },
    dirs: ['missing', 'more'],
    files: ['extra.json', 'missing.json'],
    remote: object('remote'),
    env: { GS_K15: 'env', GS_K16: 'env' },
    argv: ['-Dk16=argv'],
  });
  expect(sources.map((_, n) => props.get(`k${n}`))).toEqual(sources);
});

describe('lists and maps', () => {
  const base =
    'list: [a, b, c]\nserver: {port: 1}\ndb: [{port: 1, host: x}, {port: 2, host: y}]\ncsv: a,b';
  const under = (profile, options = PROD) =>
    configOf({ 'conf/app.yaml': base, 'conf/app-prod.yaml': profile }, options);
  const list = value('list', t.list(t.string()));

  test.each([
    ['list: [z]', ['z']],
    ['list: []', []],
    ['list: y, z', ['y', 'z']],
    ['list[0]: z', ['z']],
  ])('%s in a profile gives %j', async (profile, expected) => {
    expect((await under(profile)).bind(list)).toEqual(expected);
  });

  test.each(['list: null', 'list:', 'list: ~'])(
    '%s in a profile unsets the list',
    async (profile) => {
      expect((await under(profile)).has('list')).toBe(false);
    },
  );

  test('an empty section erases nothing, and a null unsets a value', async () => {
    const props = await under('server:\ncsv: null\ndb: {}');
    expect([props.get('server.port'), props.has('csv'), props.subKeys('db')]).toEqual([
      '1',
      false,
      ['0', '1'],
    ]);
  });

  test('an indexed argument or variable changes one element', async () => {
    const props = await under('', {
      argv: ['-Ddb[1].port=9', '-Dcsv[1]=z'],
      env: { GS_DB_0_HOST: 'h', GS_LIST_3: 'd' },
    });
    expect(props.bind(value('db', t.list(t.struct({ port: t.int(), host: t.string() }))))).toEqual([
      { port: 1, host: 'h' },
      { port: 9, host: 'y' },
    ]);
    expect([props.get('csv'), props.get('list')]).toEqual(['a,z', 'a,b,c,d']);
  });
});

describe('variables', () => {
  test('reach existing keys that differ in case, dashes or an index', async () => {
    const files = {
      'conf/app.yaml': 'http.server: {readTimeout: 1, idle-timeout: 1}\nerrors: {500: a}',
    };
    const env = {
      GS_HTTP_SERVER_READ_TIMEOUT: '2',
      GS_HTTP_SERVER_IDLETIMEOUT: '3',
      GS_ERRORS_404: 'b',
      GS_A_B: 'c',
      HOME: '/h',
    };
    expect(await valuesOf(files, { env })).toEqual({
      ...{ 'http.server.readTimeout': '2', 'http.server.idle-timeout': '3' },
      ...{ 'errors.404': 'b', 'errors.500': 'a', 'a.b': 'c' },
    });
  });

  test('reach keys that exist only in code', async () => {
    const env = {
      GS_MY_APP_READ_TIMEOUT: '5s',
      GS_MY_APP_DB_0_PORT: '1',
      GS_MY_APP_DB_1_PORT: '2',
    };
    const props = await configOf({}, { env });
    const App = t.struct({ readTimeout: t.duration(), db: t.list(t.struct({ port: t.int() })) });
    expect(props.bind(value('myApp', App))).toEqual({
      readTimeout: 5000,
      db: [{ port: 1 }, { port: 2 }],
    });
    expect([props.get('myApp.readTimeout'), props.resolve('${my-app.read-timeout}')]).toEqual([
      '5s',
      '5s',
    ]);
  });

  test('that match two keys are an error that names both', async () => {
    const env = { GS_A_B: '1' };
    await expect(configOf({ 'conf/app.yaml': 'aB: 1\na-b: 2' }, { env })).rejects.toThrow(
      "GS_A_B matches both 'aB' and 'a-b'",
    );
    const props = await configOf({}, { env });
    expect(() => props.bind(value('', t.struct({ aB: t.int(), a_b: t.int() })))).toThrow(
      "both 'aB' and 'a_b'",
    );
  });

  test('without GS_ keep their names, and are never expanded', async () => {
    const props = await configOf(
      { 'conf/app.yaml': 'a: ${PS1}\nPORT: 1' },
      { env: { PS1: '${x', PORT: '2', GS_B: '${PORT}' } },
    );
    expect(['a', 'PORT', 'b'].map((key) => props.get(key))).toEqual(['${x', '2', '2']);
  });
});

test('arguments take three forms, up to --, with any prefix', async () => {
  const argv = ['serve', '-Da=1=2', '-D', 'b=x y', '-Dc', '-Dd=', '--', '-De=1'];
  expect(await valuesOf({}, { argv })).toEqual({ a: '1=2', b: 'x y', c: 'true', d: '' });
  expect(
    await valuesOf({}, { argv: ['-Da=1', '--set:b=2'], env: { GS_ARGS_PREFIX: '--set:' } }),
  ).toEqual({ b: '2' });
  await expect(configOf({}, { argv: ['-Da[=1'] })).rejects.toThrow(
    '-Da[ does not name a valid key',
  );
});

describe('profiles', () => {
  test("come from a file's placeholder, but never from a profile's own file", async () => {
    const props = await configOf({
      'conf/app.yaml': 'stage: prod\nspring.profiles.active: ${STAGE:${stage}}',
      'conf/app-prod.yaml': 'spring.profiles.active: dev\na: prod',
      'conf/app-dev.yaml': 'a: dev',
    });
    expect([props.profiles, props.get('a')]).toEqual([['prod'], 'prod']);
    expect(props.warnings.map((warning) => warning.code)).toEqual(['GS2102']);
  });

  test('that match nothing are a warning with a suggestion', async () => {
    const { warnings } = await configOf(
      { 'conf/app-prod.yaml': '' },
      { env: { GS_SPRING_PROFILES_ACTIVE: 'prdo' } },
    );
    expect(warnings).toMatchObject([{ severity: 'warning', hint: "did you mean 'prod'?" }]);
  });
});

test('the folders can move, and boot configuration is apart', async () => {
  const files = {
    'etc/app.yaml': 'a: 1\nspring.app.config-remote.dir: saved',
    'saved/app.yaml': 'b: 2',
    'etc/boot.yaml': 'c: 3',
    'conf/app.yaml': 'd: 4',
  };
  for (const key of ['spring.app.config-local.dir', 'spring.app.config.dir']) {
    const options = { argv: [`-D${key}=etc`] };
    const [app, boot] = [
      await configOf(files, options),
      await configOf(files, { ...options, boot: true }),
    ];
    expect([app.subKeys(''), boot.subKeys('')]).toEqual([
      ['a', 'b', 'spring'],
      ['c', 'spring'],
    ]);
  }
});

test.each([
  ['conf/app.yaml', 'spring.app.config-local.dir', 'etc'],
  ['conf/boot.yaml', 'spring.app.config.dir', 'etc'],
  ['conf/app.yaml', 'spring.config.locations', '[etc, more]'],
])('%s cannot move the local folder with %s, and gets a warning', async (file, key, text) => {
  const files = { [file]: `${key}: ${text}`, 'etc/app.yaml': 'a: 1' };
  expect((await configOf(files)).has('a')).toBe(false);
  expect(await warningsOf(files)).toEqual([
    expect.stringContaining(`GS2102 '${key}' has no effect in a configuration file`),
  ]);
  expect(await warningsOf(files, { argv: [`-D${key}=etc`] })).toEqual([]);
});

test('a saved remote copy does not hide config/', async () => {
  expect(
    await valuesOf({ 'conf/remote/app.yaml': 'a: 1', 'config/application.yml': 'b: 2' }),
  ).toEqual({ a: '1', b: '2' });
});

test('a value that looks encrypted is a warning, unless it is overridden or unused', async () => {
  const files = {
    'conf/app.yaml':
      "a: '{cipher}AQB'\nb: ENC(x/y=)\nc: ${C:ENC(z)}\nd: ${D}\ne: ENC(old)\nf: ENC(x) is the form",
  };
  const warnings = await warningsOf(files, { env: { D: 'ENC(d)', UNUSED: 'ENC(u)', GS_E: 'new' } });
  expect(warnings.map((line) => /^GS2106 '(\w)'.*nothing decrypts it/.exec(line)[1])).toEqual([
    'D',
    'a',
    'b',
    'c',
  ]);
});

test.each([
  ['1', 'null'],
  ['[1]', '[]'],
  ['1', '[2]'],
])('a dotted key that is %s, beside a nested one that is %s, is a warning', async (a, b) => {
  const { warnings } = await configOf({ 'conf/app.yaml': `a.b: ${a}\na: { b: ${b} }` });
  expect(warnings.map(({ code }) => code)).toEqual(['GS2002']);
});
