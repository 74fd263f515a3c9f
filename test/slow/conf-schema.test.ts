// A new project's schema: in the real YAML language server, and as the app changes.
import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { gs, startGs } from '../support/cli.js';
import { root, scratch } from '../support/scratch.js';

const SCHEMA = 'conf/app.schema.json';
const project = scratch();
const run = (line) => gs(line.split(' '), { cwd: project.dir });
let editor;

async function startEditor() {
  const program = path.join(root, 'node_modules/yaml-language-server/bin/yaml-language-server');
  const server = fork(program, ['--node-ipc'], { execArgv: [] });
  const events = new EventEmitter();
  const send = (message) => server.send({ jsonrpc: '2.0', ...message });
  // The schema stores are on the internet.
  const settings = {
    yaml: {
      validate: true,
      completion: true,
      hover: true,
      schemaStore: { enable: false },
      kubernetesCRDStore: { enable: false },
    },
  };
  server.on('message', ({ id, method, params, result }) => {
    if (!method) events.emit(id, result);
    else if (id === undefined) events.emit(params.uri ?? method, params);
    else send({ id, result: params?.items?.map(({ section }) => settings[section] ?? {}) ?? null });
  });

  let count = 0;
  async function request(method, params) {
    send({ id: ++count, method, params });
    return (await once(events, count))[0];
  }
  await request('initialize', {
    processId: process.pid,
    rootUri: pathToFileURL(project.dir).href,
    capabilities: { workspace: { configuration: true } },
  });
  send({ method: 'initialized', params: {} });

  /** Opens a file of conf/, and gives its mistakes and a way to ask about the end of its text. */
  async function open(text) {
    const uri = pathToFileURL(project.path(`conf/app-${++count}.yaml`)).href;
    send({
      method: 'textDocument/didOpen',
      params: { textDocument: { uri, languageId: 'yaml', version: 1, text } },
    });
    const [{ diagnostics }] = await once(events, uri);
    const lines = text.split('\n');
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    const ask = (what) => request(`textDocument/${what}`, { textDocument: { uri }, position });
    return { mistakes: diagnostics.map(({ message }) => message), ask };
  }
  return { open, stop: () => server.kill() };
}

beforeAll(async () => {
  await run('init . --template minimal --no-install --no-git');
  project.link('gs-toolchain');
  editor = await startEditor();
});

afterAll(() => editor?.stop());

/** With the scaffold's own first line, which points at the schema. */
const typed = (text) => editor.open(`${project.read('conf/app.yaml').split('\n')[0]}\n${text}`);

test.each(['app', 'app-dev', 'app-prod'])(
  '%s.yaml has no mistake, until a key is misspelt',
  async (name) => {
    const text = project.read(`conf/${name}.yaml`);
    expect((await editor.open(text)).mistakes).toEqual([]);
    expect((await editor.open(text.replace('level:', 'levle:'))).mistakes).toEqual([
      expect.stringContaining('levle'),
    ]);
  },
);

test.each([
  ['http.server.readTimeout: ${TIMEOUT}\nlogger:\n  web:\n    level: ${LEVEL:=info}', undefined],
  ['http.server.readTimeout: 5x', 'Must be a duration such as 1h30m'],
  ['http.server.readTimeout: 30', /0|string/],
  ['http:\n  server:\n    enabled: maybe', 'Must be true or false'],
  ['logger:\n  app:\n    level: loud', /trace.*debug/],
])('the editor judges %j', async (text, mistake) => {
  expect((await typed(text)).mistakes).toEqual(mistake ? [expect.stringMatching(mistake)] : []);
});

test.each([
  ['gre', ['greeting']],
  ['http:\n  server:\n    ', ['addr', 'readTimeout']],
  ['logger:\n  web:\n    level: ', ['debug', 'warn']],
  ['http:\n  server:\n    enabled: ', ['true', 'false']],
])('the editor completes %j', async (text, labels) => {
  const { items } = await (await typed(text)).ask('completion');
  expect(items.map(({ label }) => label)).toEqual(expect.arrayContaining(labels));
});

test('the editor shows a description', async () => {
  const { contents } = await (await typed('greeting: Hi')).ask('hover');
  expect(contents.value).toContain('The first word of each answer');
});

test('gs check notices a new key, and gs gen --watch follows each', async () => {
  const source = project.read('src/app.ts');
  const bind = (key) =>
    project.write(
      'src/app.ts',
      `${source}app.group((props) => props.bind(value('${key}', t.int().default(1))));`,
    );
  expect(await run('check --strict')).toMatchObject({ code: 0, stderr: '' });
  bind('first-key');
  for (const line of ['check', 'gen --check']) {
    const { code, stderr } = await run(line);
    expect([code, stderr.match(/app\.schema\.json/g)]).toEqual([1, ['app.schema.json']]);
  }

  const watching = startGs(['gen', '--watch'], { cwd: project.dir });
  onTestFinished(() => watching.child.kill());
  await expect.poll(() => watching.stderr).toContain('Watching');
  expect(project.read(SCHEMA)).toContain('first-key');
  bind('second-key');
  await expect.poll(() => project.read(SCHEMA)).toContain('second-key');
});

test('gs gen and gs check fail, once, on a file that keeps the schema from being made', async () => {
  project.write('conf/app-broken.yaml', 'a: [');
  onTestFinished(() => fs.rmSync(project.path('conf/app-broken.yaml')));
  for (const line of ['gen', 'check', 'check --all-profiles']) {
    const { code, stderr } = await run(line);
    expect([code, stderr.match(/GS2001/g)]).toEqual([1, ['GS2001']]);
  }
});

test('the command prints the same, writes a table, and spares a file that is not its own', async () => {
  await run('gen');
  expect((await run('conf schema')).stdout).toBe(project.read(SCHEMA));
  await run('conf schema -o keys.md');
  expect(project.read('keys.md')).toContain(
    '| `greeting` | `GS_GREETING` | text | required | The first word of each answer. |',
  );
  expect((await run('conf schema -o keys.md --check')).code).toBe(0);
  const readme = project.read('README.md');
  expect([(await run('conf schema -o README.md')).code, project.read('README.md')]).toEqual([
    1,
    readme,
  ]);
});

test.each([
  ['--template worker', 'heartbeat'],
  ['--db postgres --telemetry', 'db notes telemetry'],
])('gs init %s has its schema before any package is installed', async (flags, keys) => {
  const folder = scratch();
  await gs(['init', '.', '--no-install', '--no-git', ...flags.split(' ')], { cwd: folder.dir });
  const { properties } = JSON.parse(folder.read(SCHEMA));
  expect(Object.keys(properties)).toEqual(expect.arrayContaining(keys.split(' ')));
});
