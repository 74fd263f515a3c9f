import fs from 'node:fs';
import { expect, test } from 'vitest';
import { gs, runNode } from '../../support/cli.js';
import { scratch } from '../../support/scratch.js';
import { decoratorProject, METADATA, workerProject } from '../../support/script-projects.js';

/** Builds, and runs a copy of dist with nothing else in reach. */
async function runBundle(project) {
  expect(await gs(['build'], { cwd: project.dir })).toMatchObject({ code: 0, stderr: '' });
  const deployed = scratch();
  fs.cpSync(project.path('dist'), deployed.path('dist'), { recursive: true });
  return runNode(['dist/main.js'], { cwd: deployed.dir });
}

async function printsBothWays(project, stdout) {
  expect(await gs(['run'], { cwd: project.dir })).toEqual({ code: 0, stdout, stderr: '' });
  expect(await runBundle(project)).toEqual({ code: 0, stdout, stderr: '' });
}

test.each([
  [
    'module',
    [
      "new URL('./jobs/worker.ts', import.meta.url)",
      "new URL('./jobs/worker.js', import.meta.url)",
      "path.join(import.meta.dirname, 'jobs', 'worker.ts')",
      "'./src/jobs/worker.ts'",
    ],
  ],
  [
    'commonjs',
    [
      "path.resolve(__dirname, 'jobs/worker.ts')",
      '`${__dirname}/jobs/worker.ts`',
      "require.resolve('./jobs/worker')",
    ],
  ],
])('a TypeScript worker runs in a project of the type %s', async (type, expressions) => {
  await printsBothWays(scratch(workerProject(type, expressions)), '4\n'.repeat(expressions.length));
});

test('a worker that cannot be bundled is named, and a stale one is removed', async () => {
  const project = scratch(workerProject('module', ["'./src/jobs/worker.ts'"]));
  const build = async (expression) => {
    project.write('src/main.ts', workerProject('module', [expression])['src/main.ts']);
    return gs(['build'], { cwd: project.dir });
  };
  expect((await build("'./src/jobs/worker.ts'")).stdout).toMatch(/created .*jobs_worker\.js/);
  expect(await build('`./${process.argv[2]}.ts`')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/main\.ts:3:\d+: error GS4120[^]*import\.meta\.url/),
  });
  expect(await build('process.argv[2]')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/removed .*jobs_worker\.js/),
    stderr: expect.stringContaining('warning GS4121'),
  });
});

test('a forked script is bundled, with no extension or from the current folder', async () => {
  const project = scratch({
    'package.json': '{}',
    'src/first.ts': "console.log('first' as string);",
    'src/second.ts': "console.log('second' as string);",
    'src/main.ts': `import { fork } from 'node:child_process';
      import { join } from 'node:path';
      fork(join(__dirname, 'first')).on('exit', () => fork('./src/second.ts'));`,
  });
  await printsBothWays(project, 'first\nsecond\n');
});

test('require.main === module holds only in the script that is started', async () => {
  const project = scratch({
    'package.json': '{}',
    'src/seed.ts': `export const name = 'seed';
      if (require.main === module) console.log('seeding');
      if (module !== require.main) console.log('imported');`,
    'src/main.ts': `import { name } from './seed';
      export const start = () => console.log(name, 'require.main === module');
      if (require.main === module) start();`,
  });
  await printsBothWays(project, 'imported\nseed require.main === module\n');
});

test.each(['module', 'commonjs'])('emitDecoratorMetadata holds for the type %s', async (type) => {
  await printsBothWays(scratch(decoratorProject(type)), METADATA);
});

test("pino's transports are bundled", async () => {
  const project = scratch({
    'package.json': '{ "type": "module" }',
    'src/shout.js': `import { Transform } from 'node:stream';
      export default () => new Transform({
        transform: (line, _, done) => done(null, JSON.parse(line).msg.toUpperCase() + '\\n'),
      });`,
    'src/main.ts': `import pino from 'pino';
      const pipeline = [{ target: './shout.js' }, { target: 'pino/file' }];
      pino({ transport: { pipeline } }).info('hi');`,
  });
  project.link('pino');
  expect(await runBundle(project)).toEqual({ code: 0, stdout: 'HI\n', stderr: '' });

  project.write(
    'src/main.ts',
    "import pino from 'pino'; pino.transport({ target: process.env.T });",
  );
  const { stderr } = await gs(['build'], { cwd: project.dir });
  expect(stderr).toMatch(/main\.ts:1:\d+: warning GS4121[^]*build\.external/);
});

test('dist/package.json lists what is left out, at the installed versions', async () => {
  const installed = (name, manifest, code = '') => ({
    [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: '1.2.3', ...manifest }),
    [`node_modules/${name}/index.js`]: code,
  });
  const project = scratch({
    'package.json': '{ "dependencies": { "forked": "github:a/b", "local": "file:../local" } }',
    'gs.json': '{ "build": { "external": ["forked", "local", "@by-name/*", "unused"] } }',
    ...installed('addon', { dependencies: { bindings: '1' } }, 'Object.assign(exports, { a: 1 })'),
    ...installed('bindings', {}),
    ...installed('forked', {}),
    ...installed('local', {}),
    ...installed('@by-name/a', {}),
    ...installed('fonts', {}, "exports.folder = __dirname + '/fonts'"),
    ...installed(
      'framework',
      { peerDependenciesMeta: { absent: { optional: true } } },
      "exports.load = () => require('absent')",
    ),
    'src/main.ts': `import { a } from 'addon';
      import 'forked'; import '@by-name/a'; import 'fonts'; import 'framework';
      console.log(String(a));`,
  });
  const { code, stderr } = await gs(['build'], { cwd: project.dir });
  expect([code, stderr.match(/GS\d+: \w+ \w+ \w+/g)]).toEqual([
    0,
    ['GS4122: addon has native', 'GS4122: local is a', 'GS4121: any file that'],
  ]);
  const { dependencies, overrides } = JSON.parse(project.read('dist/package.json'));
  expect({ dependencies, overrides }).toEqual({
    dependencies: { '@by-name/a': '1.2.3', addon: '1.2.3', forked: 'github:a/b' },
    overrides: { bindings: '1.2.3' },
  });
  expect((await runNode(['dist/main.js'], { cwd: project.dir })).stdout).toBe('1\n');
});
