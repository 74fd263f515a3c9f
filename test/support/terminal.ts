import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect } from 'vitest';
import { root } from './scratch.js';
import { findTool } from './tools.js';

/** util-linux's `script` gives a command a real pseudo-terminal. */
export const hasTerminal = process.platform === 'linux' && !!findTool('script');

/** Runs a shell command on a terminal. In it, `"$NODE" "$CLI"` is the built CLI. */
export function onTerminal(command: string, { cwd, env = {} }) {
  const child = spawn('script', ['-qec', `stty cols 120 rows 40; exec ${command}`, '/dev/null'], {
    cwd,
    env: {
      ...process.env,
      SHELL: '/bin/sh',
      NODE: process.execPath,
      CLI: path.join(root, 'bin/gs.js'),
      ...env,
    },
  });
  const terminal = {
    child,
    stdout: '',
    stderr: '',
    exitCode: once(child, 'close').then(([code]) => code),
    shows: (text) => expect.poll(() => stripVTControlCharacters(terminal.stdout)).toContain(text),
    async answer(prompt, keys) {
      await terminal.shows(prompt);
      child.stdin.write(keys);
    },
  };
  child.stdout.setEncoding('utf8').on('data', (text) => (terminal.stdout += text));
  return terminal;
}
