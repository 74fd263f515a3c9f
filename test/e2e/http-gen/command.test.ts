import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { gs, runNode, startGs } from '../../support/cli.js';
import { root, scratch } from '../../support/scratch.js';

const IDL = 'type Book { string title }\nrpc Add(Book) Book { method="POST"; path="/books" }\n';

function project(files = {}) {
  const folder = scratch({ 'book-shop.idl': IDL, ...files });
  return { ...folder, run: (...args) => gs(['http-gen', ...args], { cwd: folder.dir }) };
}

test('by default it writes a server for this folder, named after the first file', async () => {
  const folder = project();
  const { code } = await runNode([path.join(root, 'bin/gs-http-gen.js')], { cwd: folder.dir });
  expect(code).toBe(0);
  expect(folder.list()).toEqual(['book-shop.idl', 'runtime.ts', 'server.ts', 'types.ts']);
  expect(folder.read('server.ts')).toContain('export interface BookShopServer');
  expect(folder.read('types.ts')).toContain('// Presence is implicit');
  expect(folder.read('runtime.ts')).not.toContain('ApiError');
});

test('--check names each stale, missing and orphaned file, and a run mends them', async () => {
  const folder = project();
  await folder.run('-o', 'gen');
  expect((await folder.run('-o', 'gen', '--check')).code).toBe(0);

  const check = await folder.run('-o', 'gen', '--client', '--check');
  expect(check.code).toBe(1);
  expect(check.stderr.match(/\w+\.ts is \w+/g)).toEqual([
    'client.ts is missing',
    'runtime.ts is stale',
    'server.ts is orphaned',
  ]);
  expect(folder.list('gen')).toEqual(['runtime.ts', 'server.ts', 'types.ts']);

  const { files } = JSON.parse((await folder.run('-o', 'gen', '--client', '--json')).stdout);
  expect(files[0]).toEqual({ path: path.join('gen', 'types.ts'), state: 'current' });
  expect(folder.list('gen')).toEqual(['client.ts', 'runtime.ts', 'types.ts']);
});

test('a Go package needs no Go toolchain, and replaces the TypeScript of an earlier run', async () => {
  const folder = project({ 'gen/own.go': 'package shop\n' });
  await folder.run('-o', 'gen');
  const args = ['http-gen', '--server', '--client', '--output', 'gen', '--go_package', 'shop'];
  expect((await gs(args, { cwd: folder.dir, env: { PATH: '' } })).code).toBe(0);
  const shared = ['endpoints.go', 'own.go', 'runtime.go'];
  expect(folder.list('gen')).toEqual(['client.go', ...shared, 'server.go', 'types.go']);
  expect(folder.read('gen/server.go')).toMatch(/^package shop\n[^]*type BookShopServer interface/m);
  expect((await folder.run(...args.slice(1), '--check')).code).toBe(0);

  await folder.run('-o', 'gen', '--language', 'go');
  expect(folder.list('gen')).toEqual([...shared, 'server.go', 'types.go']);
  expect(folder.read('gen/runtime.go')).toContain('\npackage proto\n');
  expect(folder.read('gen/runtime.go')).not.toMatch(/APIError|isEmail|math\/big/);
});

test('a failed generation leaves the earlier output whole', async () => {
  const folder = project();
  await folder.run('-o', 'gen');
  const contents = () => folder.list('gen').map((name) => folder.read(`gen/${name}`));
  const before = contents();
  folder.write('more.idl', 'type More {\n    strng a\n}');

  expect(await folder.run('-o', 'gen')).toEqual({
    code: 1,
    stdout: '',
    stderr: [
      "more.idl:2:5: error GS1101: unknown type 'strng'",
      '  2 |     strng a',
      '    |     ^^^^^',
      "  hint: did you mean 'string'?\n",
    ].join('\n'),
  });
  const report = JSON.parse((await folder.run('-o', 'gen', '--json')).stdout);
  expect(report).toMatchObject({ ok: false, diagnostics: [{ code: 'GS1101' }] });
  expect(contents()).toEqual(before);
});

test("a user's own types.ts is never overwritten", async () => {
  const folder = project({ 'gen/types.ts': 'export {};' });
  const { code, stderr } = await folder.run('-o', 'gen');
  expect([code, stderr]).toEqual([1, expect.stringMatching(/will not overwrite gen.types\.ts/)]);
  expect([folder.list('gen'), folder.read('gen/types.ts')]).toEqual([['types.ts'], 'export {};']);
});

test('files in any order and encoding give the same bytes', async () => {
  const more = '// Né\ntype More { Book book }\n';
  const plain = project({ 'more.idl': more });
  const saved = project({
    'more.idl': Buffer.from(`\ufeff${more.replaceAll('\n', '\r\n')}`, 'utf16le'),
  });
  await Promise.all([plain.run(), saved.run('more.idl', 'book-shop.idl')]);
  expect(saved.read('types.ts')).toBe(plain.read('types.ts'));
});

test('imports end in .ts where the nearest tsconfig allows that', async () => {
  const folder = project({
    'tsconfig.json': '{ "extends": "./base.json", /* a comment */ }',
    'base.json': '{ "compilerOptions": { "allowImportingTsExtensions": true } }',
  });
  await folder.run('-o', 'src/gen');
  expect(folder.read('src/gen/server.ts')).toContain("from './types.ts'");
});

test.each([
  [['missing'], 1, /cannot read missing: no such file/],
  [['empty'], 1, /there is no \.idl file in/],
  [['-o', 'book-shop.idl'], 1, /part of the path is a file, not a folder/],
  [['--clinet'], 2, /did you mean '--client'\?/],
  [['--check', '--watch'], 2, /cannot also be provided/],
  [['--package', 'book-shop'], 1, /GS1501: 'book-shop' is not a valid Go package name/],
  [['--language', 'cobol'], 2, /one of: typescript/],
])('%j exits %i', async (args, code, message) => {
  const result = await project({ 'empty/a.txt': '' }).run(...args);
  expect(result).toEqual({ code, stdout: '', stderr: expect.stringMatching(message) });
});

test('--watch outlives a folder that is removed and made again', async () => {
  const folder = project({ 'idl/a.idl': IDL });
  const watcher = startGs(['http-gen', 'idl', '--watch'], { cwd: folder.dir });
  try {
    await expect.poll(() => watcher.stderr).toContain('Watching');
    fs.rmSync(folder.path('idl'), { recursive: true });
    for (const name of ['First', 'Second']) {
      folder.write('idl/a.idl', `type ${name} {}`);
      await expect.poll(() => folder.read('types.ts')).toContain(`read${name}`);
    }
  } finally {
    watcher.child.kill('SIGINT');
  }
});

test('--watch follows edits and new files, and survives errors', async () => {
  const folder = project();
  const watcher = startGs(['http-gen', '--watch'], { cwd: folder.dir });
  try {
    await expect.poll(() => watcher.stderr).toContain('Watching');
    folder.write('more.idl', 'type More {');
    await expect.poll(() => watcher.stderr).toContain('GS1002');
    folder.write('more.idl', 'type More {}');
    await expect.poll(() => folder.read('types.ts')).toContain('readMore');
    fs.rmSync(folder.path('more.idl'));
    await expect.poll(() => folder.read('types.ts')).not.toContain('readMore');
  } finally {
    watcher.child.kill('SIGINT');
  }
  expect((await watcher.exited).code).toBe(0);
});
