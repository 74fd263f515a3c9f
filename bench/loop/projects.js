import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { runNode } from '../support/measure.js';
import { benchFolder, workFolder } from '../support/workspace.js';

const RELEASE = 'f7481c4';
const repository = path.dirname(benchFolder);

/** A built checkout of the release: the one that `BENCH_RELEASE` names, or else a new one. */
function builtRelease() {
  if (process.env.BENCH_RELEASE) return path.resolve(process.env.BENCH_RELEASE);
  const folder = path.join(workFolder, 'release');
  execFileSync('git', ['clone', '--quiet', '--no-checkout', repository, folder]);
  execFileSync('git', ['checkout', '--quiet', RELEASE], { cwd: folder });
  runNode([process.env.npm_execpath, 'ci'], { cwd: folder });
  return folder;
}

/** The project that `scaffolder` writes, with `toolchain` installed in it. */
function scaffold(name, scaffolder, toolchain) {
  const folder = path.join(workFolder, 'loop', name);
  const flags = ['--name', 'notes', '--yes', '--no-install', '--no-git'];
  // Only the repository's own top would get the scaffold's workflow, so this folder becomes one.
  fs.mkdirSync(folder, { recursive: true });
  execFileSync('git', ['init', '--quiet'], { cwd: folder });
  runNode([path.join(scaffolder, 'bin/gs.js'), 'init', folder, ...flags]);
  fs.mkdirSync(path.join(folder, 'node_modules/@types'), { recursive: true });
  fs.symlinkSync(toolchain, path.join(folder, 'node_modules/gs-toolchain'));
  const types = 'node_modules/@types/node';
  fs.symlinkSync(path.join(repository, types), path.join(folder, types));
  const bin = path.join(toolchain, 'bin/gs.js');
  runNode([bin, 'gen'], { cwd: folder });
  return { folder, bin };
}

/** The release cannot read today's scaffold, so both versions get the release's. */
export function releasedScaffolds() {
  const release = builtRelease();
  return {
    release: scaffold('release', release, release),
    current: scaffold('current', release, repository),
  };
}

export function currentScaffold() {
  return scaffold('newer', repository, repository);
}
