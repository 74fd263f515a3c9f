// What users wait for: gs check, gs gen, and a restart under gs run --watch.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { compare, ratio } from '../support/measure.js';
import { currentScaffold, releasedScaffolds } from './projects.js';
import { compareRestarts } from './restart.js';

/** The CPU seconds of a command and of the processes that it waits for. */
function command({ folder, bin }, name, { isCold = false } = {}) {
  return () => {
    if (isCold) {
      fs.rmSync(path.join(folder, 'node_modules/.cache'), { recursive: true, force: true });
    }
    const script = 'TIMEFORMAT="cpu %U %S"; time "$@"';
    const args = ['-c', script, 'bash', process.execPath, bin, name];
    const { status, stderr } = spawnSync('bash', args, { cwd: folder, encoding: 'utf8' });
    assert.equal(status, 0, stderr);
    const [, user, system] = /cpu (\S+) (\S+)/.exec(stderr);
    return Number(user) + Number(system);
  };
}

export default async function benchmark() {
  const { release, current } = releasedScaffolds();
  const newer = currentScaffold();
  const check = await compare('gs check', 'CPU seconds', {
    release: command(release, 'check'),
    cold: command(current, 'check', { isCold: true }),
    'nothing changed': command(current, 'check'),
    "the same on today's scaffold": command(newer, 'check'),
  });
  ratio('cold, times as fast as the release', check.release / check.cold, { atLeast: 1.5 });
  ratio('nothing changed, times as fast', check.release / check['nothing changed'], { atLeast: 4 });

  const gen = await compare('gs gen with nothing changed', 'CPU seconds', {
    release: command(release, 'gen'),
    gs: command(current, 'gen'),
    "the same on today's scaffold": command(newer, 'gen'),
  });
  ratio('times as fast as the release', gen.release / gen.gs, { atLeast: 8 });

  await compareRestarts(newer);
}
