import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { gs } from '../../support/cli.js';
import { scratch } from '../../support/scratch.js';
import { findTool } from '../../support/tools.js';

const git = findTool('git');

const idl = (fields) => `type T { ${fields} }\nrpc R(T) { method="POST"; path="/" }\n`;

test('two folders, as text and as JSON', async () => {
  const { dir: cwd } = scratch({ 'old/a.idl': idl('int a'), 'a.idl': idl('bool a; string b') });
  const [text, json] = await Promise.all([
    gs(['idl', 'diff', 'old'], { cwd }),
    gs(['idl', 'diff', 'old', '.', '--json'], { cwd }),
  ]);
  expect(text).toEqual({
    code: 1,
    stderr: '',
    stdout: `a.idl:1:15: breaking: T.a: the type changed from int to bool (in requests)
a.idl:1:25: safe: T.b: the field is new (in requests)

1 breaking, 0 warnings, 1 safe
`,
  });
  expect(JSON.parse(json.stdout)).toMatchObject({
    ok: false,
    changes: [
      { level: 'breaking', kind: 'type-changed', subject: 'T.a', sides: ['request'] },
      { level: 'safe', location: { path: 'a.idl', line: 1, column: 25 } },
    ],
  });
});

describe.skipIf(!git)('against git', () => {
  function repository(files, prepare = (_folder) => {}) {
    const folder = scratch(files);
    prepare(folder);
    const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.org'];
    for (const args of [
      ['init'],
      ['add', '.'],
      [...identity, 'commit', '--no-gpg-sign', '-m', 'a'],
    ]) {
      execFileSync(git, args, { cwd: folder.dir, stdio: 'ignore' });
    }
    return folder;
  }

  test("a revision has each project's files, links and meta.json; a warning fails only --strict", async () => {
    const http = ['one', 'two', 'new'].map((name) => ({ idl: name, output: `${name}-out` }));
    const files = {
      'service/gs.json': JSON.stringify({ http }),
      'service/one/a.idl': idl('int a; Shared shared'),
      'service/two/é.idl': idl('int? a; required int b'),
      'service/two/meta.json': '{ "presence": "implicit" }',
      'shared.idl': 'type Shared { int n }',
    };
    const folder = repository(files, ({ path }) => {
      fs.symlinkSync('../../shared.idl', path('service/one/shared.idl'));
    });
    folder.write('shared.idl', 'type Shared {}');
    folder.write('service/new/a.idl', idl(''));
    const cwd = folder.path('service');
    const [plain, strict] = await Promise.all([
      gs(['idl', 'diff', 'HEAD'], { cwd }),
      gs(['idl', 'diff', 'HEAD', '--strict'], { cwd }),
    ]);
    expect(plain.stdout).toMatch(/^one.shared\.idl:1:6: warning: Shared\.n: the field is removed/);
    expect(plain.stderr).toMatch(/^warning GS1713: new is not compared/);
    expect([plain.code, strict.code]).toEqual([0, 1]);
  });

  test('an IDL that has left gs.json does not pass unseen', async () => {
    const listing = (...names) =>
      JSON.stringify({ http: names.map((name) => ({ idl: [name], output: `${name}-out` })) });
    const folder = repository({
      'gs.json': listing('one', 'two'),
      'one/a.idl': idl('int a'),
      'two/a.idl': idl('int a'),
    });
    folder.write('gs.json', listing('one'));
    expect(await gs(['idl', 'diff', 'HEAD'], { cwd: folder.dir })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/GS1714: gs\.json listed two at HEAD/),
    });
  });

  test('a folder that has moved is named, and an unknown revision refused', async () => {
    const folder = repository({ 'api/a.idl': idl('int a') });
    folder.write('idl/a.idl', 'type T {}');
    const diff = (old) => gs(['idl', 'diff', old, 'idl'], { cwd: folder.dir });
    const [moved, named, unknown] = await Promise.all(['HEAD', 'HEAD:api', 'mian'].map(diff));
    expect(moved.stderr).toContain('error GS1712: there is no .idl file in idl at HEAD');
    expect(named.stdout).toContain('HEAD:api/a.idl:2:5: breaking: R: POST / is removed');
    expect(unknown.stderr).toContain("GS1711: 'mian' is neither a folder nor a git revision");
    expect([moved.code, named.code, unknown.code]).toEqual([1, 1, 1]);
  });
});
