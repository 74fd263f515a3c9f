import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tsc } from '../support/cli.js';
import { corpus, generateInto, idlFixture, STRICTEST } from '../support/generated.js';
import { root, scratch } from '../support/scratch.js';

const fixtures = [
  'wire',
  'awkward',
  'explicit',
  'exchange',
  'data',
  'go-spring',
  'go-spring-older',
].map((name) => ({
  name,
  folder: idlFixture(name),
}));

test('generated code compiles under the strictest flags, for Node and for browsers', async () => {
  const project = scratch({
    'package.json': '{ "type": "module" }',
    'empty/only.idl': 'const int ONE = 1',
    'usage.ts': fs.readFileSync(path.join(root, 'test/fixtures/types/http-gen.ts')),
    'exchange.ts': fs.readFileSync(path.join(root, 'test/fixtures/types/exchange.ts')),
    'data.ts': fs.readFileSync(path.join(root, 'test/fixtures/types/data.ts')),
    'node.json': JSON.stringify({
      compilerOptions: { ...STRICTEST, lib: ['es2022'], types: ['node'] },
    }),
    'browser.json': JSON.stringify({
      compilerOptions: { ...STRICTEST, target: 'es2017', lib: ['es2020', 'dom'], types: [] },
      include: ['gen'],
    }),
  });
  project.link('gs-toolchain', '@types/node', '@standard-schema/spec');
  const empty = { name: 'empty', folder: project.path('empty') };
  for (const { name, folder } of [...fixtures, ...corpus, empty]) {
    await generateInto(project.path(`gen/${name}`), folder);
  }
  for (const name of ['main.ts', 'service.ts']) {
    project.write(`example/${name}`, fs.readFileSync(path.join(root, 'examples/bookshop', name)));
  }
  await generateInto(project.path('example/gen'), path.join(root, 'examples/bookshop/idl'));

  const runs = ['node.json', 'browser.json'].map((config) => tsc(project.dir, ['-p', config]));
  for (const { stdout, code } of await Promise.all(runs)) expect([stdout, code]).toEqual(['', 0]);
});
