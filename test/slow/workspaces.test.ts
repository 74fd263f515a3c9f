// `gs init` under each package manager, as far as a running image.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { started } from '../support/app-project.js';
import { gs } from '../support/cli.js';
import { followDockerfile } from '../support/dockerfile.js';
import { sh } from '../support/installed.js';
import { scratch } from '../support/scratch.js';

const LONG = { timeout: 600_000 };
const FLAGS = ['--template', 'minimal', '--deploy', 'docker'];
const WORKSPACES = '{ "private": true, "workspaces": ["apps/*", "packages/*"] }';

/** The package that has each, and the files of a workspace that uses it. */
const MANAGERS = {
  npm: { files: { 'package.json': WORKSPACES }, lock: 'package-lock.json' },
  pnpm: {
    spec: 'pnpm@10',
    files: { 'package.json': '{}', 'pnpm-workspace.yaml': 'packages: [apps/*, packages/*]' },
    lock: 'pnpm-lock.yaml',
  },
  'yarn 1': { spec: 'yarn@1', files: { 'package.json': WORKSPACES }, lock: 'yarn.lock' },
  'yarn 4': {
    spec: '@yarnpkg/cli-dist@4',
    files: { 'package.json': WORKSPACES, '.yarnrc.yml': 'nodeLinker: node-modules' },
    lock: 'yarn.lock',
  },
};

let registry;
const bins = new Map();

beforeAll(async () => {
  registry = (await sh('npm config get registry', scratch().dir)).stdout.replace(/\/$/, '');
});

/** `image` lacks the package managers that Node's image lacks. */
async function environmentsOf(label) {
  const { spec } = MANAGERS[label];
  if (spec && !bins.has(label)) {
    const folder = scratch({ 'package.json': '{}' });
    await sh(`npm install ${spec}`, folder.dir);
    bins.set(label, folder.path('node_modules/.bin') + path.delimiter);
  }
  const settings = {
    CI: 'true',
    npm_config_user_agent: undefined,
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    COREPACK_NPM_REGISTRY: registry,
    // Yarn 4 refuses the other's variable.
    ...(label === 'yarn 4'
      ? { YARN_NPM_REGISTRY_SERVER: registry, YARN_ENABLE_TELEMETRY: '0' }
      : { YARN_REGISTRY: registry }),
  };
  const local = { ...settings, PATH: (bins.get(label) ?? '') + process.env.PATH };
  return { local, image: label === 'yarn 1' ? local : settings };
}

async function greets(running) {
  expect(await (await fetch(`${await started(running)}/hello`)).text()).toBe('Hello, world!\n');
  running.child.kill('SIGTERM');
  await running.exited;
}

test.for(Object.keys(MANAGERS))('gs init joins a workspace of %s', LONG, async (label) => {
  const { files, lock } = MANAGERS[label];
  const [manager] = label.split(' ');
  const { local, image } = await environmentsOf(label);
  const root = scratch({
    ...files,
    '.gitignore': 'node_modules\ndist\n.yarn',
    'packages/words/package.json': '{ "name": "words", "version": "1.0.0" }',
  });
  await sh('git init', root.dir);
  await sh(`${manager} install`, root.dir, { ...local, CI: '' });

  const init = await gs(['init', 'apps/api', ...FLAGS], { cwd: root.dir, env: local });
  expect(init.code, init.stderr).toBe(0);
  const api = root.path('apps/api');
  expect(root.list('apps/api').join()).not.toMatch(/lock|workspace|yarnrc|\.github|\.git,/);
  expect(root.read(lock)).toContain('gs-toolchain');
  const { $schema } = JSON.parse(root.read('apps/api/gs.json'));
  expect(fs.existsSync(path.join(api, $schema))).toBe(true);
  await sh(`${manager} run test`, api, local);

  const { steps, defaults } = parse(root.read('.github/workflows/api.yml')).jobs.check;
  const install = steps.find((step) => step['working-directory']);
  expect([install['working-directory'], defaults.run]).toEqual([
    '.',
    { 'working-directory': 'apps/api' },
  ]);
  expect(root.read('apps/api/Dockerfile')).toContain(`RUN ${install.run}\n`);

  // The image is built from what a clone has.
  const clone = scratch();
  await sh('git add .', root.dir);
  const { stdout: tracked } = await sh('git ls-files -z', root.dir);
  for (const file of tracked.split('\0').filter(Boolean)) {
    fs.cpSync(root.path(file), clone.path(file));
  }
  await greets(await followDockerfile(clone.path('apps/api'), { context: clone.dir, env: image }));
});

test(
  'under Yarn 4, a project of its own has its image and workflow install that',
  LONG,
  async () => {
    const { local, image } = await environmentsOf('yarn 4');
    const project = scratch();
    const args = ['init', '--package-manager', 'yarn', ...FLAGS];
    const init = await gs(args, { cwd: project.dir, env: local });
    expect(init.code, init.stderr).toBe(0);
    expect(JSON.parse(project.read('package.json')).packageManager).toMatch(/^yarn@4\.\d+\.\d+$/);
    const { steps } = parse(project.read('.github/workflows/ci.yml')).jobs.check;
    const commands = steps.flatMap((step) => step.run ?? []);
    expect(commands.slice(0, 2)).toEqual(['corepack enable', 'yarn install --immutable']);
    await greets(await followDockerfile(project.dir, { env: image }));
  },
);
