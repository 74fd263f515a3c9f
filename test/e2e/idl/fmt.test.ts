import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { gs } from '../../support/cli.js';
import { root, scratch } from '../../support/scratch.js';

const MESSY = 'type A{int   a}';
const TIDY = 'type A {\n    int a\n}\n';

test('it formats what gs.json names, and leaves a broken or a tidy file untouched', async () => {
  const broken = 'type B{int   }}';
  const folder = scratch({
    'gs.json': '{ "http": [{ "idl": "api", "output": "a" }, { "idl": "api", "output": "b" }] }',
    'api/broken.idl': broken,
    'api/messy.idl': MESSY,
    'api/tidy.idl': TIDY,
    'api/windows.idl': `${MESSY}\r\n`,
    'other.idl': MESSY,
  });
  const inode = fs.statSync(folder.path('api/tidy.idl')).ino;
  const { code, stdout, stderr } = await gs(['idl', 'fmt'], { cwd: folder.dir });
  expect(code).toBe(1);
  expect(stderr).toMatch(/broken\.idl:1:15: error GS1001/);
  expect(stdout).toMatch(/^formatted api.messy\.idl\nformatted api.windows\.idl\n$/);
  expect(folder.read('api/broken.idl')).toBe(broken);
  expect(folder.read('api/messy.idl')).toBe(TIDY);
  expect(folder.read('api/windows.idl')).toBe(TIDY.replaceAll('\n', '\r\n'));
  expect(folder.read('other.idl')).toBe(MESSY);
  expect(fs.statSync(folder.path('api/tidy.idl')).ino).toBe(inode);
});

test('--check writes nothing, and points at the first difference', async () => {
  const folder = scratch({ 'a.idl': MESSY, 'b.idl': TIDY });
  const { code, stdout } = await gs(['idl', 'fmt', '--check', '--json'], { cwd: folder.dir });
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    files: [{ state: 'unformatted' }, { state: 'unchanged' }],
    diagnostics: [{ code: 'GS1701', location: { path: 'a.idl', line: 1, column: 7 } }],
  });
  expect(folder.read('a.idl')).toBe(MESSY);
});

test('--stdin formats to stdout', () => {
  const args = [path.join(root, 'bin/gs.js'), 'idl', 'fmt', '--stdin'];
  const result = spawnSync(process.execPath, args, { input: MESSY, encoding: 'utf8' });
  expect(result).toMatchObject({ status: 0, stdout: TIDY, stderr: '' });
});

test('an OpenAPI document on the command line is an error, and the other files are formatted', async () => {
  const folder = scratch({ 'openapi.yaml': 'openapi: 3.1.0\n', 'a.idl': MESSY });
  const { code, stderr } = await gs(['idl', 'fmt', 'openapi.yaml', 'a.idl'], { cwd: folder.dir });
  expect([code, folder.read('a.idl')]).toEqual([1, TIDY]);
  expect(stderr).toContain('error GS1702: openapi.yaml is not an IDL file');
});
