import { expect, test } from 'vitest';
import { tsc } from '../support/cli.js';
import { mockProject, tsconfig } from '../support/mock-project.js';

test.each([
  ['typescript', 'Program'],
  ['ts-morph', 'FileSystemHost'],
  ['yaml', 'ScalarTag'],
  ['pino', 'BaseLogger'],
  ['node:stream', 'TransformOptions'],
  ['zod', 'ZodString'],
])('the mocks of all that %s exports compile', async (name, example) => {
  const project = mockProject({ 'tsconfig.json': tsconfig() });
  if (!name.startsWith('node:')) project.link(name);
  const { code, stderr } = await project.mock('--from', name, '-o', 'mocks.ts');
  expect([code, stderr]).toEqual([0, '']);
  expect(project.read('mocks.ts')).toContain(`export const ${example}MockImpl`);
  expect(await tsc(project.dir)).toMatchObject({ stdout: '', code: 0 });
});

test('a package that can only be imported, not required, is found under nodenext', async () => {
  const project = mockProject({
    'tsconfig.json': tsconfig({ module: 'nodenext', moduleResolution: 'nodenext', types: [] }),
    'node_modules/queue/package.json':
      '{ "name": "queue", "type": "module", "exports": { "import": "./index.js" } }',
    'node_modules/queue/index.d.ts': 'export interface Queue { push(): void }',
    'src/jobs.ts': `import type { Queue } from 'queue';
      export interface Jobs<Q extends Queue> extends Queue { next(): Q }`,
  });
  for (const input of [['src'], ['--from', 'queue']]) {
    const { stdout, stderr } = await project.mock(...input);
    expect(stderr).toBe('');
    expect(stdout).toContain('mockPush');
    expect(stdout).toContain("from 'queue';");
  }
});
