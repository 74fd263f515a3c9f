// Values as variables and other tools write them.
import { describe, expect, test } from 'vitest';
import { t, value } from '../../../../../src/lib/runtime/conf/index.js';
import { configOf } from '../../../../support/conf.js';

async function bound(text, type, tag = 'a') {
  return (await configOf({}, { env: { GS_A: text } })).bind(value(tag, type));
}

// Spring Boot gives the same for these, and rejects the same.
test.each(
  Object.entries({
    PT30S: 30_000,
    pt1m: 60_000,
    'P1DT2H3M4.5S': 93_784_500,
    '-PT5S': -5000,
    'PT-5S': -5000,
    '-PT-1M+30S': 30_000,
    'PT0,5S': 500,
    P2D: 172_800_000,
    '+PT1S': 1000,
    '+30s': 30_000,
  }),
)('the duration %s is %d ms', async (text, milliseconds) => {
  expect(await bound(text, t.duration())).toBe(milliseconds);
});

test.each(['P1W', 'P1M', 'P1Y', 'P', 'PT', 'P1DT', 'PT1.5H', 'PT1S2M'])(
  '%s is no duration',
  async (text) => {
    await expect(bound(text, t.duration())).rejects.toThrow('must be a duration');
  },
);

test.each([
  ['2024-01-02 15:04:05.999 +0800 CST', '2024-01-02T07:04:05.999Z'],
  ['2024-01-02 15:04:05.123456789 -0330 -0330 m=+0.000012', '2024-01-02T18:34:05.123Z'],
  ['2024-01-02 15:04:05 +0000 UTC', '2024-01-02T15:04:05.000Z'],
  ['2024-01-02T15:04:05+0800', '2024-01-02T07:04:05.000Z'],
  ['2024-01-02 15:04:05+08', '2024-01-02T07:04:05.000Z'],
  ['2024-01-02 15:04:05 UTC', '2024-01-02T15:04:05.000Z'],
])('the date %s is %s', async (text, iso) => {
  expect((await bound(text, t.date())).toISOString()).toBe(iso);
});

test("a zone's name without an offset is ambiguous", async () => {
  await expect(bound('2024-01-02 15:04:05 CST', t.date())).rejects.toThrow('must be a date');
});

describe('an empty value', () => {
  test.each(['int', 'bigint', 'float', 'bool', 'duration', 'bytes', 'date', 'url'])(
    'is an absent %s',
    async (name) => {
      expect(await bound('${PORT:}', t[name]().optional())).toBeUndefined();
      await expect(bound('${PORT:}', t[name]())).rejects.toThrow('not empty');
    },
  );

  test('gives way to a default, unless its type takes it', async () => {
    expect([
      await bound('', t.int().default(8)),
      await bound(' ', t.int(), '${a:=9}'),
      await bound('', t.enum(['x']).optional(), '${PORT:}'),
      await bound('', t.string().default('x')),
      await bound('', t.list(t.int()).default([1])),
    ]).toEqual([8, 9, undefined, '', []]);
  });
});

describe('JSON text', () => {
  const Strings = t.list(t.string());
  const Db = t.struct({
    host: t.string(),
    readTimeout: t.int().default(1),
    pin: t.int().secret().optional(),
  });

  test.each([
    ['[1,2,3]', t.list(t.int()), [1, 2, 3]],
    ['["a,b", " c", 1.10, "$${x}"]', Strings, ['a,b', ' c', '1.10', '${x}']],
    ['[9007199254740993]', t.list(t.bigint()), [9007199254740993n]],
    ['[]', Strings, []],
    ['[[1],[2,3]]', t.list(t.list(t.int())), [[1], [2, 3]]],
    ['{"a":"b","c.d":"e"}', t.map(t.string()), { a: 'b', 'c.d': 'e' }],
    ['{}', t.map(t.string()), {}],
    ['[{"host":"h"}]', t.list(Db), [{ host: 'h', readTimeout: 1 }]],
    ['{"host":"h","readTimeout":null}', Db, { host: 'h', readTimeout: 1 }],
    ['[::1]:80,[::2]:80', Strings, ['[::1]:80', '[::2]:80']],
    ['[1,2]', t.string(), '[1,2]'],
  ])('%s is bound', async (text, type, expected) => {
    expect(await bound(text, type)).toEqual(expected);
  });

  test.each([
    ['[1,"x"]', t.list(t.int()), `'a[1]' (from GS_A) must be an integer`],
    ['["a","b"', Strings, 'not valid JSON'],
    ['[a, b]', Strings, 'not valid JSON'],
    ['{"a":1,"b":2}', Strings, 'must be a list, not a map'],
    ['[1]', t.map(t.int()), 'must be a map'],
    ['{"host":"h","pin":"hunter2"}', Db, 'not "******"'],
  ])('%s is rejected', async (text, type, message) => {
    await expect(bound(text, type)).rejects.toThrow(message);
  });

  test('takes its place among the layers', async () => {
    const files = {
      'conf/app.yaml': 'labels: {a: file, b: file, c: file}\nhosts: \'["a,b","c"]\'',
    };
    const env = {
      GS_LABELS: '{"b":"json","c":"json"}',
      GS_HOSTS_1: 'z',
      GS_DB: '{"host":"h","readTimeout":2}',
      GS_DB_READ_TIMEOUT: '3',
      CACHE: '{"host":"plain"}',
    };
    const props = await configOf(files, { env, argv: ['-Dlabels.c=argument'] });
    expect(
      props.bind(
        value('', t.struct({ labels: t.map(t.string()), hosts: Strings, db: Db, CACHE: Db })),
      ),
    ).toEqual({
      labels: { a: 'file', b: 'json', c: 'argument' },
      hosts: ['a,b', 'z'],
      db: { host: 'h', readTimeout: 3 },
      CACHE: { host: 'plain', readTimeout: 1 },
    });
  });
});

test('an empty placeholder leaves an optional struct absent', async () => {
  const props = await configOf({ 'conf/app.yaml': 'proxy: ${PROXY:}' });
  expect(props.bind(value('proxy', t.struct({ host: t.string() }).optional()))).toBeUndefined();
});
