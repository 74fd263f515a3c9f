import { createServer } from 'node:http';
import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { appProject, said, started } from '../support/app-project.js';
import { runNode, startNode } from '../support/cli.js';
import { listen } from '../support/generated.js';

const launch = (beans, ...args) => startNode(['main.js', ...args], { cwd: appProject(beans).dir });
const DB = `bean('a db').init(() => say('open')).destroy(() => say('close'));`;

test('SIGTERM lets a request finish, waits for no stream or idle connection, and then destroys', async () => {
  const running = launch(`${DB}
    app.object(gs.HttpHandler, async (req, res) => {
      if (req.url === '/stream') return res.writeHead(200, { 'content-type': 'text/event-stream' }).write(':\\n\\n');
      say('request');
      res.end(await sleep(300, 'done'));
      say('response');
    });`);
  const url = await started(running);
  const silent = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
  await once(silent, 'connect');
  const stream = (await fetch(`${url}/stream`)).text().catch(() => 'cut');
  await (await fetch(`${url}/healthz`)).text();
  const slow = fetch(`${url}/slow`);
  await expect.poll(() => said(running), { interval: 5 }).toContain('request');
  running.child.kill('SIGTERM');

  expect([(await slow).status, await (await slow).text(), await stream]).toEqual([
    200,
    'done',
    'cut',
  ]);
  // Had anything held the stop up, the timeout would have made it fail.
  expect(await running.exited).toMatchObject({ code: 0, stderr: '' });
  expect(said(running)).toEqual(['open', 'request', 'response', 'close']);
});

test.each([
  [
    'a destroy hook that throws',
    `for (const n of [1, 2, 3]) bean('b' + n).destroy(() => { say(n); if (n === 2) throw new Error('stuck'); });`,
    /destroying b2 \(main\.js:\d+\) failed: stuck/,
    ['3', '2', '1'],
  ],
  [
    'an init that fails',
    `bean('b').init(() => Promise.reject(new Error('no'))).destroy(() => say('b'));`,
    /initializing b .* failed: no/,
    [],
  ],
  [
    'an init that hangs',
    `bean('b').init(() => new Promise(() => {}));`,
    /initializing b .*app\.startup\.timeout/,
    [],
  ],
  [
    'a job that fails',
    `bean('b', { run: () => sleep(20).then(() => JSON.parse('{')) }).asJob();`,
    /the job b .* failed/,
    [],
  ],
])('%s undoes the start, names the cause and exits 1', async (_, beans, message, more) => {
  const result = await launch(DB + beans, '-Dapp.startup.timeout=300ms').exited;
  expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  expect(said(result)).toEqual(['open', ...more, 'close']);
});

test('so does a port in use', async () => {
  const { host } = new URL(await listen(() => {}));
  const result = await launch(
    `${DB} app.object(gs.HttpHandler, () => {});`,
    `-Dhttp.server.addr=${host}`,
  ).exited;
  expect([result.code, said(result)]).toEqual([1, ['open', 'close']]);
  expect(result.stderr).toMatch(
    /^error: the HTTP server \(http\.server\.addr\) failed: .*EADDRINUSE.*\n$/,
  );
});

test('so does a signal in the middle of the start', async () => {
  const running = launch(`${DB}
    bean('b').init(() => { say('slow'); return once(process, 'SIGINT'); }).destroy(() => say('undo'));
    bean('c').init(() => say('never'));`);
  await expect.poll(() => said(running)).toContain('slow');
  running.child.kill('SIGINT');
  expect(await running.exited).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/SIGINT .*initializing b/),
  });
  expect(said(running)).toEqual(['open', 'slow', 'undo', 'close']);
});

test('a second signal exits at once', async () => {
  const running = launch(`bean('b', { run: () => new Promise(() => {}) }).asJob();`);
  await started(running);
  running.child.kill('SIGTERM');
  await expect.poll(() => running.stdout).toContain('stopping');
  running.child.kill('SIGTERM');
  expect((await running.exited).code).toBe(143);
});

test('a signal while a source keeps the start waiting is named', async () => {
  const silent = createServer().listen(0, '127.0.0.1');
  await once(silent, 'listening');
  const source = `-Dspring.app.config-remote.sources=http://127.0.0.1:${silent.address().port}/app.yaml`;
  const running = startNode(['main.js', source], { cwd: appProject('').dir });
  await once(silent, 'request');
  running.child.kill('SIGTERM');
  expect(await running.exited).toMatchObject({
    code: 1,
    stderr: 'error: SIGTERM interrupted startup at this step: reading the configuration\n',
  });
  silent.close();
});

test('one instance under two tokens starts and stops once, and the app ends with its last job', async () => {
  const result =
    await launch(`const one = { up: () => say('up'), run: () => say('run'), down: () => say('down') };
    for (const name of ['a', 'b']) bean(name, one).init('up').destroy('down').asJob();`).exited;
  expect([result.code, said(result)]).toEqual([0, ['up', 'run', 'down']]);
});

test("the runtime's entry points load none of the CLI's dependencies", async () => {
  const folder = appProject('', {
    'probe.cjs': `const fs = require('node:fs');
      for (const entry of ['', '/conf', '/web', '/mock', '/testing']) require('gs-toolchain' + entry);
      for (const file in require.cache) fs.appendFileSync('loaded', file + '\\n' + fs.readFileSync(file));`,
  });
  expect((await runNode(['probe.cjs'], { cwd: folder.dir })).code).toBe(0);
  // The bundler heads each module that it has inlined with that module's path.
  const packages = new Set(folder.read('loaded').match(/(?<=node_modules\/)[@\w-]+/g));
  expect(packages).toContain('pino');
  expect(
    [...packages].filter((name) => /oclif|ts-morph|chevrotain|inquirer|execa|tsx/.test(name)),
  ).toEqual([]);
});
