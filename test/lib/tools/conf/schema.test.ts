import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { describeApp } from '../../../../src/lib/runtime/app/describe.js';
import { createApp, onProfile, onProperty, token } from '../../../../src/lib/runtime/app/index.js';
import { dynamic, t, value } from '../../../../src/lib/runtime/conf/index.js';
import { toJsonSchema } from '../../../../src/lib/tools/conf/schema/json-schema.js';
import { toMarkdown } from '../../../../src/lib/tools/conf/schema/markdown.js';
import { configOf } from '../../../support/conf.js';
import { scratch } from '../../../support/scratch.js';

const Db = t.struct({
  url: t.url().describe('Where | the <db> is.\nTwo lines.'),
  pool: t.int().default(8),
  password: t.string().default('hunter2'),
  mode: t.enum(['ro', 'rw', '1']).default('rw'),
  replicas: t.list(t.struct({ host: t.string(), port: t.int().key('${port:=5432}') })).default([]),
});

const app = createApp();
const bean = (...args) => app.factory(token('Bean'), () => ({}), args);
bean(value('db', Db), dynamic('orders.limit', t.int()), value('labels', t.map(t.bool())));
bean(value('hosts', t.list(t.string()).default(['a', 'b'])), value('logger.app.extra', t.int()));
bean(value('mail.from', t.string())).when(onProfile('prod'));
bean().when(onProperty('cache.enabled'));
app.group((properties) => {
  if (properties.profiles.includes('eu')) properties.bind(value('eu.region', t.string()));
});

const { dir } = scratch({
  'conf/app.yaml': 'base: x\nmail.from: ${base}${UNSET}\nspring.config.import: configtree:none/',
  'conf/app-eu.yaml': '',
});
const { keys, helpers, diagnostics } = await describeApp(app, {
  cwd: dir,
  defaults: { 'orders.limit': 10 },
});
const compile = (schema) => new Ajv({ strict: false }).compile(schema);
const schema = toJsonSchema(keys, [...helpers, ['free']]);
const isValid = compile(schema);

test.each([
  '',
  'db: { pool: 8, mode: 1, url: "pg://db", replicas: [{ host: h, port: "1" }] }',
  'db: { pool: "${POOL:=8}", mode: "${MODE}", url: "${URL}", replicas: "${REPLICAS}" }',
  'db: "${DB}"\nlabels: "${LABELS}"\nhosts: a, b',
  'db:\norders: { limit: null }',
  'db.pool: 1\ndb.replicas[0].port: 2\nlogger.web.level: DEBUG\nlogger: { app.pretty: true }',
  'labels: { a: true, org: { example: "no" }, x.y: true }\nlabels.p.q: false',
  'logger: { app: { extra: 1, level: info } }',
  'mail.from: x\ncache.enabled: true\neu.region: x\nbase: x\nfree: { any: 1 }\nfree.more: 1',
  'spring: { profiles: { group: { a: [b] } }, config: { import: [a.yaml] } }\nspring.other.key: 1',
])('%j is valid', (text) => {
  expect(isValid(parse(text)) || isValid.errors).toBe(true);
});

test.each([
  'dbs: {}',
  'db: { pol: 8 }',
  'db.pol: 8',
  'db: { pool: eight }',
  'db.pool: 1.5',
  'db.mode: RW',
  'db: text',
  'db.replicas: [{ hots: h }]',
  'db.replicas[0].port: x',
  'labels: { org: { example: maybe } }',
  'logger.web.level: loud',
  'logger: { web.levle: info }',
  'UNSET: x',
  'spring: { config: { activate: { on-profiles: x } } }',
  'spring: { config: { activate: { on-cloud-platform: k8s } } }',
])('%j is a mistake', (text) => {
  expect(isValid(parse(text))).toBe(false);
});

const TEXTS = [
  '',
  ...'0 7 -7 1_000 0x1F 1.5 1e3 yes OFF maybe 5s 1h30m PT30S 5x 10MiB 2024-01-02 pg://db'.split(
    ' ',
  ),
  '2024-01-02 15:04:05 +0800 CST',
];

test.each(['int', 'bigint', 'float', 'bool', 'duration', 'bytes', 'date', 'url'])(
  'the schema and the binding agree on a %s',
  async (name) => {
    const source = value('a', t[name]().optional());
    const one = createApp();
    one.factory(token('Bean'), () => ({}), [source]);
    const accepts = compile(toJsonSchema((await describeApp(one, { cwd: dir })).keys, []));
    for (const a of TEXTS) {
      const binds = await configOf({}, { defaults: { a } })
        .then((props) => props.bind(source))
        .then(
          () => true,
          () => false,
        );
      expect([a, accepts({ a })]).toEqual([a, binds]);
    }
  },
);

test('it has defaults, choices and descriptions, but no secret', () => {
  const { db, hosts, orders } = schema.properties;
  expect(db.properties).toMatchObject({
    url: { description: expect.stringContaining('Where | the <db> is.') },
    pool: { default: 8 },
    mode: { default: 'rw', anyOf: [{ enum: ['ro', 'rw', 1] }, {}] },
  });
  expect([hosts.default, orders.properties.limit.default]).toEqual([['a', 'b'], 10]);
  expect(JSON.stringify(schema) + toMarkdown(keys)).not.toContain('hunter2');
});

test('a group that fails is a warning', () => {
  expect(diagnostics).toMatchObject([
    { code: 'GS2404', message: expect.stringContaining("'eu.region' is not set") },
  ]);
});

test('the table has a row for each key that takes a value', () => {
  const rows = toMarkdown(keys).split('\n');
  expect(rows.filter((row) => /^\| `(db|hosts|labels)/.test(row))).toEqual([
    '| `db.mode` | `GS_DB_MODE` | one of `ro`, `rw`, `1` | `rw` |  |',
    '| `db.password` | `GS_DB_PASSWORD`, `GS_DB_PASSWORD_FILE` | text, secret | `******` |  |',
    '| `db.pool` | `GS_DB_POOL` | integer | `8` |  |',
    '| `db.replicas[<index>].host` | `GS_DB_REPLICAS_<INDEX>_HOST` | text | required |  |',
    '| `db.replicas[<index>].port` | `GS_DB_REPLICAS_<INDEX>_PORT` | integer | `5432` |  |',
    '| `db.url` | `GS_DB_URL` | URL | required | Where \\| the \\<db\\> is. Two lines. |',
    '| `hosts` | `GS_HOSTS` | list of text | `a,b` |  |',
    '| `labels.<name>` | `GS_LABELS_<NAME>` | boolean |  |  |',
  ]);
});

test("a webhook's default URL is left out", () => {
  const defaultText = `https://chat.example/in/${'a1B2'.repeat(6)}`;
  const hook = [{ path: ['webhook'], type: 'url', defaultText }] as const;
  expect(JSON.stringify(toJsonSchema(hook, [])) + toMarkdown(hook)).not.toContain('a1B2');
});
