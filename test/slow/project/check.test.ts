import { describe, test } from 'vitest';
import { generatedShop, shopProject } from '../../support/shop-project.js';

describe.concurrent('gs check', () => {
  test('passes from any folder of a sound project, and runs no constructor', async ({ expect }) => {
    const shop = await generatedShop();
    expect(await shop.gs('check --all-profiles --strict', { cwd: 'src/gen' })).toEqual({
      code: 0,
      stdout:
        '3 generated files are up to date.\nConfiguration and wiring agree for: default; cached; prod\n',
      stderr: '',
    });
  });

  test('names an IDL edit that is not generated, and a stale mock', async ({ expect }) => {
    const shop = await generatedShop({
      'gs.json': JSON.stringify({
        http: [{ idl: 'idl', output: 'src/gen' }],
        mock: [{ paths: ['src/repo.ts'], output: 'test/mocks.ts' }],
      }),
      'src/repo.ts': 'export interface Repo { find(): number }',
    });
    shop.write('idl/shop.idl', 'const int LIMIT = 11');
    shop.write('src/repo.ts', 'export interface Repo { find(): number; save(): void }');
    const { code, stderr } = await shop.gs('check');
    expect(code).toBe(1);
    expect(stderr).toMatch(/GS0006: src.gen.types\.ts [^]*run gs gen[^]*GS0006: test.mocks\.ts/);
    expect(shop.read('src/gen/types.ts')).toContain('= 10');
  });

  test('reports code that was never generated, and not the import that fails for it', async ({
    expect,
  }) => {
    const { diagnostics } = JSON.parse((await shopProject().gs('check --json')).stdout);
    expect(diagnostics.map(({ code }) => code)).toEqual(['GS0006', 'GS0006', 'GS0006']);
  });

  test.for([
    [
      'mistyped',
      'orders.limit: many',
      /app-prod\.yaml:1:1: error GS2302: 'orders\.limit' must be an integer.*profile prod/,
    ],
    [
      'missing',
      'db.url: ~',
      /app-prod\.yaml:1:1: error GS2301: 'db\.url' is not set.*profile prod/,
    ],
    [
      'unresolved',
      'db.url: ${NO_SUCH}',
      /app-prod\.yaml:1:1: error GS2202: 'db\.url' needs.*profile prod/,
    ],
    [
      'a missing bean',
      'db.off: true',
      /GS4001: no bean provides Db.*profile prod.*\n.*src.app\.ts:17/,
    ],
  ])('finds what is %s only in prod', async ([, prod, message], { expect }) => {
    const shop = await generatedShop({ 'conf/app-prod.yaml': prod });
    expect(await shop.gs('check --strict')).toMatchObject({ code: 0, stderr: '' });
    const { code, stderr } = await shop.gs('check --all-profiles');
    expect([code, stderr.match(/error GS/g)?.length]).toEqual([1, 1]);
    expect(stderr).toMatch(message);
  });

  test('names the profiles of a mistake that not all of them have', async ({ expect }) => {
    const shop = await generatedShop({
      'conf/app.yaml': 'cache.size: 3',
      'conf/app-prod.yaml': 'db.url: x',
    });
    expect((await shop.gs('check --all-profiles')).stderr).toMatch(
      /'db\.url' is not set \(under the profiles default, cached\)/,
    );
  });

  test('tells a forgotten argument from an optional one', async ({ expect }) => {
    const source = (parameter) => `import { createApp } from 'gs-toolchain';
      class Db {}
      class Orders { constructor(${parameter}: Db) {} }
      const app = createApp();
      app.provide(Db);
      app.provide(Orders);
      export default app;`;
    const check = (parameter) =>
      shopProject({ 'gs.json': '{}', 'src/app.ts': source(parameter) }).gs('check');
    expect(await check('db?')).toMatchObject({ code: 0 });
    expect(await check('db')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(
        /app\.ts:6:19: error GS4107: Orders is missing the arguments Db/,
      ),
    });
  });

  test("tells a factory's forgotten argument from an optional one", async ({ expect }) => {
    const source = (parameter) => `import { createApp, token } from 'gs-toolchain';
      class Db {}
      const open = (db: Db, ${parameter}: Db) => [db, spare];
      const app = createApp();
      app.provide(Db);
      app.factory(token('Pool'), open, [Db]);
      export default app;`;
    const check = (parameter) =>
      shopProject({ 'gs.json': '{}', 'src/app.ts': source(parameter) }).gs('check');
    expect(await check('spare?')).toMatchObject({ code: 0 });
    expect(await check('spare')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(
        /app\.ts:6:34: error GS4106: .*parameter 2 'spare' of the factory/,
      ),
    });
  });

  test("warns of Go-Spring's switches, and not of the loader's keys", async ({ expect }) => {
    const shop = await generatedShop();
    const env = { GS_SPRING_APP_CONFIG_REMOTE_INTERVAL: '1s' };
    const { stderr } = await shop.gs('check -Dspring.app.enable-jobs=false', { env });
    expect(stderr.match(/GS4105: '[^']+'/g)).toEqual(["GS4105: 'spring.app.enable-jobs'"]);
  });

  test('names a missing entry, and code that stayed behind when its output moved', async ({
    expect,
  }) => {
    const shop = await generatedShop();
    shop.write('gs.json', '{ "main": "none.ts", "http": [{ "idl": "idl", "output": "moved" }] }');
    await shop.gs('gen');
    const { code, stderr } = await shop.gs('check');
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/GS4112: src.gen is generated[^]*GS4101: .*none\.ts/),
    ]);
  });

  test('warns of keys that nothing reads, unless gs.json excuses them', async ({ expect }) => {
    const shop = await generatedShop({
      'gs.json':
        '{ "http": [{ "idl": "idl", "output": "src/gen" }], "check": { "ignoreKeys": ["flags"] } }',
      'conf/app.yaml':
        'http.server.adr: :80\ndb.url: pg://${host}\nhost: h\nflags.a: 1\ncache.size: 3',
    });
    const env = { GS_DB_READ_TIMEOUT: '1s' };
    const { code, stderr } = await shop.gs('check', { env });
    expect([code, stderr.match(/warning GS/g)?.length]).toEqual([0, 1]);
    expect(stderr).toMatch(
      /app\.yaml:1:1: warning GS4105: 'http\.server\.adr' is set but never read[^]*did you mean 'http\.server\.addr'/,
    );
    expect(await shop.gs('check --strict')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('because --strict treats warnings as failures'),
    });
  });

  test("does not start another framework's server, unless gs.json names it", async ({ expect }) => {
    const shop = shopProject({
      'gs.json': '{}',
      'node_modules/koa/index.js': '',
      'src/app.ts': "import './server.js';",
      'src/server.ts': "import * as koa from 'koa'; console.log('started', typeof koa);",
    });
    const { code, stderr } = await shop.gs('check');
    expect([code, stderr]).toEqual([1, expect.stringMatching(/GS4104: .*it uses koa/)]);
    expect(stderr).not.toContain('started');
    shop.write('gs.json', '{ "app": "src/app.ts" }');
    expect((await shop.gs('check')).stderr).toContain('started');
  });

  test('loads an app from a shared package beside another framework', async ({ expect }) => {
    const shop = shopProject({
      'gs.json': '{}',
      'node_modules/koa/index.js': '',
      'node_modules/@team/base/package.json':
        '{ "type": "module", "exports": "./index.js", "peerDependencies": { "gs-toolchain": "*" } }',
      'node_modules/@team/base/index.js': "export { createApp as makeApp } from 'gs-toolchain';",
      'src/app.ts': `import * as koa from 'koa';
        import { makeApp } from '@team/base';
        console.log(typeof koa);
        export default makeApp();`,
    });
    expect(await shop.gs('check')).toMatchObject({ code: 0 });
  });

  test.for([
    ['throws', 'throw new Error("boom");', /GS4104: src.app\.ts failed: boom\n.*app\.ts:1:/],
    ['exits', 'process.exit(0);', /GS4104: src.app\.ts ended the process/],
    ['exports no app', 'export const a = 1;', /GS4104: .*default export/],
  ])('fails for a module that %s', async ([, source, message], { expect }) => {
    const { code, stderr } = await shopProject({ 'gs.json': '{}', 'src/app.ts': source }).gs(
      'check',
    );
    expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  });

  test('holds back an app that runs itself, and outlives neither its timers nor its output', async ({
    expect,
  }) => {
    const shop = await generatedShop();
    const tail = "console.log('loading'); setInterval(() => {}, 1000); await app.run();";
    shop.write('src/app.ts', shop.app.replace('export default app;', tail));
    const { code, stdout, stderr } = await shop.gs('check --json');
    expect([code, JSON.parse(stdout).ok, stderr]).toEqual([0, true, 'loading\n']);
  });
});

describe.concurrent('gs conf --app', () => {
  test("adds the app's defaults, bound keys and secrets", async ({ expect }) => {
    const shop = await generatedShop({ 'conf/app.yaml': 'db: { url: "x${db.pin}", pin: 1234 }' });
    const env = { GS_HTTP_SERVER_IDLE_TIMEOUT: '1s' };
    const { stdout } = await shop.gs('conf print --app', { cwd: 'src', env });
    expect(stdout.split('\n')).toEqual(
      expect.arrayContaining([
        ...['db.pin=******', 'db.readTimeout=5s', 'db.url=x******', 'orders.limit=10'],
        ...['http.server.addr=:9090', 'http.server.idleTimeout=1s'],
      ]),
    );
    expect((await shop.gs('conf explain db.readTimeout --app')).stdout).toMatch(/its binding +5s/);
  });

  test("no placeholder finds a binding's default, and no code frame shows a secret", async ({
    expect,
  }) => {
    const shop = await generatedShop({
      'conf/app.yaml': 'db: { url: "${db.readTimeout}", pin: 1234 }',
    });
    const { code, stderr } = await shop.gs('conf print --app');
    expect([code, stderr]).toEqual([1, expect.stringContaining('GS2202')]);
    expect(stderr).not.toContain('1234');
  });
});
