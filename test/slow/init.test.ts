import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { started } from '../support/app-project.js';
import { startNode } from '../support/cli.js';
import { followDockerfile } from '../support/dockerfile.js';
import {
  initProject,
  installToolchain,
  packTarball,
  repositoryCopy,
  sh,
} from '../support/installed.js';
import { blocksOf } from '../support/manual.js';
import { root, scratch } from '../support/scratch.js';
import { decoratorProject, METADATA, workerProject } from '../support/script-projects.js';

const LONG = { timeout: 600_000 };
const LOOPBACK = '-Dhttp.server.addr=127.0.0.1:0';

const database = process.env.TEST_DATABASE_URL;
if (!database && process.env.CI) throw new Error('CI needs a PostgreSQL in TEST_DATABASE_URL');

let repository, tarball, toolchain;

beforeAll(async () => {
  repository = await repositoryCopy();
  tarball = await packTarball(repository.dir);
  toolchain = await installToolchain(`file:${tarball}`);
}, LONG.timeout);

async function passesItsChecks({ dir }, env = {}) {
  await sh('npm run lint', dir);
  await sh('npm run typecheck', dir);
  expect((await sh('npx gs check --all-profiles --strict', dir)).stdout).toContain(
    'default; dev; prod',
  );
  expect((await sh('npm test', dir, env)).stdout).toMatch(/Tests +\d+ passed \(\d+\)/);
}

function gsRun(project, ...args) {
  return startNode(['node_modules/gs-toolchain/bin/gs.js', 'run', ...args], { cwd: project.dir });
}

/** Starts what `gs build` gives, in an empty folder with only `conf/` beside it. */
async function runBundle(project, ...args) {
  await sh('npx gs build', project.dir);
  const folder = scratch({ 'main.js': project.read('dist/main.js') });
  fs.cpSync(project.path('conf'), folder.path('conf'), { recursive: true });
  return startNode(['main.js', ...args], { cwd: folder.dir });
}

async function stopsCleanly(running) {
  running.child.kill('SIGTERM');
  expect(await running.exited).toMatchObject({ code: 0, stderr: '' });
}

async function servesNotes(running, { hasDocs }) {
  const url = await started(running);
  const headers = { 'content-type': 'application/json' };
  const created = await fetch(`${url}/notes`, { method: 'POST', headers, body: '{"title":"a"}' });
  const note = await created.json();
  expect([created.status, note]).toEqual([
    201,
    { id: expect.any(Number), createdAt: expect.stringMatching(/^20.*Z$/), title: 'a', body: '' },
  ]);
  expect(await (await fetch(`${url}/notes/${note.id}`)).json()).toEqual(note);
  expect((await fetch(`${url}/docs`)).status).toBe(hasDocs ? 200 : 404);
  await stopsCleanly(running);
  return note;
}

test('publint finds nothing in the tarball', async () => {
  fs.copyFileSync(tarball, toolchain.path('packed.tgz'));
  const { stdout } = await sh('publint run packed.tgz --strict', toolchain.dir, {
    PATH: path.join(root, 'node_modules/.bin') + path.delimiter + process.env.PATH,
  });
  expect(stdout).toContain('All good');
});

describe('a project from the tarball', LONG, () => {
  test('the service passes its checks, runs, builds, and follows its Dockerfile', async () => {
    const project = await initProject(toolchain, 'app', '--deploy docker');
    const tracked = (await sh('git status --porcelain', project.dir)).stdout;
    expect(tracked).toMatch(/\.gitignore[^]*vendor/);
    expect(tracked).not.toContain('node_modules');
    await passesItsChecks(project);
    await servesNotes(gsRun(project, '-p', 'dev', LOOPBACK), { hasDocs: true });
    await servesNotes(await runBundle(project, '-Ddocs.enabled', LOOPBACK), { hasDocs: true });

    const image = await followDockerfile(project.dir);
    await servesNotes(image, { hasDocs: false });
    expect(image.stdout).toContain('"profiles":["prod"]');
    expect(project.read('Dockerfile')).toMatch(/^USER [1-9]/m);
  });

  test.skipIf(!database)('the service keeps its notes in PostgreSQL', async () => {
    const project = await initProject(toolchain, 'stored', '--db postgres');
    await passesItsChecks(project, { TEST_DATABASE_URL: database });
    const url = new URL(database);
    const password = `-Ddb.password=${decodeURIComponent(url.password)}`;
    url.password = '';
    const settings = [`-Ddb.url=${url}`, password, LOOPBACK];
    const first = await servesNotes(gsRun(project, '-p', 'prod', ...settings), { hasDocs: false });
    const second = await servesNotes(await runBundle(project, ...settings), { hasDocs: false });
    expect(second.id).toBe(first.id + 1);
  });

  test('the minimal one greets', async () => {
    const project = await initProject(toolchain, 'small', '--template minimal');
    await passesItsChecks(project);
    for (const running of [gsRun(project, LOOPBACK), await runBundle(project, LOOPBACK)]) {
      expect(await (await fetch(`${await started(running)}/hello`)).text()).toBe('Hello, world!\n');
      await stopsCleanly(running);
    }
  });

  test('the worker beats', async () => {
    const project = await initProject(toolchain, 'jobs', '--template worker');
    await passesItsChecks(project);
    for (const running of [gsRun(project), await runBundle(project)]) {
      await started(running);
      expect(running.stdout).toContain('"msg":"alive"');
      await stopsCleanly(running);
    }
  });
});

test.for(['pnpm@10', 'yarn@1'])(
  'with %s, a project installs, and its image is made',
  LONG,
  async (spec) => {
    const [name] = spec.split('@');
    const manager = scratch({ 'package.json': '{}' });
    await sh(`npm install ${spec}`, manager.dir);
    const bins = [manager.path('node_modules/.bin'), process.env.PATH];
    const registry = (await sh('npm config get registry', manager.dir)).stdout;
    const env = { PATH: bins.join(path.delimiter), YARN_REGISTRY: registry };
    await sh(
      `npx gs init with-${name} --template minimal --package-manager ${name} --deploy docker`,
      toolchain.dir,
      env,
    );

    const project = scratch();
    const filter = (file) => path.basename(file) !== 'node_modules';
    fs.cpSync(toolchain.path(`with-${name}`), project.dir, { recursive: true, filter });
    const lines = project
      .read('Dockerfile')
      .match(/(?<=^RUN ).*/gm)
      .flatMap((line) => line.split(' && '));
    if (name === 'pnpm') expect(lines.shift()).toMatch(/^npm install --global pnpm@10\.\d+\.\d+$/);
    for (const line of lines) await sh(line, project.dir, env);
    expect(project.list('dist')).toContain('main.js');
  },
);

test('the tutorial works as it is written', LONG, async () => {
  let dir = toolchain.dir;
  let printed;
  for (const { file, language, body } of blocksOf('docs/start/tutorial.md')) {
    if (file) fs.mkdirSync(path.dirname(path.join(dir, file)), { recursive: true });
    if (file) fs.writeFileSync(path.join(dir, file), body);
    for (const line of language === 'sh' ? body.trim().split('\n') : []) {
      if (line.startsWith('cd ')) dir = path.join(dir, line.slice(3));
      else printed = (await sh(line, dir)).stdout;
    }
    if (language === 'output') expect(printed).toBe(body.trimEnd());
  }
  await sh('npm run lint', dir);

  const running = startNode(['dist/main.js', LOOPBACK], { cwd: dir });
  const request = { method: 'POST', headers: { 'content-type': 'application/json' } };
  const body = '{"url": "https://example.org/"}';
  const response = await fetch(`${await started(running)}/links`, { ...request, body });
  expect((await response.json()).code).toMatch(/^[0-9a-f]{6}$/);
  await stopsCleanly(running);
});

test('a project from the git URL passes its checks, runs and builds', LONG, async () => {
  const project = await initProject(await installToolchain(repository.url), 'app');
  await passesItsChecks(project);
  await servesNotes(gsRun(project, LOOPBACK), { hasDocs: false });
  await servesNotes(await runBundle(project, LOOPBACK), { hasDocs: false });
});

describe.each(['22', '24'])('on Node %s', LONG, (major) => {
  test('a new service is made, checked, tested, built and served', async () => {
    const runtime = scratch({ 'package.json': JSON.stringify({ dependencies: { node: major } }) });
    await sh('npm install', runtime.dir);
    const bin = runtime.path('node_modules/node/bin');
    const env = { PATH: bin + path.delimiter + process.env.PATH };
    expect((await sh('node --version', runtime.dir, env)).stdout).toMatch(`v${major}.`);

    const project = scratch();
    fs.symlinkSync(toolchain.path('node_modules/gs-toolchain/bin/gs.js'), path.join(bin, 'gs'));
    await sh('gs init --yes', project.dir, env);
    for (const line of [
      'gs check --all-profiles --strict',
      'gs wire --check',
      'gs idl fmt --check',
      'gs build',
    ]) {
      expect((await sh(line, project.dir, env)).stderr).toBe('');
    }
    await sh('npm test', project.dir, env);
    const options = { cwd: project.dir, execPath: path.join(bin, 'node') };
    for (const entry of [['node_modules/gs-toolchain/bin/gs.js', 'run'], ['dist/main.js']]) {
      await servesNotes(startNode([...entry, LOOPBACK], options), { hasDocs: false });
    }

    // Node's hooks for loading modules differ from version to version.
    const programs = ['module', 'commonjs'].flatMap((type) => [
      [decoratorProject(type), METADATA.trim()],
      [workerProject(type, ["'./src/jobs/worker.ts'"]), '4'],
    ]);
    for (const [files, output] of programs) {
      expect((await sh('gs run', scratch(files).dir, env)).stdout).toBe(output);
    }
  });
});
