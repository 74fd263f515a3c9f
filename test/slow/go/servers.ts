// The same services, in TypeScript and in Go.
import { HttpError } from 'gs-toolchain/web';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { generate, idlFixture, listen } from '../../support/generated.js';
import { goModule, runGo } from '../../support/go.js';
import { root } from '../../support/scratch.js';
import { wireRouter } from '../../support/wire-service.js';

export const edges = await generate(idlFixture('edges'));
const explicit = await generate(idlFixture('explicit'));

const echo = (request) => request;

const EDGES = {
  left: ({ a }) => `left ${a}`,
  right: ({ b }) => `right ${b}`,
  deep: ({ rest }) => `deep ${rest}`,
  accent: ({ a }) => a,
  slash: () => 'slash',
  peek() {},
  fixed: () => 'fixed',
  ...{ check: echo, grade: echo, draw: echo, carry: echo, pick: echo },
  act({ act, from }, context) {
    context.setCookie('a', 'x y', { httpOnly: true });
    if (act === 'create') {
      context.status(201);
      context.setHeader('location', `/${context.header('x-NAME')}`);
    }
    if (act === 'empty') context.status(204);
    if (act === 'fail') throw new HttpError(422, 'not so');
    if (act === 'extend') {
      throw new HttpError(429, undefined, { type: '/slow', extensions: { code: 7, status: 200 } });
    }
    if (act === 'error' || act === 'crash') throw new Error('secret');
    if (act === 'inject') context.setHeader('location', 'a\r\nb: c');
    return act === 'nothing' ? undefined : { n: from };
  },
  async *counts({ act, from }, context) {
    if (act === 'none') return;
    if (act === 'refuse') throw new HttpError(403, 'not you');
    context.setHeader('Location', '/first');
    yield { n: from };
    yield { n: from + 1n };
    if (act === 'fail') throw new HttpError(409, 'too late');
    if (act === 'crash') throw new Error('secret');
    if (act === 'nothing') yield undefined;
  },
};

/** One router has every service. */
export function serveTypeScript() {
  const validators = { offAxis: (point) => point.x !== 0 };
  const { router } = wireRouter();
  router.service(edges.server.routes(EDGES, { validators }));
  router.service(explicit.server.routes({ follow: (data) => [{ code: 0, data }] }));
  return listen(router);
}

/** The Go fixtures, with their generated packages. */
export async function fixtureModule() {
  const module = goModule(path.join(root, 'test/fixtures/go'));
  const folders = ['wire', 'edges', 'explicit', 'exchange', 'data', 'awkward/go/services'];
  for (const folder of folders) await module.generate(path.basename(folder), [idlFixture(folder)]);
  return module;
}

/** `urls.mux` has three packages on an http.ServeMux. The others have one each. */
export async function serveGo(module) {
  const program = module.path('serve.exe');
  const built = await runGo(module.dir, ['build', '-o', program, './serve']);
  if (built.failed) throw new Error(built.all);
  const child = spawn(program, { stdio: ['pipe', 'pipe', 'ignore'] });
  const [line] = await once(createInterface(child.stdout), 'line');
  async function stop() {
    child.stdin.end();
    await once(child, 'exit');
  }
  return { urls: JSON.parse(line), stop };
}
