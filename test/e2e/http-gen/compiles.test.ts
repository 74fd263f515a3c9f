import { createRouter } from 'gs-toolchain/web';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { tsc } from '../../support/cli.js';
import {
  corpus,
  generate,
  generateInto,
  idlFixture,
  listen,
  STRICTEST,
} from '../../support/generated.js';
import { root, scratch } from '../../support/scratch.js';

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

test('runtime.ts holds only the helpers that the project reaches', async () => {
  const project = scratch({ 'a.idl': 'type A { string text }' });
  await generateInto(project.path('gen'), project.dir);
  const declared = project.read('gen/runtime.ts').match(/(?<=^(export )?(function|class) )\w+/gm);
  expect(declared).toEqual(expect.arrayContaining(['readString', 'Reader', 'toIssue']));
  for (const unused of ['readInt', 'readBytes', 'fromBase64', 'isEmail', 'route', 'layOut']) {
    expect(declared).not.toContain(unused);
  }
});

describe('awkward names', async () => {
  const { folder, types, server, client } = await generate(idlFixture('awkward'));

  test.each(['types.ts', 'server.ts', 'client.ts'])('give the committed %s', async (name) => {
    await expect(folder.read(name)).toMatchFileSnapshot(idlFixture(`awkward/generated/${name}`));
  });

  test('keep their wire names', async () => {
    const text = String.raw`{"type":"t","constructor":"c","toString":1,"__proto__":"p","new":"__proto__","a'b\"${'`${c}`'}":"x"}`;
    expect(types.Response.toJson(types.Response.fromJson(text))).toBe(text);
    expect(types.Response.create().constructor).toBeUndefined();
    expect(types.User.create().name).toBe("it's a `${trap}` \\ \u2028");

    const service = {
      new: (request) => request,
      constructor$: () => ({}),
      delete() {},
      then$() {},
    };
    expect(() => server.routes(service, { validators: {} })).toThrow(/toString/);
    const routes = server.routes(service, { validators: { toString: () => true } });
    const api = client.createClient({ baseUrl: await listen(createRouter().service(routes)) });
    expect(types.Response.toJson(await api.new(JSON.parse(text)))).toBe(text);
    expect(await api.constructor$({ field_type: 'valueOf' })).toHaveProperty('box.item.name');
  });
});
