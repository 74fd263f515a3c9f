import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { runNode } from '../../support/cli.js';
import { scratch } from '../../support/scratch.js';

const PROGRAM = `
  import { createRouter } from 'gs-toolchain/web';
  import { once } from 'node:events';
  import { createServer, request } from 'node:http';

  const router = createRouter({ templates: { dir: 'views' } })
    .post('/body', async (ctx) => ({ body: await ctx.body() }))
    .get('/page', (ctx) => ctx.template('page'))
    .get('/file', (ctx) => ctx.attachment('views/page.eta'))
    .websocket('/live', (socket) => socket.close());
  const server = createServer(router);
  router.attach(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');

  async function step(name, path, headers, body) {
    const options = { host: '127.0.0.1', port: server.address().port, path, headers, agent: false };
    const sent = request({ ...options, method: body ? 'POST' : 'GET' }).end(body);
    const [response] = await once(sent, name === 'socket' ? 'upgrade' : 'response');
    response.socket.destroy();
    writeSync(1, name + ' ' + response.statusCode + '\\n');
  }
  const { writeSync } = await import('node:fs');
  await step('json', '/body', {}, '{}');
  await step('form', '/body', { 'content-type': 'application/x-www-form-urlencoded' }, 'a=1');
  await step('xml', '/body', { 'content-type': 'text/xml' }, '<a/>');
  await step('multipart', '/body', { 'content-type': 'multipart/form-data; boundary=b' },
    '--b\\r\\nContent-Disposition: form-data; name="a"\\r\\n\\r\\n1\\r\\n--b--');
  await step('template', '/page');
  await step('file', '/file');
  await step('socket', '/live', { connection: 'upgrade', upgrade: 'websocket',
    'sec-websocket-version': 13, 'sec-websocket-key': 'A'.repeat(22) + '==' });
  server.close();`;

/** Prints the name of each package that the built files import, as they import it. */
const SPY = `
  const { writeSync } = require('node:fs');
  const { isBuiltin, prototype } = require('node:module');
  const original = prototype.require;
  prototype.require = function (name) {
    const isOurs = /dist.[\\w-]+\\.cjs$/.test(this.filename) && !this.filename.includes('node_modules');
    if (isOurs && !isBuiltin(name) && !name.startsWith('.')) writeSync(1, name + '\\n');
    return original.call(this, name);
  };`;

const STEPS = [
  ['cookie', 'json 200'],
  ['form 200'],
  ['xml 200'],
  ['multipart 200'],
  ['eta', 'template 200'],
  ['content-disposition', '@fastify/send', 'file 200'],
  ['ws', 'socket 101'],
];

const project = scratch({
  'main.mjs': PROGRAM,
  'spy.cjs': SPY,
  'views/page.eta': 'page',
});
project.link('gs-toolchain');

test('each library is loaded by the first request that needs it', async () => {
  const args = ['--require', './spy.cjs', 'main.mjs'];
  const { stdout, stderr } = await runNode(args, { cwd: project.dir });
  expect([stdout.trim().split('\n'), stderr]).toEqual([STEPS.flat(), '']);
});

test('a service that is bundled into one file has all of them', async () => {
  const deployed = scratch({ 'views/page.eta': 'page' });
  await build({
    entryPoints: [project.path('main.mjs')],
    outfile: deployed.path('main.mjs'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    banner: { js: `const require = (await import('node:module')).createRequire(import.meta.url);` },
  });
  const { stdout, stderr } = await runNode(['main.mjs'], { cwd: deployed.dir });
  expect([stdout.trim().split('\n'), stderr]).toEqual([STEPS.map((step) => step.at(-1)), '']);
});
