import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { gs, startGs } from '../../support/cli.js';
import { startServing } from '../../support/idl-serve.js';
import { root, scratch } from '../../support/scratch.js';
import { hasTerminal, onTerminal } from '../../support/terminal.js';

const ORDER = 'api/schemas/order.yaml';

function shop(files = {}) {
  const folder = scratch(files);
  fs.cpSync(path.join(root, 'test/fixtures/openapi/shop'), folder.path('api'), { recursive: true });
  return {
    ...folder,
    gs: (line) => gs(line.split(' '), { cwd: folder.dir }),
    edit: (file, from, to) => folder.write(file, folder.read(file).replace(from, to)),
  };
}

test('writes a formatted project, and overwrites nothing without --force', async () => {
  const folder = shop();
  expect(await folder.gs('idl import api/openapi.yaml -o idl')).toMatchObject({
    code: 0,
    stderr: '',
    stdout: expect.stringMatching(/\n5 operations: 5 exact, 0 approximate, 0 skipped\.\n$/),
  });
  for (const name of folder.list('idl')) {
    await expect(folder.read(`idl/${name}`)).toMatchFileSnapshot(
      `../../fixtures/openapi/shop/imported/${name}`,
    );
  }
  expect((await folder.gs('idl fmt idl --check')).code).toBe(0);

  folder.write('idl/auth.idl', '// mine');
  fs.rmSync(folder.path('idl/types.idl'));
  expect(await folder.gs('idl import api/openapi.yaml')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('GS1805'),
  });
  expect([folder.read('idl/auth.idl'), folder.list('idl').includes('types.idl')]).toEqual([
    '// mine',
    false,
  ]);
  folder.write('idl/old.idl', '');
  expect(await folder.gs('idl import api/openapi.yaml --force')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('GS1815'),
  });
  expect(folder.read('idl/auth.idl')).toContain('auth login');
});

test('--json reports a loss in another file, and --strict then writes nothing', async () => {
  const folder = shop();
  folder.edit(ORDER, 'minItems: 1', 'contains: { type: object }');
  const { code, stdout } = await folder.gs('idl import api/openapi.yaml --strict --json');
  const { ok, operations, diagnostics } = JSON.parse(stdout);
  expect([code, ok, folder.list(), diagnostics.map((each) => each.code)]).toEqual([
    1,
    false,
    ['api'],
    ['GS1811', 'GS1807'],
  ]);
  expect(operations.at(-1)).toEqual({
    method: 'POST',
    path: '/orders',
    state: 'approximate',
    losses: [
      {
        message: "the keyword 'contains' is not checked",
        file: path.normalize(ORDER),
        line: 6,
        pointer: '/properties/lines/contains',
      },
    ],
  });
});

test.each([
  ['idl import http://127.0.0.1:1/openapi.yaml', /GS1802.*download it/],
  ['http-gen http://127.0.0.1:1/openapi --client', /GS1802.*download it/],
  ['http-gen api/openapi.yaml a.idl', /GS1806/],
  ['idl import large.yaml', /GS0003.*16 MiB/],
  ['idl import broken.yaml', /broken\.yaml:3:\d+: error GS1803.*gone\.yaml: no such file/],
])('%s fails', async (line, message) => {
  const folder = shop({
    'large.yaml': '',
    'broken.yaml': 'openapi: 3.0.0\npaths:\n  /a: { $ref: gone.yaml }\n',
  });
  fs.truncateSync(folder.path('large.yaml'), 17 * 2 ** 20);
  expect(await folder.gs(line)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
});

test('generating from an emitted document keeps that document', async () => {
  const folder = shop();
  await folder.gs('http-gen api/openapi.yaml --openapi -o gen');
  expect((await folder.gs('http-gen gen/openapi.json --client -o gen')).code).toBe(0);
  expect(folder.list('gen')).toEqual(['client.ts', 'openapi.json', 'runtime.ts', 'types.ts']);
});

test('gs gen --watch follows the files of a document in gs.json', async () => {
  const folder = shop({
    'gs.json': '{ "http": [{ "idl": "api/openapi.yaml", "output": "gen", "client": true }] }',
  });
  const running = startGs(['gen', '--watch'], { cwd: folder.dir });
  onTestFinished(() => void running.child.kill());
  await expect.poll(() => running.stderr).toContain('Watching');
  folder.edit(ORDER, 'notes:', 'notes: [');
  await expect.poll(() => running.stderr).toContain('GS1801');
  folder.edit(ORDER, 'notes: [', 'remarks:');
  await expect.poll(() => folder.read('gen/types.ts')).toContain('remarks');
  expect((await folder.gs('idl fmt --check')).code).toBe(0);
});

test('gs idl diff reads a document and its references from git, and compares one with IDL', async () => {
  const folder = shop();
  const git = (line) => execFileSync('git', line.split(' '), { cwd: folder.dir });
  ['init -q', 'add .', '-c user.name=t -c user.email=t@example.com commit -qm first'].forEach(git);
  await folder.gs('idl import api/openapi.yaml');
  expect(
    JSON.parse((await folder.gs('idl diff api/openapi.yaml idl --json')).stdout).changes,
  ).toEqual([]);

  folder.edit(ORDER, 'minItems: 1', 'minItems: 2');
  for (const old of ['HEAD', 'HEAD:api/openapi.yaml', 'idl']) {
    const { code, stdout } = await folder.gs(`idl diff ${old} api/openapi.yaml --json`);
    const location = { path: path.normalize(ORDER), line: 4 };
    expect([code, JSON.parse(stdout).changes[0]]).toMatchObject([
      1,
      { level: 'breaking', subject: 'Order.lines', location },
    ]);
  }
});

test('gs idl serve validates by a document, and reloads it', async () => {
  const folder = shop();
  const { url } = await startServing(['api/openapi.yaml'], { cwd: folder.dir });
  const statusOf = async () => (await fetch(`${url}/plants?page-size=101`)).status;
  expect(await statusOf()).toBe(400);
  folder.edit('api/openapi.yaml', 'maximum: 100', 'maximum: 200');
  await expect.poll(statusOf).toBe(200);
});

test.skipIf(!hasTerminal)('a terminal shows the steps', async () => {
  const terminal = onTerminal('"$NODE" "$CLI" http-gen api/openapi.yaml --client', {
    cwd: shop().dir,
    env: { TERM: 'xterm' },
  });
  await terminal.shows('Converting 5 operations…');
  expect(await terminal.exitCode).toBe(0);
});

test('a repeated loss takes one line, and a file in the way is reported alone', async () => {
  const content = '{ application/json: { schema: { type: string } }, application/xml: {} }';
  const route = (id) =>
    `{ get: { operationId: ${id}, responses: { 200: { description: ok, content: ${content} } } } }`;
  const folder = scratch({
    'api.yaml': `openapi: 3.1.0\ninfo: { title: a, version: '1' }\npaths:\n  /a: ${route('a')}\n  /b: ${route('b')}\n`,
  });
  const run = async () => (await gs(['idl', 'import', 'api.yaml'], { cwd: folder.dir })).stderr;
  expect((await run()).trimEnd().split('\n')).toEqual([
    expect.stringMatching(/^api.yaml:4:.* GS1811: .*\(at \/paths\/~1a\//),
    expect.stringContaining('4 | '),
    expect.stringContaining('^^^'),
    expect.stringMatching(/^api.yaml:5:.* GS1811: .*\(at \/paths\/~1b\//),
  ]);
  expect(new Set((await run()).match(/GS\d+/g))).toEqual(new Set(['GS1805']));
});
