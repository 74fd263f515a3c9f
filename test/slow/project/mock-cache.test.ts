import fs from 'node:fs';
import { expect, test } from 'vitest';
import { gs } from '../../support/cli.js';
import { checkGenerated } from '../../support/loaded-code.js';
import { scratch } from '../../support/scratch.js';

const CACHE = 'node_modules/.cache/gs';
const OPTIONS = { module: 'nodenext', lib: ['es2022'], types: [] };
const parent = (method) => `export interface Parent { ${method}(): void }`;
const tsconfig = (more) => JSON.stringify({ extends: './base.json', ...more });
const base = (more) => JSON.stringify({ compilerOptions: { ...OPTIONS, ...more } });

/** A project whose mocks are generated, and so are in the cache. */
async function cachedProject(files = {}) {
  const project = scratch({
    'package.json': '{ "type": "module" }',
    'base.json': base(),
    'tsconfig.json': tsconfig(),
    'gs.json': '{ "mock": [{ "paths": ["src"], "output": "mocks.ts" }] }',
    'src/repo.ts': `import type { Parent } from 'parent';
      export interface Repo extends Parent { find(): void }`,
    'node_modules/parent/package.json': '{ "name": "parent" }',
    'node_modules/parent/index.d.ts': parent('first'),
    'node_modules/parent/other.d.ts': parent('other'),
    ...files,
  });
  const gen = (...flags) => gs(['gen', ...flags], { cwd: project.dir });
  expect(await gen()).toMatchObject({ code: 0 });
  return { ...project, gen, entry: `${CACHE}/${project.list(CACHE)[0]}` };
}

test('a run with nothing changed does not load the compiler, and repeats the warnings', async () => {
  const project = await cachedProject({
    'src/odd.ts': `import type { Gone } from 'gone'; export interface Odd extends Gone {}`,
  });
  const run = () => checkGenerated(project.dir, 'ts-morph.js');
  // The first run has added mocks.ts to a folder that it had listed.
  await project.gen();
  const warm = await run();
  expect(warm).toEqual({
    code: 0,
    stderr: expect.stringContaining('GS3007'),
    loadsCompiler: false,
  });
  fs.rmSync(project.path(CACHE), { recursive: true });
  expect(await run()).toEqual({ ...warm, loadsCompiler: true });
});

test.each([
  ['an input', 'src/repo.ts', 'export interface Repo { other(): void }'],
  ['a new input', 'src/more.ts', 'export interface More { other(): void }'],
  ["a package's types", 'node_modules/parent/index.d.ts', parent('other')],
  ["a package's manifest", 'node_modules/parent/package.json', '{ "types": "other.d.ts" }'],
  ['a file that was looked for in vain', 'src/node_modules/parent/index.d.ts', parent('other')],
  [
    'a tsconfig that is extended',
    'base.json',
    base({ paths: { parent: ['./node_modules/parent/other.d.ts'] } }),
  ],
  [
    'a nearer tsconfig',
    'src/tsconfig.json',
    base({ paths: { parent: ['../node_modules/parent/other.d.ts'] } }),
  ],
])('--check fails after a change to %s', async (_what, file, text) => {
  const project = await cachedProject();
  project.write(file, text);
  expect(await project.gen('--check')).toMatchObject({ code: 1 });
  await project.gen();
  expect(project.read('mocks.ts')).toContain('mockOther');
});

test('--check fails after an edit that keeps the size and the time of a file', async () => {
  const project = await cachedProject();
  const file = project.path('node_modules/parent/index.d.ts');
  const { atime, mtime } = fs.statSync(file);
  fs.writeFileSync(file, parent('other'));
  fs.utimesSync(file, atime, mtime);
  expect(await project.gen('--check')).toMatchObject({ code: 1 });
});

test('--check fails when the mocks themselves were edited, even if the cache says the same', async () => {
  const project = await cachedProject();
  const edit = (file) => project.write(file, project.read(file).replaceAll('mockFind', 'mockFine'));
  edit('mocks.ts');
  expect(await project.gen('--check')).toMatchObject({ code: 1 });
  edit(project.entry);
  expect(await project.gen('--check')).toMatchObject({ code: 1 });
});

test('a cache that is cut off, or cannot be written, is ignored', async () => {
  const project = await cachedProject();
  project.write(project.entry, project.read(project.entry).slice(0, 200));
  expect(await project.gen('--check')).toMatchObject({ code: 0, stderr: '' });
  fs.rmSync(project.path(CACHE), { recursive: true });
  project.write(CACHE, 'a file in place of the folder');
  expect(await project.gen('--check')).toMatchObject({ code: 0, stderr: '' });
});

test('runs at the same time share it', async () => {
  const project = await cachedProject();
  fs.rmSync(project.path(CACHE), { recursive: true });
  const runs = await Promise.all([1, 2, 3].map(() => project.gen('--check')));
  expect(runs.map(({ code, stderr }) => [code, stderr])).toEqual(Array(3).fill([0, '']));
  expect(project.list(CACHE)).toHaveLength(1);
  expect(await project.gen('--check')).toMatchObject({ code: 0 });
});
