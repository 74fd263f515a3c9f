import { expect, test } from 'vitest';
import { runNode } from '../../support/cli.js';
import { scratch } from '../../support/scratch.js';
import { shopProject } from '../../support/shop-project.js';

test('the bundle reads every format of configuration, with nothing beside it', async () => {
  const shop = shopProject({
    'src/other.ts': 'export class Job {}',
    'src/legacy.cjs': "module.exports = require('node:path').basename(__filename);",
    'src/main.ts': `import { createApp } from 'gs-toolchain';
      import { t, value } from 'gs-toolchain/conf';
      import { createRequire } from 'node:module';
      import file from './legacy.cjs';
      import * as other from './other.js';
      const require = createRequire(import.meta.url);
      class Job {
        constructor(readonly text: string) {}
        run() { console.log('>', this.text, Job.name, other.Job.name, file, typeof require); }
      }
      const app = createApp();
      app.provide(Job, [value('\${a}\${b}\${c}\${d}', t.string())]).asJob();
      await app.run();`,
  });
  expect(await shop.gs('build', { cwd: 'src' })).toMatchObject({ code: 0, stderr: '' });
  expect((await shop.gs('build')).stdout).toMatch(/^(unchanged .*\n){3}$/);

  const { dir } = scratch({
    'main.js': shop.read('dist/main.js'),
    'conf/app.yaml': 'a: 1',
    'conf/app.toml': 'b = 2',
    'conf/app.json': '{ "c": 3 }',
    'conf/app.properties': 'd=4',
  });
  expect(await runNode(['main.js'], { cwd: dir })).toEqual({
    code: 0,
    stdout: expect.stringContaining('> 1234 Job Job main.js function'),
    stderr: '',
  });
});

test('a package that is missing is named, and may be left out', async () => {
  const shop = shopProject({ 'src/main.ts': "const é = 1; await import('sharp');" });
  expect((await shop.gs('build')).stderr).toMatch(
    /main\.ts:1:27: error GS4108: .*"sharp"[^]*build\.external/,
  );
  shop.write('gs.json', '{ "build": { "external": ["sharp"] } }');
  expect((await shop.gs('build')).code).toBe(0);
});

test('a dist/main.js that something else wrote is kept', async () => {
  const shop = shopProject({ 'src/main.ts': '', 'dist/main.js': 'mine' });
  expect([(await shop.gs('build')).code, shop.read('dist/main.js')]).toEqual([1, 'mine']);
});
