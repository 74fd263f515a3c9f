import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { compare, ratio } from '../support/measure.js';
import { writeWork } from '../support/workspace.js';

const PORTS = { gs: 39091, fastify: 39092 };
const PAUSE_MILLISECONDS = 1500;
const POLL_MILLISECONDS = 10;

const FASTIFY_APP = `import Fastify from 'fastify';
const app = Fastify({ logger: true });
app.get('/edit', (): string => 'EDIT');
await app.listen({ host: '127.0.0.1', port: ${PORTS.fastify} });
`;

async function untilAnswers(port, expected) {
  const deadline = performance.now() + 30_000;
  while (performance.now() < deadline) {
    const answer = await fetch(`http://127.0.0.1:${port}/edit`)
      .then((response) => response.text())
      .catch(() => undefined);
    if (answer === expected) return;
    await setTimeout(POLL_MILLISECONDS);
  }
  throw new Error(`port ${port} never answered ${expected}`);
}

/** Gives a function that edits `file`, and returns the milliseconds until the new code answers. */
function editing(file, source, port) {
  let edits = 0;
  fs.writeFileSync(file, source);
  return async () => {
    if (edits === 0) await untilAnswers(port, 'EDIT');
    await setTimeout(PAUSE_MILLISECONDS);
    const text = `edit ${Date.now()} ${++edits}`;
    const start = performance.now();
    fs.writeFileSync(file, source.replace('EDIT', text));
    await untilAnswers(port, text);
    return performance.now() - start;
  };
}

export async function compareRestarts({ folder, bin }) {
  const handler = path.join(folder, 'src/http.ts');
  const withRoute = fs
    .readFileSync(handler, 'utf8')
    .replace('return router', "router.get('/edit', () => 'EDIT');\n  return router");
  const peer = writeWork('loop/fastify', { 'package.json': '{ "type": "module" }' });
  const contenders = {
    'gs run --watch': editing(handler, withRoute, PORTS.gs),
    'tsx watch with Fastify': editing(path.join(peer, 'main.ts'), FASTIFY_APP, PORTS.fastify),
  };
  const tsx = createRequire(bin).resolve('tsx/cli');
  const watchers = [
    [folder, bin, 'run', '--watch', `-Dhttp.server.addr=127.0.0.1:${PORTS.gs}`],
    [peer, tsx, 'watch', 'main.ts'],
  ].map(([cwd, ...args]) => spawn(process.execPath, args, { cwd, stdio: 'ignore' }));
  try {
    const times = await compare('An edit, until the new code answers', 'ms', contenders);
    ratio('times as fast', times['tsx watch with Fastify'] / times['gs run --watch'], {
      atLeast: 2,
    });
  } finally {
    await Promise.all(watchers.map((watcher) => watcher.kill() && once(watcher, 'exit')));
  }
}
