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
