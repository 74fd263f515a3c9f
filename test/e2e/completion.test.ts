import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { gs } from '../support/cli.js';
import { root, scratch } from '../support/scratch.js';
import { hasTerminal, onTerminal } from '../support/terminal.js';
import { findTool } from '../support/tools.js';

test.each([
  ['conf ', 'check diff explain get merge print schema'],
  ['init --no', '--no-git --no-install'],
  ['conf print --help --format ', 'env json properties toml yaml'],
  ['conf print --file ', ''],
])('"gs %s" can go on with "%s"', async (line, expected) => {
  const { stdout } = await gs(['completion', 'bash', '--', ...line.split(' ')]);
  expect(stdout.trim().replaceAll('\n', ' ')).toBe(expected);
});

describe.each([
  ['bash', '--norc', 'eval "$(gs completion bash)"'],
  ['zsh', '-f', 'eval "$(gs completion zsh)"'],
  ['fish', '--no-config', 'gs completion fish | source'],
])('%s', (shell, flag, setup) => {
  test.skipIf(!hasTerminal || !findTool(shell))(
    'completes a command, a flag and a file',
    async () => {
      const folder = scratch({ 'settings.yaml': 'key: completed' });
      fs.symlinkSync(path.join(root, 'bin/gs.js'), folder.path('gs'));
      const env = {
        PATH: folder.dir + path.delimiter + process.env.PATH,
        HOME: folder.dir,
        TERM: 'xterm',
      };
      const terminal = onTerminal(`${shell} ${flag}`, { cwd: folder.dir, env });
      terminal.child.stdin.write(`${setup}; echo rea''dy\r`);
      await terminal.answer('ready', 'gs con\tpr\t--fi\tsett\t\r');
      await terminal.answer('key=completed', 'exit\r');
      expect(await terminal.exitCode).toBe(0);
    },
  );
});
