// The installed package among the tools that projects already have.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { runNode } from '../support/cli.js';
import { ENTRY_POINTS } from '../support/entry-points.js';
import { installBeside } from '../support/existing-project.js';
import { sh } from '../support/installed.js';
import { blocksOf } from '../support/manual.js';
import { root, scratch } from '../support/scratch.js';

const LONG = { timeout: 600_000 };
const { peerDependencies } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

/** As `nest new` wrote it before version 11. */
const NEST_OPTIONS = {
  module: 'commonjs',
  moduleResolution: 'node',
  target: 'es2021',
  strict: true,
  esModuleInterop: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
  types: ['node'],
};
const tsconfig = (options = {}) =>
  JSON.stringify({ compilerOptions: { ...NEST_OPTIONS, ...options } });

let installed;

beforeAll(async () => {
  installed = await installBeside({
    ...peerDependencies,
    '@arethetypeswrong/cli': '0.18',
    '@nestjs/common': '11',
    '@nestjs/core': '11',
    '@nestjs/testing': '11',
    '@types/jest': '30',
    '@types/node': '20',
    bcrypt: '6',
    'better-sqlite3': '12',
    jest: '30',
    'node-types-18': 'npm:@types/node@18.11',
    'pino-pretty': '13',
    'reflect-metadata': '0.2',
    rxjs: '7',
    'ts-jest': '29',
    typeorm: '0.3',
    typescript: '5.9',
    'typescript-4.9': 'npm:typescript@4.9',
    'typescript-5.0': 'npm:typescript@5.0',
    'typescript-5.4': 'npm:typescript@5.4',
  });
}, LONG.timeout);

function withFixture(name, files) {
  const project = installed.project(files);
  fs.cpSync(path.join(root, 'test/fixtures', name), project.dir, { recursive: true });
  return project;
}

describe('the types', LONG, () => {
  test('of each entry point resolve under node10, node16 and bundler', async () => {
    const attw = '@arethetypeswrong/cli/dist/index.js';
    const flags = ['--no-definitely-typed', '--profile', 'strict', '--format', 'ascii'];
    const { code, stdout } = await installed.project({}).run(attw, installed.tarball, ...flags);
    expect([code, stdout]).toEqual([0, expect.stringContaining('No problems found')]);
    for (const name of ENTRY_POINTS) expect(stdout).toContain(`"${name}"`);
  });

  test.each(['4.9', '5.0'])('of mocks hold on TypeScript %s', async (version) => {
    const paths = { '@app/*': ['./src/*'] };
    const options = { paths, skipLibCheck: false, types: ['node-types-18'], noEmit: true };
    const project = withFixture('mock', { 'tsconfig.json': tsconfig(options) });
    expect((await project.gs('mock', 'src/**/*.ts', '-o', 'mocks.ts')).code).toBe(0);
    expect(await project.run(`typescript-${version}/bin/tsc`)).toMatchObject({
      stdout: '',
      code: 0,
    });
  });

  test('of the rest, and generated code, hold on TypeScript 5.4', async () => {
    const imports = ENTRY_POINTS.map((name, index) => `export * as entry${index} from '${name}';`);
    const project = withFixture('jest', {
      'tsconfig.json': tsconfig({ noEmit: true }),
      'src/all.ts': `${imports.join('\n')}
        import { constant, createApp, token } from 'gs-toolchain';
        // @ts-expect-error The argument is inferred as a number.
        createApp().factory(token<string>('a'), (n) => n, [constant(1)]);`,
    });
    await project.gs('http-gen', 'idl', '--server', '--client', '-o', 'src/gen');
    await project.gs('mock', 'src', '-o', 'test/mocks.ts');
    expect(await project.run('typescript-5.4/bin/tsc')).toMatchObject({ stdout: '', code: 0 });

    const { stdout } = await project.run('typescript-5.4/bin/tsc', '--skipLibCheck', 'false');
    expect(stdout.split('\n').filter((line) => line.includes('gs-toolchain/dist'))).toEqual([]);
  });

  test('are found by gs wire and gs check under node10', async () => {
    const project = installed.project({
      'tsconfig.json': tsconfig(),
      'src/app.ts': `import { createApp } from 'gs-toolchain';
        class Clock {}
        class Orders { constructor(private readonly clock: Clock) {} }
        const app = createApp();
        app.provide(Clock);
        app.provide(Orders);
        export default app;`,
    });
    expect((await project.gs('wire')).stdout).toContain('Orders gets Clock');
    expect(await project.gs('check')).toMatchObject({ code: 0, stderr: '' });
  });
});

test('Jest with ts-jest loads each entry point, and runs mocks and an app', LONG, async () => {
  const project = withFixture('jest', {
    'package.json': '{ "jest": { "preset": "ts-jest" } }',
    'tsconfig.json': tsconfig(),
    'conf/app.yaml': 'a: 1',
    'conf/app.toml': 'b = 2',
    'test/load.spec.js': `test.each(${JSON.stringify(ENTRY_POINTS)})('%s', (name) => {
      expect(Object.keys(require(name))).not.toEqual([]);
    });`,
  });
  expect((await project.gs('http-gen', 'idl', '--server', '-o', 'src/gen')).code).toBe(0);
  expect((await project.gs('mock', 'src', '-o', 'test/mocks.ts')).code).toBe(0);
  const { code, stderr } = await project.run('jest/bin/jest.js', '--runInBand', '--no-cache');
  const count = ENTRY_POINTS.length + 4;
  expect([code, stderr]).toEqual([0, expect.stringContaining(`${count} passed, ${count} total`)]);
});

test("the manual's test of a NestJS service passes under Jest", LONG, async () => {
  const files = blocksOf('docs/start/existing-projects.md').filter(
    ({ language }) => language === 'ts',
  );
  const project = installed.project({
    // As in a project from `nest new`, Jest looks for tests only in src.
    'package.json': '{ "jest": { "preset": "ts-jest", "rootDir": "src" } }',
    'tsconfig.json': tsconfig({ types: ['node', 'jest'] }),
    ...Object.fromEntries(files.map(({ file, body }) => [file, body])),
  });
  expect((await project.gs('mock', 'src/**/*.ts', '--classes', '-o', 'test/mocks.ts')).code).toBe(
    0,
  );
  const { code, stderr } = await project.run('jest/bin/jest.js', '--runInBand', '--no-cache');
  expect([code, stderr]).toEqual([0, expect.stringContaining('1 passed, 1 total')]);
});

/** Builds, copies dist to where nothing else is in reach, and installs there as the Dockerfile does. */
async function deploy(project) {
  const built = await project.gs('build');
  expect(built.code, built.stderr).toBe(0);
  const image = scratch();
  fs.cpSync(path.join(project.dir, 'dist'), image.path('dist'), { recursive: true });
  await sh('npm install --prefix dist --omit=dev --ignore-scripts', image.dir);
  return { built, image, result: await runNode(['dist/main.js'], { cwd: image.dir }) };
}

describe('real dependencies', LONG, () => {
  test('NestJS and TypeORM get their decorator metadata, in gs run and in the bundle', async () => {
    const project = withFixture('jest', {
      'tsconfig.json': tsconfig(),
      'src/main.ts': `import { Module } from '@nestjs/common';
        import { NestFactory } from '@nestjs/core';
        import { Column, Entity, getMetadataArgsStorage } from 'typeorm';
        import { Directory, Greeter, UserId } from './users';
        @Entity() class Note { @Column() title!: string }
        @Module({ providers: [Directory, Greeter] }) class Root {}
        NestFactory.createApplicationContext(Root, { logger: ['error'] }).then(async (app) => {
          const [column] = getMetadataArgsStorage().filterColumns(Note);
          console.log(await app.get(Greeter).greet(new UserId('ada')), column.options.type === String);
        });`,
    });
    const expected = { code: 0, stdout: 'Hello, Ada true\n', stderr: '' };
    expect(await project.gs('run')).toEqual(expected);
    expect((await deploy(project)).result).toEqual(expected);
  });

  test('native add-ons are installed beside the bundle, and pino-pretty is in it', async () => {
    const project = installed.project({
      'src/main.ts': `import { compareSync, hashSync } from 'bcrypt';
        import Database from 'better-sqlite3';
        import pino from 'pino';
        const log = pino({ transport: { target: 'pino-pretty' } });
        log.info(compareSync('a', hashSync('a', 4)) + ' ' + Database.name);`,
    });
    const { built, image, result } = await deploy(project);
    expect(built.stderr.match(/GS\d+: \S+/g)).toEqual(['GS4122: bcrypt', 'GS4122: better-sqlite3']);
    expect(result).toEqual({
      code: 0,
      stdout: expect.stringMatching(/INFO \(\d+\): true Database\n$/),
      stderr: '',
    });
    expect(image.list('dist/node_modules')).not.toContain('pino');
  });
});
