import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { appProject, said, started } from '../support/app-project.js';
import { gs, runNode, startNode } from '../support/cli.js';
import { etcdProgram, startEtcd } from '../support/etcd.js';
import {
  bootFile,
  httpCentre,
  logLines,
  savedCopies,
  SAYS_LIMITS,
  until,
} from '../support/remote.js';
import { scratch } from '../support/scratch.js';

const WATCH = '-Dspring.app.config-local.watch=true';

/** A folder with nothing but the bundle of a service, and `files`. */
async function bundled(beans, files) {
  const project = appProject(beans, { 'gs.json': '{ "main": "main.js" }' });
  expect(await gs(['build'], { cwd: project.dir })).toMatchObject({ code: 0, stderr: '' });
  return scratch({ 'main.mjs': project.read('dist/main.js'), ...files });
}

test('a required source that is down ends the process with one clear error', async () => {
  const centre = await httpCentre('');
  centre.close();
  const { dir } = appProject(SAYS_LIMITS, bootFile(`etcd://root:hunter2@${centre.host}/shop`));
  expect(await runNode(['main.js'], { cwd: dir })).toEqual({
    code: 1,
    stdout: '',
    stderr:
      `error GS2501: cannot read the configuration source etcd://${centre.host}/shop: the connection was refused, and it has no saved copy\n` +
      "  hint: to continue without it, put 'optional:' before its URL\n",
  });
});

test.skipIf(!etcdProgram)('a stop leaves no timer and no socket', async () => {
  const etcd = await startEtcd();
  const [idle, hanging, down] = await Promise.all([1, 2, 3].map(() => httpCentre('a: 1')));
  down.close();
  const sources = [
    `etcd://${etcd.host}/shop`,
    idle.url,
    { url: hanging.url, interval: '20ms' },
    `optional:${down.url}`,
  ];
  const folder = scratch({
    ...bootFile(sources, { interval: '1h', timeout: '1h' }),
    'main.mjs': `import { once } from 'node:events';
      import { setImmediate } from 'node:timers/promises';
      import { createApp } from 'gs-toolchain';
      const open = () => process.getActiveResourcesInfo().filter((name) => /TCP|Timeout/.test(name));
      const running = await createApp().start();
      const signalled = once(process, 'SIGTERM');
      console.log('> ready');
      await signalled;
      console.log('> ' + [...new Set(open())].sort());
      await running.stop();
      // A closed socket is let go at the end of a turn of the event loop.
      await setImmediate().then(setImmediate);
      console.log('> [' + open() + ']');`,
  });
  folder.link('gs-toolchain');
  const running = startNode(['main.mjs', WATCH], { cwd: folder.dir });
  await until(() => said(running)).toEqual(['ready']);
  hanging.respond = () => running.child.kill('SIGTERM');

  // Nothing calls `exit` here, so the process ends only if nothing is left.
  expect(await running.exited).toMatchObject({ code: 0, stderr: '' });
  expect(said(running)).toEqual(['ready', 'TCPSocketWrap,Timeout', '[]']);
});

test.skipIf(!etcdProgram)('a bundle follows etcd, a document and its files', async () => {
  const [etcd, centre] = [await startEtcd(), await httpCentre('a: 1')];
  const folder = await bundled(SAYS_LIMITS, bootFile([centre.url, `etcd://${etcd.host}/shop`]));
  const running = startNode(['main.mjs', WATCH], { cwd: folder.dir });
  await started(running);
  folder.write('conf/app.toml', 'limits.low = 1');
  await until(() => said(running).at(-1)).toBe('1-0');
  centre.text = 'limits.high: 2';
  await until(() => said(running).at(-1)).toBe('1-2');
  await etcd.write({ '/shop/limits/high': '3' });
  await until(() => said(running).at(-1)).toBe('1-3');
});

/** Root may read and write anywhere. */
const AS_NOBODY = 'if (process.getuid() === 0) process.setuid(65534);';

test.skipIf(!process.getuid)('a disk that cannot be written is one warning', async () => {
  const centre = await httpCentre('limits.low: 1');
  const folder = await bundled(AS_NOBODY + SAYS_LIMITS, bootFile(centre.url));
  fs.chmodSync(folder.dir, 0o755);
  fs.chmodSync(folder.path('conf'), 0o555);
  try {
    const running = startNode(['main.mjs'], { cwd: folder.dir });
    await started(running);
    centre.text = 'limits.low: 2';
    await until(() => said(running)).toEqual(['1-0', '2-0']);
    await centre.polled();
    expect(logLines(running.stdout, 'is not saved')).toMatchObject([
      { level: 40, msg: expect.stringContaining('permission denied') },
    ]);
  } finally {
    fs.chmodSync(folder.path('conf'), 0o755);
  }
});

test.skipIf(!process.getuid)("a folder of copies that is another user's is a warning", async () => {
  const centre = await httpCentre('limits.low: 1');
  const folder = await bundled(AS_NOBODY + SAYS_LIMITS, bootFile(centre.url));
  fs.chmodSync(folder.dir, 0o755);
  fs.mkdirSync(folder.path('conf/remote'), { mode: 0 });
  try {
    const running = startNode(['main.mjs'], { cwd: folder.dir });
    await started(running);
    await until(() => said(running)).toEqual(['1-0']);
    expect(logLines(running.stdout, 'without the files in conf/remote')).toHaveLength(1);
  } finally {
    fs.chmodSync(folder.path('conf/remote'), 0o700);
  }
});

test.skipIf(!process.getuid)('the folder of copies belongs to the owner of conf', async () => {
  const centre = await httpCentre('a: 1');
  const folder = appProject('', bootFile(centre.url));
  if (process.getuid() === 0) fs.chownSync(folder.path('conf'), 65534, 65534);
  await runNode(['main.js'], { cwd: folder.dir });
  const ownerOf = (name) => fs.statSync(folder.path(name)).uid;
  expect(ownerOf('conf/remote')).toBe(ownerOf('conf'));
});

test.skipIf(!process.getuid)('a copy that cannot be renewed is removed', async () => {
  const centre = await httpCentre('a: 1\nb: 2');
  const folder = appProject('', bootFile(centre.url));
  await runNode(['main.js'], { cwd: folder.dir });
  expect(savedCopies(folder)).toHaveLength(1);
  centre.text = 'a: 1';
  // No file may grow, as on a full disk.
  const args = ['-c', 'ulimit -f 0; exec "$0" main.js', process.execPath];
  const { stdout } = await promisify(execFile)('sh', args, { cwd: folder.dir });
  expect(logLines(stdout, 'is not saved')).toMatchObject([
    { hint: 'the outdated copy is removed' },
  ]);
  expect(folder.list('conf/remote')).toEqual(['.gitignore']);
});

test('a service with no source loads none of the code for them', async () => {
  const centre = await httpCentre('a: 1');
  const folder = appProject('', { 'conf/boot.yaml': 'a: 1' });
  async function loadedCode(name, ...args) {
    const env = { NODE_V8_COVERAGE: folder.path(name) };
    await runNode(['main.js', ...args], { cwd: folder.dir, env });
    const { result } = JSON.parse(folder.read(`${name}/${folder.list(name)[0]}`));
    const files = result.filter(({ url }) => url.startsWith('file:'));
    return files.map(({ url }) => fs.readFileSync(new URL(url), 'utf8')).join();
  }
  const marker = /^var (Source|SavedCopy|HttpClient|Follower|LiveSources|Updates) = class\b/m;
  const source = `-Dspring.app.config-remote.sources=${centre.url}`;
  expect(marker.test(await loadedCode('with', source))).toBe(true);
  expect(marker.test(await loadedCode('without'))).toBe(false);
});
