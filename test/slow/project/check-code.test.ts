import fs from 'node:fs';
import { describe, test } from 'vitest';
import { generatedShop, shopProject } from '../../support/shop-project.js';

const appWith = (code) => `import * as gs from 'gs-toolchain';
const app = gs.createApp();
${code}
export default app;`;

const BARE = { 'gs.json': '{}', 'conf/app.yaml': '', 'conf/app-prod.yaml': '' };

async function findings(shop, flags = '') {
  const { stdout } = await shop.gs(`check --json ${flags}`.trim());
  return JSON.parse(stdout).diagnostics.map(({ code, location, message, hint }) =>
    [code, location && `${location.path}:${location.line}`, message, hint]
      .filter(Boolean)
      .join(' '),
  );
}

describe.concurrent('gs check', () => {
  test('finds the methods that a bean lacks, and no others', async ({ expect }) => {
    const code = `import { EventEmitter } from 'node:events';
      class Db extends EventEmitter { connect() { this.pool.close(); } }
      class Base { open = () => {}; stop() {} }
      class Fields extends Base { constructor() { super(); this.run = () => {}; } }
      class Mixed { constructor() { Object.assign(this, JSON.parse('{}')); } }
      app.provide(Db).init('conect').destroy('close');
      app.object(gs.token('Idle'), { stop() {} }).destroy('stop').asJob().as(gs.HealthCheck);
      app.provide(Fields).init('open').destroy('stop').asRunner();
      app.provide(Mixed).init('anything');
      app.factory(gs.token('Made'), () => ({})).init('unknown');`;
    const found = await findings(shopProject({ ...BARE, 'src/app.ts': appWith(code) }));
    expect(found).toEqual([
      "GS4006 Db (src/app.ts:8) has no method 'conect', which .init() needs did you mean 'connect'?",
      "GS4006 Db (src/app.ts:8) has no method 'close', which .destroy() needs",
      "GS4006 Idle (src/app.ts:9) has no method 'run', which .asJob() needs",
      "GS4006 Idle (src/app.ts:9) has no method 'check', which HealthCheck needs",
    ]);
  });

  test('does not take a word in the text of a class for a method', async ({ expect }) => {
    const code = `class Db {
        late?: () => void;
        constructor() { const self = this; self.aliased = () => {}; }
        #close() {}
        open(start: number) { this.#close(); throw new Error('cannot connect at ' + (start + 1)); }
      }
      app.provide(Db).name('a').init('connect').destroy('close');
      app.provide(Db).name('b').init('start').destroy('late');
      app.provide(Db).name('c').init('aliased');`;
    const found = await findings(shopProject({ ...BARE, 'src/app.ts': appWith(code) }));
    const methods = found.map((line) => /no method '(\w+)'/.exec(line)?.[1]);
    expect(methods).toEqual(['connect', 'close', 'start']);
  });

  test('follows the imports of main without running it', async ({ expect }) => {
    const shop = shopProject({
      ...BARE,
      'src/app.ts': appWith(''),
      'src/main.ts': `import { apq } from './app.js'; import 'node:fs'; throw new Error(apq);
        try { await import('optional'); } catch {}`,
    });
    expect(await findings(shop)).toEqual([expect.stringMatching(/^GS4113 src.main.ts:1 .*"apq"/)]);
    shop.write('src/main.ts', `import './ap.js';\nimport './lazy.js';`);
    shop.write('src/lazy.ts', `export const load = () => import('not-installed');`);
    expect(await findings(shop)).toEqual([
      'GS4113 src/lazy.ts:1 Could not resolve "not-installed"',
      'GS4113 src/main.ts:1 Could not resolve "./ap.js"',
    ]);
  });

  test("warns of an rpc at a probe's path, unless that has moved or a prefix may apply", async ({
    expect,
  }) => {
    const shop = await generatedShop({
      'conf/app.yaml': '',
      'conf/app-prod.yaml': 'http.server.livenessPath: /live',
      'idl/shop.idl': 'type Up { bool up }\nrpc Health() Up { method="GET"; path="/healthz" }',
      'src/app.ts': appWith('app.object(gs.HttpHandler, () => {});'),
      'src/main.ts': `import './app.js';`,
    });
    expect(await findings(shop, '--all-profiles')).toEqual([
      expect.stringMatching(/^GS4007 idl.shop.idl:2 the rpc Health at GET .*profile default\)/),
    ]);
    shop.write('src/main.ts', `export const add = (r) => r.group('/v1', (g) => g.service([]));`);
    expect(await findings(shop)).toEqual([]);
  });

  test('warns of a service that the app leaves out, if it serves another', async ({ expect }) => {
    const service = (name) => `service ${name} { rpc Get() Up { method="GET"; path="/${name}" } }`;
    const shop = await generatedShop({
      'conf/app.yaml': '',
      'idl/shop.idl': ['type Up { bool up }', service('Books'), service('Users')].join('\n'),
      'src/app.ts': appWith(''),
      'src/main.ts': `export { booksRoutes } from './gen/server.js';`,
    });
    const warning = /^GS4117 src.gen.server.ts:\d+ the rpcs of usersRoutes\(\) have no/;
    expect(await findings(shop)).toEqual([expect.stringMatching(warning)]);

    shop.write('src/app.ts', `${appWith('')}\n${shop.read('src/main.ts')}`);
    fs.rmSync(shop.path('src/main.ts'));
    expect(await findings(shop)).toEqual([expect.stringMatching(warning)]);
  });

  test('--types writes nothing, and refuses a tsconfig that leaves the app out', async ({
    expect,
  }) => {
    const compilerOptions = { incremental: true, noResolve: true, noCheck: true, lib: ['es5'] };
    const tsconfig = (file) => JSON.stringify({ compilerOptions, files: [file] });
    const files = {
      'src/app.ts': appWith(''),
      'other.ts': '',
      'tsconfig.json': tsconfig('src/app.ts'),
    };
    const shop = shopProject({ ...BARE, ...files });
    shop.link('typescript');
    const before = [shop.list(), shop.list('src')];
    expect((await shop.gs('check --types')).stdout).toContain('tsc found no type errors');
    expect([shop.list(), shop.list('src')]).toEqual(before);

    shop.write('tsconfig.json', tsconfig('other.ts'));
    expect(await findings(shop, '--types')).toEqual([
      expect.stringMatching(/^GS4115 .*does not include src.app\.ts/),
    ]);
  });

  test('names the packages that telemetry() and --types lack', async ({ expect }) => {
    const code = `import { telemetry } from 'gs-toolchain/otel'; app.use(telemetry());`;
    const shop = shopProject({ ...BARE, 'src/app.ts': appWith(code) });
    shop.link('@opentelemetry/api', '@opentelemetry/resources');
    expect(await findings(shop, '--types')).toEqual([
      expect.stringMatching(/^GS4116 .*: @opentelemetry.instrumentation-undici @\S+sdk-node$/),
      expect.stringMatching(/^GS4115 .*typescript is not installed/),
    ]);
  });
});
