import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runNode, startGs, tsc } from '../../support/cli.js';
import { mockProject, tsconfig } from '../../support/mock-project.js';
import { root } from '../../support/scratch.js';

const REPO = 'export interface Repo { find(id: number): string }';

test('every shape compiles, is assignable, and runs under vitest and node --test', async () => {
  const runs = (runner) => `import { test } from '${runner}';
    import { useEveryShape } from './out/usage.js';
    test('shapes', useEveryShape);`;
  const project = mockProject({
    'tsconfig.json': tsconfig({
      paths: { '@app/*': ['./src/*'] },
      noEmit: false,
      outDir: 'out',
      rootDir: '.',
    }),
    'by-node.js': runs('node:test'),
    'by-vitest.test.js': runs('vitest'),
  });
  project.link('vitest');
  fs.cpSync(path.join(root, 'test/fixtures/mock'), project.dir, { recursive: true });

  const { code, stderr } = await project.mock('src/**/*.ts', '-o', 'mocks.ts');
  expect([code, stderr]).toEqual([0, '']);
  expect(project.read('mocks.ts')).not.toMatch(/\bany\b|@ts-|ModeMockImpl|EntityMockImpl/);
  expect(await tsc(project.dir)).toMatchObject({ stdout: '', code: 0 });

  const options = { cwd: project.dir, env: { NO_COLOR: '1' } };
  const [node, vitest] = await Promise.all([
    runNode(['--test', '--test-reporter=tap', 'by-node.js'], options),
    runNode([path.join(root, 'node_modules/vitest/vitest.mjs'), 'run'], options),
  ]);
  expect([node.code, node.stdout]).toEqual([0, expect.stringContaining('# pass 1')]);
  expect([vitest.code, vitest.stdout]).toEqual([0, expect.stringMatching(/Tests +1 passed/)]);
});

test('it never reads its own output, and --check sees a changed or removed interface', async () => {
  const project = mockProject({
    'a.ts': `${REPO}\nexport interface B { b(): void }`,
    'a.test.ts': 'export interface T { t(): void }',
  });
  await project.mock('-o', 'mocks.ts');
  const first = project.read('mocks.ts');
  const printed = await runNode([path.join(root, 'bin/gs-mock.js')], { cwd: project.dir });
  expect([printed.stdout, first.match(/(?<=const )\w+/g)]).toEqual([
    first,
    ['RepoMockImpl', 'BMockImpl'],
  ]);
  expect((await project.mock('-o', 'mocks.ts', '--check')).code).toBe(0);

  for (const text of [REPO, `${REPO}\nexport interface B { c(): void }`]) {
    project.write('a.ts', text);
    expect(await project.mock('-o', 'mocks.ts', '--check')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('stale'),
    });
  }

  project.write('a.ts', '\nexport interface Repo { find(: string }');
  const stderr = expect.stringMatching(/^a\.ts:2:30: error GS3004/);
  expect(await project.mock('-o', 'mocks.ts')).toMatchObject({ code: 1, stderr });
  expect(project.read('mocks.ts')).toBe(first);
});

test('--watch follows a parent in another folder, and survives errors', async () => {
  const project = mockProject({
    'src/a.ts': "import type { Repo } from '../lib/repo.js';\nexport interface A extends Repo {}",
    'lib/repo.ts': REPO,
  });
  const watcher = startGs(['mock', 'src', '-o', 'src/mocks.ts', '--watch'], { cwd: project.dir });
  try {
    await expect.poll(() => watcher.stderr).toContain('Watching');
    project.write('src/b.ts', 'export interface {');
    await expect.poll(() => watcher.stderr).toContain('GS3004');
    project.write('src/b.ts', 'export interface B { b(): void }');
    await expect.poll(() => project.read('src/mocks.ts')).toContain('BMockImpl');
    project.write('lib/repo.ts', REPO.replace('find', 'load'));
    await expect.poll(() => project.read('src/mocks.ts')).toContain('mockLoad');
  } finally {
    watcher.child.kill('SIGINT');
  }
  expect((await watcher.exited).code).toBe(0);
});

test('mockableModule works inside vi.mock, for the code that imports the module', async () => {
  const project = mockProject({
    'rates.js': 'export const rate = () => 1;',
    'price.js': `import { rate } from './rates.js';
      export const price = (amount) => amount * rate();`,
    'price.test.js': `import { expect, test, vi } from 'vitest';
      import { MockManager, mockableModule, mockFunction, withManager } from 'gs-toolchain/mock';
      import { price } from './price.js';
      import { rate } from './rates.js';
      vi.mock('./rates.js', async (importOriginal) => mockableModule(await importOriginal()));
      test('price', () => {
        const r = new MockManager();
        mockFunction(r, rate).returnValue(3);
        expect([withManager(r, () => price(2)), price(2)]).toEqual([6, 2]);
      });`,
  });
  project.link('vitest');
  const { code, stdout, stderr } = await runNode(
    [path.join(root, 'node_modules/vitest/vitest.mjs'), 'run'],
    { cwd: project.dir, env: { NO_COLOR: '1' } },
  );
  expect([code, stdout], stderr).toEqual([0, expect.stringMatching(/Tests +1 passed/)]);
});

test('--tsconfig names the settings that resolve imports', async () => {
  const project = mockProject({
    'tsconfig.other.json': tsconfig({ paths: { '@base': ['./lib/base.ts'] } }),
    'lib/base.ts': REPO,
    'users.ts': `import type { Repo } from '@base';
      export interface Users extends Repo { count(): number }`,
  });
  expect((await project.mock('users.ts')).stdout).not.toContain('mockFind');
  const { code, stdout } = await project.mock('users.ts', '--tsconfig', 'tsconfig.other.json');
  expect([code, stdout]).toEqual([0, expect.stringContaining('mockFind')]);
});
