import { expect, onTestFinished, test } from 'vitest';
import { createApp, token } from '../../../../../src/lib/runtime/app/index.js';
import { t, value } from '../../../../../src/lib/runtime/conf/index.js';
import { configOf, valuesOf, warningsOf } from '../../../../support/conf.js';
import { scratch } from '../../../../support/scratch.js';

const env = { GS_DB_PASSWORD_FILE: 'db' };
const Text = t.string().optional();

test.each([
  ['p\n', 'p'],
  ['p\r\n', 'p'],
  [' p \n\n', ' p \n'],
  ['a\r\nb\r\n', 'a\r\nb'],
  ['${x}', '${x}'],
  ['\ufeffp', 'p'],
  [Buffer.from('\ufeffp\r\n', 'utf16le'), 'p'],
])('the file %j gives %j', async (db, password) => {
  expect(await valuesOf({ db, 'conf/app.yaml': 'db.password: old' }, { env })).toEqual({
    'db.password': password,
  });
});

test('it reaches keys and placeholders in any spelling', async () => {
  const files = { key: 'k', 'conf/app.yaml': 'url: x?a=${my-api.apiKey}' };
  const props = await configOf(files, { env: { GS_MY_API_API_KEY_FILE: 'key' } });
  expect([props.get('url'), props.bind(value('myApi', t.struct({ apiKey: Text })))]).toEqual([
    'x?a=k',
    { apiKey: 'k' },
  ]);
});

test('a key that is no secret keeps its meaning, until code binds it as one', async () => {
  const props = await configOf(
    { dsn: 'pg://db' },
    { env: { GS_LOGGER_APP_FILE: 'app.log', GS_DB_DSN_FILE: 'dsn' } },
  );
  expect(['logger.app', 'logger.app.file', 'db.dsn'].map(props.get)).toEqual([
    undefined,
    'app.log',
    undefined,
  ]);
  expect(props.bind(value('db', t.struct({ dsn: t.string().secret() })))).toEqual({
    dsn: 'pg://db',
  });
});

test.each(['password.file', 'password-file', 'passwordFile'])(
  'db.%s keeps the path if it is bound or in a file',
  async (key) => {
    const props = await configOf({}, { env });
    expect(props.bind(value('db', t.struct({ password: Text, file: Text.key(key) })))).toEqual({
      password: undefined,
      file: 'db',
    });
    expect(await valuesOf({ 'conf/app.yaml': `db.${key}: old` }, { env })).toEqual({
      [`db.${key}`]: 'db',
    });
  },
);

test('all beans agree on what a variable means, whichever is bound first, and after a refresh', async () => {
  const app = createApp({ defaults: { url: 'x/${db.dsn:=none}', 'logger.app.level': 'silent' } });
  const [First, Second] = [token('First'), token('Second')];
  app.factory(First, (...values) => values, [value('db.password', Text), value('url', Text)]);
  app.factory(Second, (...values) => values, [
    value('db.password.file', Text),
    value('db.dsn', Text.secret()),
  ]);
  const running = await app.start({
    cwd: scratch({ db: 'p', dsn: 'd' }).dir,
    env: { ...env, GS_DB_DSN_FILE: 'dsn' },
    argv: [],
  });
  onTestFinished(() => running.stop());
  expect([running.get(First), running.get(Second)]).toEqual([
    [undefined, 'x/d'],
    ['db', 'd'],
  ]);
  await running.refresh();
  expect(['db.password', 'url'].map(running.properties.get)).toEqual([undefined, 'x/d']);
});

test.each([
  [{}, 'no such file'],
  [{ 'db/x': '' }, 'not a regular file'],
  [{ db: Buffer.of(0xff) }, 'not UTF-8'],
])('a file that cannot be read never uncovers a lower value: %#', async (files, reason) => {
  const props = await configOf({ ...files, 'conf/app.yaml': 'db.password: old' }, { env });
  expect(() => props.bind(value('db.password', Text))).toThrow(
    new RegExp(`GS2111: .*\\(GS_DB_PASSWORD_FILE\\): .*${reason}`),
  );
});

test('it takes its place among the layers', async () => {
  const password = async (files, options) =>
    (await configOf({ db: 'file', ...files }, options)).get('db.password');
  const both = { env: { ...env, GS_DB_PASSWORD: 'direct' } };
  expect([
    await password({ '.env': 'GS_DB_PASSWORD=dotenv' }, { env }),
    await password({ '.env': 'GS_DB_PASSWORD_FILE=db' }, { env: { GS_DB_PASSWORD: 'direct' } }),
    await password({ '.env': 'GS_DB_PASSWORD_FILE=db' }, { env: { GS_DB_PASSWORD_FILE: '' } }),
    await password({}, { env, argv: ['-Ddb.password=argument'] }),
    await password({}, { env: { ...env, GS_DB_PASSWORD: '' } }),
    await password({}, both),
  ]).toEqual(['file', 'direct', undefined, 'argument', 'file', 'direct']);
  expect(await warningsOf({}, both)).toEqual([
    expect.stringContaining("'GS_DB_PASSWORD_FILE' is ignored, because GS_DB_PASSWORD is set too"),
  ]);
});

test('the path may have placeholders', async () => {
  const files = { '.env': 'GS_DB_PASSWORD_FILE=${SECRETS}/db', 'run/db': 'hunter2' };
  expect((await configOf(files, { env: { SECRETS: 'run' } })).get('db.password')).toBe('hunter2');
  const unset = await configOf(files);
  expect(() => unset.get('db.password')).toThrow('${SECRETS}');
});
