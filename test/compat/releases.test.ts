import { execa } from 'execa';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { started } from '../support/app-project.js';
import { gs, startGs, tsc } from '../support/cli.js';
import { GO_TIMEOUT, lacksGo, runGo } from '../support/go.js';
import { scratch } from '../support/scratch.js';

const releases = fs
  .readdirSync(import.meta.dirname, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

function copyOf(release) {
  const project = scratch();
  fs.cpSync(path.join(import.meta.dirname, release), project.dir, { recursive: true });
  project.link('gs-toolchain', '@types/node');
  return project;
}

async function serveTypeScript(project) {
  const running = startGs(['run', '-p', 'prod'], { cwd: project.dir });
  onTestFinished(async () => {
    running.child.kill();
    await running.exited;
  });
  return started(running);
}

async function serveGo(project) {
  const built = await runGo(project.path('go'), ['build', '-o', 'server.exe', './serve']);
  expect(built.all).toBe('');
  const server = execa(project.path('go/server.exe'));
  onTestFinished(async () => {
    server.stdin.end();
    await server;
  });
  const [urls] = await once(server.stdout, 'data');
  return JSON.parse(urls).wire;
}

async function expectCallsToWork(project, url) {
  expect(await gs(['run', 'src/calls.ts', '--', url], { cwd: project.dir })).toMatchObject({
    stdout: 'every call was answered as expected\n',
    code: 0,
  });
}

describe.each(releases)('the project made with %s', (release) => {
  const unchanged = copyOf(release);
  const regenerated = copyOf(release);

  test('can be generated again', async () => {
    expect(await gs(['gen'], { cwd: regenerated.dir })).toMatchObject({ code: 0 });
  });

  describe.each([
    ['unchanged', unchanged],
    ['after gs gen', regenerated],
  ])('%s', (_state, project) => {
    test('compiles', async () => {
      expect(await tsc(project.dir)).toMatchObject({ stdout: '', code: 0 });
    });

    test('has mocks that work', async () => {
      const { stdout } = await gs(['run', 'mock/main.ts'], { cwd: project.dir });
      expect(stdout).toBe('every mock worked\n');
    });

    test('reads its stored files, and answers the old client and the new', async () => {
      const url = await serveTypeScript(project);
      expect(await (await fetch(`${url}/settings`)).json()).toEqual({
        yaml: 'toml-and-yaml',
        toml: 'toml',
        json: 7,
        properties: 'café',
        dotenv: 'from dotenv',
        remote: 'from the saved copy',
        profile: 'prod',
        hosts: ['a', 'b'],
        wait: 90_000,
      });
      await expectCallsToWork(unchanged, url);
      await expectCallsToWork(regenerated, url);
    });

    test.skipIf(lacksGo)(
      'has a Go server that answers the old client and the new',
      async () => {
        const url = await serveGo(project);
        await expectCallsToWork(unchanged, url);
        await expectCallsToWork(regenerated, url);
      },
      GO_TIMEOUT,
    );
  });
});
