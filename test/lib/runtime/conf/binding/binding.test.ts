import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { t, value } from '../../../../../src/lib/runtime/conf/index.js';
import { tsc } from '../../../../support/cli.js';
import { configOf } from '../../../../support/conf.js';
import { STRICTEST } from '../../../../support/generated.js';
import { scratch } from '../../../../support/scratch.js';

const bind = async (type, text) =>
  (await configOf({}, { argv: [`-Dk=${text}`] })).bind(value('k', type));

function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('it did not throw');
}

test.each([
  ['bool', 'false', false, ['maybe', '']],
  ['int', '0071', 71, ['1.5', '1x', '', '9007199254740993']],
  ['int', '-0x1F', -31, ['0x_']],
  ['bigint', '9007199254740993', 9007199254740993n, ['1e3']],
  ['float', '1_000.5', 1000.5, ['NaN', '1e999', '1,5']],
  ['duration', '1h30m1.1s', 5_401_100, ['30', '1x', 'h']],
  ['bytes', '10MiB', 10_485_760, ['-1', '1XB']],
  ['bytes', '1.5 kB', 1500, []],
  ['date', '2031-03-01T10:00:00', new Date('2031-03-01T10:00:00Z'), ['2031-02-30', '01/02/2031']],
  ['url', 'pg://db/x', new URL('pg://db/x'), ['localhost:5432', '/path']],
])('%s takes %s', async (name, text, expected, refused) => {
  expect(await bind(t[name](), text)).toEqual(expected);
  for (const bad of refused) {
    await expect(bind(t[name](), bad)).rejects.toThrow("'k' (from -Dk) must be");
  }
});

test('structs, lists and maps nest, with defaults and other keys', async () => {
  const yaml =
    'db:\n  url: u\n  read-timeout: 2s\n  ports: 1;2\n  level: {a: x, a.b: y, __proto__: z}\n  mode: rw';
  const props = await configOf(
    { 'conf/app.yaml': yaml },
    { splitters: { semicolons: (text) => text.split(';') } },
  );
  const Db = t.struct({
    url: t.custom((text) => text.toUpperCase()),
    pool: t.int().default(8),
    password: t.string().secret().optional(),
    timeout: t.duration().key('read-timeout'),
    ports: t.list(t.int()).key('${ports}>>semicolons'),
    level: t.map(t.string()),
    mode: t.enum(['ro', 'rw']),
    tls: t.struct({ cert: t.string() }).optional(),
    retry: t.struct({ times: t.int().default(3) }),
  });
  expect(props.bind(value('${db}', Db))).toEqual({
    ...{ url: 'U', pool: 8, timeout: 2000, ports: [1, 2], mode: 'rw', retry: { times: 3 } },
    level: { a: 'x', 'a.b': 'y', ['__proto__']: 'z' },
  });
  expect(props.bind(value('${hosts:=a,${db.url}}', t.list(t.string())))).toEqual(['a', 'u']);
  expect(props.bind(value('${db.url}:${db.mode}', t.string()))).toBe('u:rw');
});

test('a failed bind reports every bad key, each with its origin', async () => {
  const yaml = 'a: maybe\nb:\npool: 0\nemail: x\nlist: [1]\nhsot: h';
  const props = await configOf(
    { 'conf/app.yaml': yaml },
    { env: { GS_C: '' }, argv: ['-Dlist[2]=1'] },
  );
  const All = t.struct({
    ...{ a: t.bool(), b: t.bool(), c: t.bool(), host: t.string(), list: t.list(t.int()) },
    pool: t.int().check((n) => n > 0, 'must be positive'),
    email: t.string().check(z.email()),
  });
  const { diagnostics } = errorOf(() => props.bind(value('', All)));
  expect(diagnostics.map(({ location, message }) => [location?.line, message])).toEqual([
    [undefined, "'c' (from GS_C) must be true or false, not empty"],
    [undefined, "'host' is not set"],
    [1, `'a' must be true or false, not "maybe"`],
    [2, expect.stringMatching(/^'b' is not set: .*app\.yaml:2 leaves it without a value/)],
    [3, "'pool' must be positive"],
    [4, "'email' fails its check: Invalid email address"],
    [5, "'list' has a gap: index 2 is set, but index 1 is not"],
  ]);
});

test('no error of binding shows a secret', async () => {
  const props = await configOf({
    'conf/app.yaml': 'early: x-${pin}\npin: hunter2\ncodes: hunter2,b\nodd: hunter${2',
  });
  const quoting = (text) => JSON.parse(text);
  const All = t.struct({
    early: t.int(),
    pin: t.custom(quoting).secret(),
    codes: t
      .list(t.string().secret())
      .check(z.array(z.string()).refine(() => false, { error: (issue) => `${issue.input}` })),
    odd: t.string().secret(),
  });
  const error = errorOf(() => props.bind(value('', All)));
  expect(error.diagnostics).toHaveLength(4);
  expect(error.message).toContain('"x-******"');
  expect(inspect([error, props], { depth: null, showHidden: true })).not.toContain('hunter');
});

test.each([
  ['a list of secrets in one value', 'pin', t.list(t.int().secret())],
  ['a map of secrets', 'pin', t.map(t.int().secret())],
  ['a secret struct at the root', '', t.struct({ pin: t.int() }).secret()],
  ['a secret map at the root', '', t.map(t.int()).secret()],
])('%s is masked, in a placeholder too', async (_, tag, type) => {
  const props = await configOf({ 'conf/app.yaml': 'pin: hunter2' });
  expect(errorOf(() => props.bind(value(tag, type))).message).toContain('not "******"');
  expect(errorOf(() => props.bind(value('x-${pin}', t.int()))).message).toContain('"x-******"');
});

test('bound types are inferred', async () => {
  const compilerOptions = { ...STRICTEST, skipLibCheck: false, types: ['node'] };
  const project = scratch({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'main.ts': `
      import { loadConfig, t, value, type Infer } from 'gs-toolchain/conf';
      import { z } from 'zod';
      const Db = t.struct({
        pool: t.int().default(8).check((n) => n > 0),
        mode: t.enum(['ro', 'rw']).optional(),
        hosts: t.list(t.string().check(z.email())),
      });
      const db: Infer<typeof Db> = (await loadConfig()).bind(value('db', Db));
      export const typed: { pool: number; mode: 'ro' | 'rw' | undefined; hosts: string[] } = db;
      // @ts-expect-error It may be undefined.
      export const mode: string = db.mode;
      // @ts-expect-error A default has the key's type.
      t.int().default('8');`,
  });
  project.link('gs-toolchain', 'zod', '@types/node');
  expect(await tsc(project.dir)).toMatchObject({ code: 0, stdout: '' });
});
