import { describe, expect, test } from 'vitest';
import { generateMocks } from '../../../../src/lib/tools/mockgen/generate.js';
import { mockProject, tsconfig } from '../../../support/mock-project.js';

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
      export abstract class Closed { private a = 1; abstract b(): void }`,
  };

  test.each([
    ['Repo, Data', ['Repo', 'Data']],
    ['!Repo', ['Clock']],
    ['!Repo,Data', ['Clock', 'Data']],
  ])('%s mocks %j', (interfaces, names) => {
    expect(generate(files, { interfaces }).text.match(/(?<=const )\w+(?=MockImpl)/g)).toEqual(
      names,
    );
  });

  test.each([
    ['!Rpeo', /no exported type is called 'Rpeo'\n.*did you mean 'Repo'/],
    ['Closed', /a\.ts:4:\d+: error GS3006: Closed cannot be mocked: its member a is private/],
  ])('%s is an error', (interfaces, message) => {
    expect(() => generate(files, { interfaces })).toThrow(message);
  });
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
