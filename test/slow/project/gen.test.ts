import Ajv from 'ajv';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { appProject } from '../../support/app-project.js';
import { gs, startGs } from '../../support/cli.js';
import { root } from '../../support/scratch.js';
import { shopProject } from '../../support/shop-project.js';

const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(
  JSON.parse(fs.readFileSync(path.join(root, 'gs.schema.json'), 'utf8')),
);

describe.concurrent('gs.json', () => {
  test.for([
    ['{ "mian": "a.ts" }', /gs\.json:1:3: .*unknown key "mian"[^]*did you mean 'main'/],
    ['{ "http": {} }', /gs\.json:1:11: .*"http" must be a list/],
    ['{ "http": [{ "idl": "idl" }] }', /an entry of "http" needs "output"/],
    ['{ "http": [{ "idl": [1], "output": "a" }] }', /an entry of "idl" must be a string/],
    ['{ "http": [{ "idl": "a", "output": "a", "language": "c" }] }', /one of typescript, go/],
  ])('%s is refused, as its JSON Schema refuses it', async ([text, message], { expect }) => {
    const { code, stderr } = await shopProject({ 'gs.json': text }).gs('gen');
    expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(fitsSchema(JSON.parse(text))).toBe(false);
  });

  test.for([
    ['{}', /GS4103: nothing to generate/],
    ['{ "mock": [{ "output": "a.ts" }] }', /needs "paths" or "from"/],
    [
      '{ "http": [{ "idl": "idl", "output": "a" }, { "idl": "idl", "output": "./a/" }] }',
      /two entries have the output/,
    ],
  ])('%s generates nothing', async ([text, message], { expect }) => {
    const { code, stderr } = await shopProject({ 'gs.json': text }).gs('gen');
    expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  });
});

test('one broken IDL keeps every output from being written', async () => {
  const shop = shopProject({
    'gs.json': '{ "http": [{ "idl": "idl", "output": "a" }, { "idl": "bad", "output": "b" }] }',
    'bad/x.idl': 'type A { strng b }',
  });
  expect((await shop.gs('gen')).stderr).toMatch(/x\.idl:1:10: error/);
  expect(shop.list()).not.toContain('a');
});

test('--watch follows the IDL, and then the mocks of what it generated', async () => {
  const rpc = (name) => `rpc ${name}() { method="GET"; path="/" }`;
  const shop = shopProject({
    'gs.json': JSON.stringify({
      http: [{ idl: 'idl', output: 'gen' }],
      mock: [{ paths: 'gen/server.ts', output: 'mocks.ts', interfaces: ['ShopServer'] }],
    }),
    'idl/shop.idl': rpc('Ping'),
  });
  const running = startGs(['gen', '--watch'], { cwd: shop.path('src') });
  await expect.poll(() => running.stderr).toContain('Watching');
  shop.write('idl/shop.idl', rpc('Pong'));
  await expect.poll(() => shop.read('mocks.ts')).toContain('pong');
  running.child.kill('SIGINT');
  await running.exited;
  expect(await shop.gs('gen --check')).toMatchObject({ code: 0 });
});

describe('with conf.schema', () => {
  const withSchema = (file, code = '') => {
    const project = appProject(code, {
      'gs.json': JSON.stringify({ main: 'main.js', conf: { schema: file } }),
    });
    return (line) => gs(line.split(' '), { cwd: project.dir });
  };

  test('gs check accepts the Markdown that gs gen wrote', async () => {
    const run = withSchema('keys.md');
    expect(await run('gen')).toMatchObject({ code: 0, stdout: 'created   keys.md\n' });
    expect(await run('check')).toMatchObject({ code: 0, stderr: '' });
  });

  test("the app's timers do not keep gs gen, and its output stays out of the result", async () => {
    const run = withSchema('keys.json', `say('loading'); setInterval(() => {}, 1000);`);
    expect(await run('gen')).toEqual({
      code: 0,
      stdout: 'created   keys.json\n',
      stderr: '> loading\n',
    });
  });

  test('an app that exits fails gs gen, and --json still prints a result', async () => {
    const run = withSchema('keys.json', 'process.exit(0);');
    expect(await run('gen')).toMatchObject({ code: 1, stderr: expect.stringContaining('GS4104') });
    const { code, stdout } = await run('gen --json');
    expect([code, JSON.parse(stdout).diagnostics[0].code]).toEqual([1, 'GS4104']);
  });
});
