import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runNode } from '../support/cli.js';
import { root, scratch } from '../support/scratch.js';
import { ENTRY_POINTS } from '../support/entry-points.js';

const COMPARE = `async function main() {
  for (const name of ${JSON.stringify(ENTRY_POINTS)}) {
    const required = require(name);
    const imported = await import(name);
    const keys = Object.keys(required);
    console.log(name, keys.length > 0 && keys.every((key) => required[key] === imported[key]));
  }
}
main();`;

test.each([
  ['node', ['main.js']],
  ['tsx', [path.join(root, 'node_modules/tsx/dist/cli.mjs'), 'main.ts']],
  ['gs run', [path.join(root, 'bin/gs.js'), 'run', 'main.ts']],
])('under %s, require and import give the same copy of each entry point', async (_, args) => {
  const project = scratch({ 'package.json': '{}', 'main.js': COMPARE, 'main.ts': COMPARE });
  project.link('gs-toolchain');
  const stdout = ENTRY_POINTS.map((name) => `${name} true\n`).join('');
  expect(await runNode(args, { cwd: project.dir })).toEqual({ code: 0, stdout, stderr: '' });
});

test('the library requires no package that is only an ES module, which Jest could not load', async () => {
  const dist = path.join(root, 'dist');
  const required = fs
    .readdirSync(dist)
    .filter((name) => name.endsWith('.cjs'))
    .map((name) => fs.readFileSync(path.join(dist, name), 'utf8'))
    .flatMap((code) => code.match(/(?<=\brequire\(")[^."][^"]*/g) ?? []);
  const packages = [...new Set(required)].filter((name) => !isBuiltin(name));
  expect(packages).toContain('pino');

  const script = `for (const name of ${JSON.stringify(packages)}) require(name)`;
  const result = await runNode(['--no-experimental-require-module', '--eval', script]);
  expect(result).toMatchObject({ code: 0, stderr: '' });
});
