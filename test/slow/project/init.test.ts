import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { gs } from '../../support/cli.js';
import { scratch } from '../../support/scratch.js';
import { hasTerminal, onTerminal } from '../../support/terminal.js';

const init = (folder, line, env = {}) => gs(['init', ...line.split(' ')], { cwd: folder.dir, env });
const QUICK = '--template minimal --no-install';

test('with stdin closed it takes the defaults, and keeps what is in the folder', async () => {
  const folder = scratch({ '.git/HEAD': 'mine', 'todo.txt': 'milk' });
  const { code, stdout } = await init(folder, '. --no-install --no-git');
  expect([code, stdout]).toEqual([0, '\nNext:\n  npm install\n  npm run dev\n  npm run test\n']);
  expect([folder.read('.git/HEAD'), folder.read('todo.txt')]).toEqual(['mine', 'milk']);
  expect(folder.list('src/gen')).toContain('openapi.json');
  expect(JSON.parse(folder.read('package.json'))).toMatchObject({
    name: expect.stringMatching(/^gs-test-[a-z0-9]+$/),
    dependencies: { 'gs-toolchain': `file:vendor/${folder.list('vendor')[0]}` },
  });
  const [tarball] = folder.list('vendor');
  const digest = createHash('sha256').update(fs.readFileSync(folder.path(`vendor/${tarball}`)));
  expect(tarball).toContain(`-${digest.digest('hex').slice(0, 8)}.tgz`);
});

test('every clash is named before anything is written', async () => {
  const folder = scratch({ 'README.md': 'mine', src: 'a file', 'test/mocks.ts': '' });
  const { code, stderr } = await init(folder, '--yes');
  expect([code, stderr.match(/GS4110: \S+/g)?.sort()]).toEqual([
    1,
    ['GS4110: README.md', 'GS4110: src', expect.stringMatching(/test.mocks\.ts/)],
  ]);
  expect([folder.list(), folder.read('README.md')]).toEqual([['README.md', 'src', 'test'], 'mine']);
});

test.each([
  ['--name My_App', /is not a valid project name/],
  ['--template worker --db postgres', /needs --template service/],
])('%s is wrong usage', async (flags, message) => {
  const folder = scratch();
  expect(await init(folder, `app ${flags}`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
  expect(folder.list()).toEqual([]);
});

test("a failed install shows the installer's error, and how to finish", async () => {
  const folder = scratch();
  const { code, stderr } = await init(folder, 'app --template minimal --gs ./none.tgz', {
    npm_config_offline: 'true',
    npm_config_user_agent: undefined,
  });
  expect(code).toBe(1);
  expect(stderr).toMatch(
    /npm (error|ERR!)[^]*GS4111: 'npm install' failed[^]*cd app && npm install/,
  );
  expect(folder.read('app/package.json')).toContain('"file:../none.tgz"');
});

test('the manifests and the workflow fit the project', async () => {
  const folder = scratch();
  await init(folder, `no ${QUICK} --deploy k8s --package-manager pnpm --gs git+file:///x`);
  const read = (file) => parse(folder.read(`no/${file}`));
  const pod = read('deploy/deployment.yaml').spec.template;
  const [container] = pod.spec.containers;
  const { app, http } = read('conf/app.yaml');

  const delay = container.env.find(({ name }) => name === 'GS_APP_SHUTDOWN_DELAY').value;
  const stopping = parseInt(app.shutdown.timeout) + parseInt(delay);
  expect(pod.spec.terminationGracePeriodSeconds).toBeGreaterThan(stopping);
  expect(`:${container.ports[0].containerPort}`).toBe(http.server.addr);
  expect([container.livenessProbe, container.readinessProbe]).toMatchObject([
    { httpGet: { path: '/healthz' } },
    { httpGet: { path: '/readyz' } },
  ]);
  expect(read('deploy/service.yaml')).toMatchObject({
    metadata: { name: 'no' },
    spec: { selector: pod.metadata.labels },
  });
  expect(read('.github/workflows/ci.yml').jobs.check.steps.map((step) => step.run)).toEqual(
    expect.arrayContaining(['pnpm run check', 'pnpm run test']),
  );
  expect(folder.read('no/Dockerfile')).not.toContain('vendor');
  expect(folder.list('no')).toContain('.git');
});

describe('in a workspace', () => {
  const NEW = `apps/api ${QUICK} --gs git+file:///x`;

  test.each([
    [
      'package.json',
      '{\n\t"workspaces": [\n\t\t"libs/*"\n\t]\n}\n',
      '{\n\t"workspaces": [\n\t\t"libs/*",\n\t\t"apps/api"\n\t]\n}\n',
    ],
    ['package.json', '{"workspaces":{"packages":["./{apps,libs}/*/"]}}', undefined],
    [
      'pnpm-workspace.yaml',
      '# mine\npackages:\n  - libs/*\n',
      '# mine\npackages:\n  - libs/*\n  - apps/api\n',
    ],
  ])('the list in %s gains the project only if it lacks it', async (file, before, after) => {
    const folder = scratch({
      'package.json': '{ "packageManager": "pnpm@10.0.0" }',
      [file]: before,
    });
    const { code } = await init(folder, NEW, { npm_config_user_agent: undefined });
    expect([code, folder.read(file)]).toEqual([0, after ?? before]);
    expect(folder.list('.github/workflows')).toEqual(['api.yml']);
  });

  test.each([
    ['--package-manager yarn', /uses npm, not yarn/],
    ['--name web', /apps.web is already named web/],
  ])('%s is rejected before anything is written', async (flag, message) => {
    const folder = scratch({
      'package.json': '{ "workspaces": ["apps/*"] }',
      'package-lock.json': '{}',
      'apps/web/package.json': '{ "name": "web" }',
    });
    const { code, stderr } = await init(folder, `${NEW} ${flag}`);
    expect([code, stderr, folder.list('apps')]).toEqual([
      1,
      expect.stringMatching(message),
      ['web'],
    ]);
  });

  test('a folder that it excludes stands alone, but its workflow goes where GitHub looks', async () => {
    const folder = scratch({
      '.git/HEAD': '',
      'pnpm-workspace.yaml': 'packages: [apps/*, "!apps/api"]',
    });
    await init(folder, `${NEW} --no-git --package-manager pnpm`);
    expect(folder.list('apps/api')).toContain('pnpm-workspace.yaml');
    const { defaults, steps } = parse(folder.read('.github/workflows/api.yml')).jobs.check;
    expect(defaults.run['working-directory']).toBe('apps/api');
    expect(steps.filter((step) => step['working-directory'])).toEqual([]);
  });
});

const DOWN = '\x1b[B';

test.skipIf(!hasTerminal)('on a terminal it asks, and rejects a bad name', async () => {
  const folder = scratch();
  const terminal = onTerminal('"$NODE" "$CLI" init --package-manager npm', { cwd: folder.dir });
  await terminal.answer('Folder', 'my jobs\r');
  await terminal.answer('(my-jobs)', 'X\r');
  await terminal.answer('lower-case letters', '\x7fjobs\r');
  await terminal.answer('Template', `${DOWN}${DOWN}\r`);
  await terminal.answer('Deployment', `${DOWN}\r`);
  await terminal.answer('Install the packages', 'n\r');
  await terminal.answer('git repository', 'n\r');
  expect(await terminal.exitCode).toBe(0);
  expect(terminal.stdout).toContain("cd 'my jobs'");
  expect(folder.read('my jobs/README.md')).toMatch(/^# jobs\n[^]*heartbeat/);
  expect(folder.read('my jobs/Dockerfile')).not.toContain('EXPOSE');
  expect(fs.existsSync(folder.path('my jobs/.git'))).toBe(false);
});

test.skipIf(!hasTerminal)('on a terminal, a silent install shows progress', async () => {
  const folder = scratch({ 'bin/npm': '#!/bin/sh\nsleep 1.2\necho added 1 package\n' });
  fs.chmodSync(folder.path('bin/npm'), 0o755);
  const env = { PATH: `${folder.path('bin')}:${process.env.PATH}`, TERM: 'xterm' };
  const command = '"$NODE" "$CLI" init app --yes --template worker --package-manager npm';
  const terminal = onTerminal(command, { cwd: folder.dir, env });
  expect(await terminal.exitCode).toBe(0);
  expect(terminal.stdout).toMatch(/npm install \(0s\)[^]*npm install \([1-9]\d*s\)/);
  expect(terminal.stdout).toContain('added 1 package');
});

test.skipIf(!hasTerminal)('Ctrl-C at a prompt leaves nothing', async () => {
  const folder = scratch();
  const terminal = onTerminal('"$NODE" "$CLI" init app --name app', { cwd: folder.dir });
  await terminal.answer('Template', '\r');
  await terminal.answer('Database', '\x03');
  expect([await terminal.exitCode, folder.list()]).toEqual([130, []]);
});
