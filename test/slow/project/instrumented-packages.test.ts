import { describe, test } from 'vitest';
import { said } from '../../support/app-project.js';
import { gs, runNode } from '../../support/cli.js';
import { scratch } from '../../support/scratch.js';

const fakePackage = (name, version) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, version }),
  [`node_modules/${name}/index.js`]: `exports.patches = 0; exports.part = require('./part.js');`,
  [`node_modules/${name}/part.js`]: 'exports.patches = 0;',
});

const MAIN = `import early from 'early';
import { escape } from 'node:querystring';
import 'old';
import 'replaced';
import { InstrumentationBase } from '@opentelemetry/instrumentation';
import { createApp, token } from 'gs-toolchain';
import { telemetry } from 'gs-toolchain/otel';

const count = (exports) => (exports.patches++, exports);
const target = (name, patch, files = []) => ({ name, supportedVersions: ['>=2'], patch, files });
class Counting extends InstrumentationBase {
  init() {
    return [
      target('early', count, [target('early/part.js', count)]),
      target('late', count),
      target('querystring', (exports) => Object.assign(exports, { escape: () => 'patched' })),
      target('old', count),
      target('replaced', (exports) => ({ ...exports })),
    ];
  }
}

async function run() {
  const { default: late } = await import('./late.cjs');
  console.log('> ' + [early.patches, early.part.patches, late.patches, escape('')]);
}
const app = createApp().use(telemetry({ sdk: false, instrumentations: [new Counting('counting', '1', {})] }));
app.object(token('Report'), { run }).asRunner();
await app.run();`;

function project(main) {
  const folder = scratch({
    'package.json': '{ "type": "module" }',
    'src/main.ts': main,
    'src/late.cjs': `module.exports = require('late');`,
    ...fakePackage('early', '2.0.0'),
    ...fakePackage('late', '2.0.0'),
    ...fakePackage('old', '1.0.0'),
    ...fakePackage('replaced', '2.0.0'),
  });
  folder.link('gs-toolchain', '@opentelemetry');
  return { cwd: folder.dir };
}

describe.concurrent('instrumentations', () => {
  test.for(['gs run', 'the bundle'])(
    'under %s, each package is patched once whenever it loads, or a warning says why not',
    async (how, { expect }) => {
      const options = project(MAIN);
      const first = await gs([how === 'gs run' ? 'run' : 'build'], options);
      const result = how === 'gs run' ? first : await runNode(['dist/main.js'], options);
      expect([first.stderr, result.stderr, said(result)]).toEqual(['', '', ['1,1,1,patched']]);
      expect(result.stdout.match(/counting cannot[^"]*/g)).toEqual([
        'counting cannot trace old 1.0.0, as that version is not supported',
        'counting cannot trace replaced 2.0.0, because it must patch the package before the package is imported',
      ]);
    },
  );

  test('a minified ES module that has the word exports still runs', async ({ expect }) => {
    const folder = scratch({
      'src/main.ts': `import { answer } from 'small'; console.log(answer);`,
      'node_modules/small/package.json': '{ "name": "small" }',
      'node_modules/small/index.js': 'var m={exports:42},a=m.exports;export{a as answer};',
    });
    folder.link('@opentelemetry');
    await gs(['build'], { cwd: folder.dir });
    const result = await runNode(['dist/main.js'], { cwd: folder.dir });
    expect(result).toMatchObject({ stderr: '', stdout: '42\n' });
  });

  test('gs build fails if the packages of telemetry() are missing', async ({ expect }) => {
    const folder = scratch({ 'src/main.ts': `export * from 'gs-toolchain/otel';` });
    folder.link('gs-toolchain');
    const { code, stderr } = await gs(['build'], { cwd: folder.dir });
    expect([code, stderr]).toEqual([1, expect.stringContaining('needs packages that are not')]);
  });

  test('gs build warns of one that nothing will show the bundled packages', async ({ expect }) => {
    const main = `import { PgInstrumentation } from '@opentelemetry/instrumentation-pg';
      new PgInstrumentation();`;
    const { code, stderr } = await gs(['build'], project(main));
    expect([code, stderr]).toEqual([0, expect.stringMatching(/GS4109: \S+-pg cannot see/)]);
  });
});
