import { spawnSync } from 'node:child_process';
import { root } from './paths.js';

/** Runs Node in the project's root, and ends this script too if that fails. */
export function runNode(args) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
