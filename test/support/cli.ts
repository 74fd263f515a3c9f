import { spawn } from 'node:child_process';
import path from 'node:path';
import { root } from './scratch.js';

interface RunOptions {
  cwd?: string;
  /** Another Node than this one. */
  execPath?: string;
  /** Added to this process's environment. */
  env?: Record<string, string | undefined>;
}

/** Starts Node. `stdout` and `stderr` grow as it writes; `exited` settles when it has ended. */
export function startNode(
  args: string[],
  { cwd = root, env, execPath = process.execPath }: RunOptions = {},
) {
  const child = spawn(execPath, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const running = {
    child,
    stdout: '',
    stderr: '',
    exited: new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) => {
      child.on('close', (code) =>
        resolve({ code, stdout: running.stdout, stderr: running.stderr }),
      );
    }),
  };
  child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text));
  return running;
}

export function runNode(args: string[], options?: RunOptions) {
  return startNode(args, options).exited;
}

/** Starts the built CLI. */
export function startGs(args: string[], options?: RunOptions) {
  return startNode([path.join(root, 'bin/gs.js'), ...args], options);
}

/** Runs the built CLI to its end. */
export function gs(args: string[], options?: RunOptions) {
  return startGs(args, options).exited;
}

/** Runs the TypeScript compiler on the project in `cwd`. */
export function tsc(cwd: string, args: string[] = []) {
  return runNode([path.join(root, 'node_modules/typescript/bin/tsc'), ...args], { cwd });
}
