// What spring-boot.test.ts cannot hold: our messages, and what Spring Boot lacks or does otherwise.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadConfig, t, value } from '../../../../../src/lib/runtime/conf/index.js';
import { configOf, valuesOf, warningsOf } from '../../../../support/conf.js';
import { scratch } from '../../../../support/scratch.js';

const importing = (locations, files = {}) => ({
  'conf/app.yaml': `spring.config.import: "${locations}"`,
  ...files,
});
const PROD = { argv: ['-Dspring.profiles.active=prod'] };

test.each([
  ['classpath:db.yaml', /app\.yaml:1:1: error GS2108: .*the kind 'classpath:'[^]*no class path/],
  [
    'configserver:http://app:hunter2@127.0.0.1:1',
    /:\*{6}@.*the kind 'configserver:'[^]*boot\.yaml/,
  ],
  ['top.yaml', /does not exist[^]*put 'file:' before it/],
  ['sub', /it is a folder/],
  ['configtree:top.yaml', /it is not a folder/],
  ['sub/notes.txt', /its extension is not a known format/],
  ['*.yaml', /'\*' can only stand for the last folder/],
  ['${UNSET}/a.yaml', /app\.yaml:1:1: error GS2202: .*needs \$\{UNSET\}/],
  ['optional:sub/broken.json', /broken\.json:1:2: error GS2001/],
])('the import %s is an error', async (location, message) => {
  const files = importing(location, {
    'top.yaml': '',
    'conf/sub/notes.txt': '',
    'conf/sub/broken.json': '{',
  });
  await expect(configOf(files)).rejects.toThrow(message);
});

test('an optional import of another kind is named, and the others still count', async () => {
  const files = importing(
    'optional:vault://kv, optional:${UNSET}/a.yaml, optional:none.yaml, b.toml',
    { 'conf/b.toml': 'b = 1' },
  );
  expect((await configOf(files)).get('b')).toBe('1');
  expect((await warningsOf(files)).sort()).toEqual([
    expect.stringMatching(/^GS2109 .*'optional:vault:\/\/kv'.*the kind 'vault:'/),
    expect.stringMatching(/^GS2202 .*\$\{UNSET\}/),
  ]);
});

test('a cycle is named, and a file that is only imported twice is none', async () => {
  const files = importing('a.yaml, c.yaml', {
    'conf/a.yaml': 'spring.config.import: b.yaml, c.yaml',
    'conf/b.yaml': 'spring.config.import: a.yaml',
    'conf/c.yaml': '',
  });
  expect(await warningsOf(files)).toEqual([
    expect.stringMatching(/^GS2110 .*\/a\.yaml -> .*\/b\.yaml -> .*\/a\.yaml;/),
  ]);
});

test("Go-Spring's imports start at the working folder, or else beside the file", async () => {
  const files = {
    'conf/app.yaml':
      'spring.app.imports: [./conf/db.yaml, more.json, "optional:file:none.yaml"]\na: app',
    'conf/db.yaml': 'a: db\nb: db',
    'conf/more.json': '{ "b": "more" }',
  };
  expect(await valuesOf(files)).toMatchObject({ a: 'db', b: 'more' });
});

describe('a config tree', () => {
  const files = { 'run/db/pin': 'p${x}q\n', 'run/store.p12': Buffer.of(0x30, 0x82, 0xff, 0) };

  test('is never expanded, and no message shows its values', async () => {
    const props = await configOf(files, { env: { GS_SPRING_CONFIG_IMPORT: 'configtree:run/' } });
    expect(props.get('db.pin')).toBe('p${x}q');
    expect(() => props.bind(value('db.pin', t.int()))).toThrow('not "******"');
  });

  test('may hold a file that is not text, unless something asks for it', async () => {
    const props = await configOf(importing('configtree:run/', files));
    expect([props.keys(), props.warnings]).toEqual([['db.pin', 'spring.config.import'], []]);
    expect(() => props.get('store.p12')).toThrow(/GS2111: .*store\.p12: it is not UTF-8 text/);
  });

  test('gives boot configuration its credentials', async () => {
    const boot = {
      'conf/boot.yaml': 'spring.config.import: configtree:run/\ntoken: ${db.pin}',
      ...files,
    };
    expect((await configOf(boot, { boot: true })).get('token')).toBe('p${x}q');
  });

  test.skipIf(process.platform === 'win32')(
    'may have links that loop or lead nowhere',
    async () => {
      const folder = scratch(importing('configtree:run/', { 'run/a': '1' }));
      fs.symlinkSync('.', folder.path('run/again'));
      fs.symlinkSync('gone', folder.path('run/b'));
      fs.symlinkSync('c', folder.path('run/c'));
      expect((await loadConfig({ cwd: folder.dir, env: {}, argv: [] })).subKeys('')).toEqual([
        'a',
        'spring',
      ]);
    },
  );
});

test.each([
  [
    'spring.config.activate.on-profiles: prod',
    /2:1: error GS2006: .*is not a condition[^]*did you mean 'on-profile'/,
  ],
  ['spring.config.activate: { on-region: eu }', /on-region' is not a condition/],
  ['spring.config.activate: prod', /'spring.config.activate' is not a condition/],
  ['spring.config.activate.on-cloud-platform: [heroku, sap]', /only one platform/],
])('%s is an error', async (line, message) => {
  await expect(configOf({ 'conf/app.yaml': `---\n${line}` })).rejects.toThrow(message);
});

test("a group's name is a known profile, and a profile's file cannot include another", async () => {
  const files = {
    'conf/app.yaml': 'spring.profiles.group.prod: db',
    'conf/app-db.yaml': 'spring.profiles.include: eu',
    'conf/app-eu.yaml': '',
  };
  expect((await configOf(files, PROD)).profiles).toEqual(['prod', 'db']);
  expect(await warningsOf(files, PROD)).toEqual([
    expect.stringMatching(/^GS2102 'spring.profiles.include' is ignored/),
  ]);
});

describe("other versions' keys", () => {
  const files = {
    'conf/app.yaml': 'spring.http.server.addr: ":1"\nstage: ${spring.profiles.active:=none}',
    'conf/app-prod.yaml': 'a: prod',
    'conf/app-dev.yaml': 'a: dev',
  };

  test('count where ours are not set', async () => {
    const env = { GS_SPRING_CONFIG_PROFILES: 'prod', GS_SPRING_HTTP_SERVER_READ_TIMEOUT: '1s' };
    expect(await valuesOf(files, { env })).toMatchObject({
      a: 'prod',
      stage: 'prod',
      'http.server.addr': ':1',
      'http.server.readTimeout': '1s',
    });
  });

  test('give way to ours, with a warning unless a higher layer sets it', async () => {
    const env = {
      GS_SPRING_CONFIG_PROFILES: 'prod',
      GS_SPRING_PROFILES_ACTIVE: 'dev',
      GS_HTTP_SERVER_ADDR: ':2',
    };
    expect(await valuesOf(files, { env })).toMatchObject({ a: 'dev', 'http.server.addr': ':2' });
    expect(await warningsOf(files, { env })).toEqual([
      expect.stringMatching(
        /^GS2102 'spring.config.profiles' is ignored, because GS_SPRING_PROFILES_ACTIVE/,
      ),
    ]);
  });

  test('may name several folders, whose profiles follow all their base files', async () => {
    const folders = {
      ...files,
      'x/app.yaml': 'b: x\nc: x',
      'x/app-prod.yaml': 'c: x-prod',
      'y/application.yaml': 'b: y\nc: y',
    };
    const env = { GS_SPRING_CONFIG_LOCATIONS: 'x/,y/' };
    const props = await configOf(folders, { env, ...PROD });
    expect(['a', 'b', 'c'].map(props.get)).toEqual([undefined, 'y', 'x-prod']);
    const own = await configOf(folders, { env: { ...env, GS_SPRING_APP_CONFIG_LOCAL_DIR: 'x' } });
    expect(own.get('b')).toBe('x');
  });

  test('that we lack are a warning', async () => {
    expect(await warningsOf({}, { env: { GS_SPRING_CONFIG_ADDITIONAL_LOCATION: 'x/' } })).toEqual([
      expect.stringMatching(/^GS2102 'spring.config.additional-location' has no effect/),
    ]);
  });
});

test('a location that YAML reads as a map is named', async () => {
  const files = (location) => ({
    'conf/app.yaml': `spring.config.import:\n  - ${location}`,
    'conf/run/pin': '1',
  });
  await expect(configOf(files('configtree: run/'))).rejects.toThrow(
    "cannot import 'configtree:': it is a map",
  );
  await expect(configOf(files('configserver:'))).rejects.toThrow("cannot import 'configserver:'");
  expect(await warningsOf(files('optional:configserver:'))).toEqual([
    expect.stringMatching(/^GS2109 .*'optional:configserver:'/),
  ]);
});
