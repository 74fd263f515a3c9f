import { describe, expect, test } from 'vitest';
import { generateMocks } from '../../src/lib/tools/mockgen/generate.js';
import { mockProject, tsconfig } from '../support/mock-project.js';

function generate(files, options = {}) {
  const project = mockProject(files);
  return generateMocks({
    inputs: [project.path('src')],
    output: project.path('mocks.ts'),
    ...options,
  });
}

describe('the filter', () => {
  const files = {
    'src/a.ts': `export interface Repo { a(): void }
      export interface Clock { a(): void }
      export interface Data { a: number }
      export class Service { constructor(private readonly repo: Repo) {} a(): void {} }
      export type Mode = 'a' | 'b';`,
  };

  test.each([
    ['Repo, Data', ['Repo', 'Data']],
    ['!Repo', ['Clock']],
    ['Service', ['Service']],
    ['!Repo,Data', ['Clock', 'Data']],
  ])('%s mocks %j', (interfaces, names) => {
    expect(generate(files, { interfaces }).text.match(/(?<=const )\w+(?=MockImpl)/g)).toEqual(
      names,
    );
  });

  test.each([
    ['!Rpeo', /no exported type is called 'Rpeo'\n.*did you mean 'Repo'/],
    ['Mode', /a\.ts:5:\d+: error GS3006: Mode cannot be mocked: it is not an object type/],
  ])('%s is an error', (interfaces, message) => {
    expect(() => generate(files, { interfaces })).toThrow(message);
  });
});

const mocked = (files, options) =>
  generate(files, options).text.match(/(?<=const )\w+(?=MockImpl)/g);

test('ordinary classes are mocked on request, or where there is nothing else', () => {
  const service = { 'src/a.ts': 'export class Service { #a = 1; b(): void {} }' };
  const both = { ...service, 'src/b.ts': 'export interface Repo { a(): void }' };
  expect([mocked(service), mocked(both), mocked(both, { classes: true })]).toEqual([
    ['Service'],
    ['Repo'],
    ['Service', 'Repo'],
  ]);
});

test.each([
  [
    ['mooc/controllers', 'shop/controllers'],
    ['MoocController', 'ShopController'],
  ],
  [
    ['a/back/controllers', 'b/back/controllers'],
    ['AController', 'BController'],
  ],
  [
    ['a/back/controllers', 'b/back/controllers', 'b/front/controllers', 'other'],
    ['ABackController', 'BBackController', 'BFrontController', 'OtherController'],
  ],
  [
    ['api/controllers', 'api/v2/controllers'],
    ['Controller', 'V2Controller'],
  ],
])('types of one name in %j are called %j', (folders, names) => {
  const files = folders.map((folder) => [
    `src/${folder}/Controller.ts`,
    'export interface Controller { run(): void }',
  ]);
  const project = mockProject(Object.fromEntries(files));
  const inputs = files.map(([file]) => project.path(file));
  expect(generateMocks({ inputs }).text.match(/(?<=const )\S+(?=MockImpl)/g)).toEqual(names);
});

test("a barrel's re-exports from other packages are mocked only by name", () => {
  const files = {
    'package.json': '{ "name": "app", "type": "module" }',
    'node_modules/lib/package.json': '{ "name": "lib", "types": "index.d.ts" }',
    'node_modules/lib/index.d.ts': 'export interface Installed { a(): void }',
    'sibling/package.json': '{ "name": "sibling" }',
    'sibling/index.ts': 'export interface Sibling { a(): void }',
    'src/inner/own.ts': 'export interface Own { a(): void }',
    'src/index.ts': `export * from 'lib';
      export * from '../sibling/index.js';
      export * from './inner/own.js';`,
  };
  expect(mocked(files)).toEqual(['Own']);
  expect(mocked(files, { interfaces: 'Installed,Sibling' })).toEqual(['Installed', 'Sibling']);
});

test.each([
  [{ module: 'commonjs' }, '{ "type": "module" }', './src/a'],
  [{ module: 'nodenext' }, '{}', './src/a'],
  [{ module: 'nodenext' }, '{ "type": "module" }', './src/a.js'],
  [{ module: 'preserve' }, '{}', './src/a.js'],
])('under %j and the package.json %s, it imports %s', (compilerOptions, manifest, specifier) => {
  const { text } = generate({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'package.json': manifest,
    'src/a.ts': 'export interface Repo { a(): void }',
  });
  expect(text).toContain(`from '${specifier}';`);
});

describe('a parent is found', () => {
  const child = (from) =>
    `import type { Parent } from '${from}';\nexport interface Child extends Parent {}`;
  const parent = 'export interface Parent { inherited(): void }';
  const bundler = { module: 'preserve', moduleResolution: 'bundler', types: [] };

  test.each([
    ['with no tsconfig', { 'src/a.ts': child('../p'), 'p.ts': parent }],
    [
      'under bundler resolution, beside a type error',
      {
        'tsconfig.json': tsconfig(bundler),
        'src/a.ts': child('../p'),
        'p.ts': `${parent}\nconst n: number = '';`,
      },
    ],
    [
      'through the paths of a referenced project',
      {
        'tsconfig.json':
          '{ "files": [], "references": [{ "path": "./lib" }, { "path": "./tsconfig.app.json" }] }',
        'tsconfig.app.json': tsconfig(
          { ...bundler, paths: { '@lib': ['./lib/p.ts'] } },
          { include: ['src'], references: [{ path: './lib' }] },
        ),
        'lib/tsconfig.json': tsconfig({ composite: true }),
        'lib/p.ts': parent,
        'src/a.ts': child('@lib'),
      },
    ],
    [
      'among the globals',
      {
        'tsconfig.json': tsconfig(),
        'src/a.ts': 'export interface Child extends Parent {}',
        'g.d.ts': 'interface Parent { inherited(): void }',
      },
    ],
  ])('%s', (_, files) => {
    expect(generate(files).text).toContain('mockInherited()');
  });

  test.each([
    'interface A extends X { a(): void }',
    "interface A extends Omit<X, 'b'> { a(): void }",
    'type A = X & { a(): void }',
  ])('or else named, in %s', (declaration) => {
    const files = { 'src/a.ts': `import type { X } from 'missing';\nexport ${declaration}` };
    expect(() => generate(files)).toThrow('its parent X cannot be found');
  });
});

test('a missing input, package or tsconfig is named', () => {
  const files = { 'src/a.ts': '' };
  expect(() => generate({})).toThrow(/no TypeScript file matches .*src/);
  expect(() => generate(files, { from: 'missing' })).toThrow("cannot find the types of 'missing'");
  expect(() => generate(files, { tsconfig: 'missing.json' })).toThrow('cannot use missing.json');
});

test('a promise behind a global alias is async, and a builder with then is not', () => {
  const { text } = generate({
    'tsconfig.json': tsconfig(),
    'g.d.ts': 'type Later<T> = Promise<T>',
    'src/a.ts':
      'export interface Q extends PromiseLike<string> { where(): this; run(): Later<Date> }',
  });
  expect(text).toContain("mockWhere: { key: 'where' }");
  expect(text).toContain("mockRun: { key: 'run', async: true }");
});
