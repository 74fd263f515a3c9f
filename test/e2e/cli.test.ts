import { expect, test } from 'vitest';
import { gs, runNode, startGs } from '../support/cli.js';

test('help lists the commands, and a command has examples', async () => {
  expect((await gs(['--help'])).stdout).toContain('http-gen');
  expect((await gs(['http-gen', '--help'])).stdout).toContain('EXAMPLES');
});

test('an unknown command is wrong usage, with a suggestion', async () => {
  const stderr = expect.stringContaining("did you mean 'http-gen'?");
  expect(await gs(['httpgen'])).toEqual({ code: 2, stdout: '', stderr });
});

test('a closed pipe is no crash', async () => {
  const running = startGs(['--help']);
  running.child.stdout.destroy();
  expect(await running.exited).toMatchObject({ code: 0, stderr: '' });
});

test('the words of other tools lead to ours', async () => {
  expect(await gs(['help', 'conf', 'get'])).toEqual(await gs(['conf', 'get', '--help']));
  expect(await gs(['-v'])).toEqual(await gs(['--version']));
  expect(await gs(['generate'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("did you mean 'gen'?"),
  });
});

test('the demo shows a good call, a refused one and a stream', async () => {
  const { code, stdout } = await runNode(['scripts/demo.js']);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /id: 1, title: 'Frankenstein'[^]*400 [^]*\/year[^]*404 BookNotFound[^]*event: Opticks/,
  );
});
