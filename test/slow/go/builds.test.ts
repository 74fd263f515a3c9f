import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { emitGo } from '../../../src/lib/tools/codegen/go/index.js';
import { exportsOf, readParts } from '../../../src/lib/tools/codegen/go/runtime-file.js';
import { compile } from '../../../src/lib/tools/idl/index.js';
import { gs } from '../../support/cli.js';
import { build, combinations } from '../../support/combinations.js';
import { corpus, idlFixture } from '../../support/generated.js';
import { complaintsAbout, GO_TIMEOUT, goModule, lacksGo, runGo } from '../../support/go.js';
import { randomIdl } from '../../support/random-idl.js';
import { root } from '../../support/scratch.js';

const RANDOM_PROGRAMS = 6;

function writePackage(module, packageName: string, api, hasSides = true) {
  const options = { generator: 'test', server: hasSides, client: hasSides, packageName };
  for (const [name, text] of emitGo(api, options)) module.write(`${packageName}/${name}`, text);
}

/** A module with one package, generated from IDL text. */
function moduleOf(idl: string, presence = 'implicit') {
  const { api, diagnostics } = build(idl, presence);
  expect(diagnostics).toEqual([]);
  const module = goModule();
  writePackage(module, 'api', api);
  return module;
}

describe.skipIf(lacksGo)(
  'builds, passes go vet and is unchanged by gofmt:',
  { timeout: GO_TIMEOUT },
  () => {
    test('the support code', async () => {
      expect(await complaintsAbout(path.join(root, 'templates/go'))).toBe('');
    });

    if (corpus.length === 0) test.skip('the corpus is not beside this checkout');

    test.each([
      ...corpus.map(({ name, folder }) => [name, [folder]]),
      ['awkward names', [idlFixture('awkward'), idlFixture('awkward/go')]],
      ['awkward data types', [idlFixture('awkward/go/data')]],
      ['explicit presence', [idlFixture('explicit')]],
    ])('%s', async (_, inputs) => {
      const module = goModule();
      await module.generate('api', inputs);
      expect(await complaintsAbout(module.dir)).toBe('');
    });

    test('each side alone, and a project with no rpc', async () => {
      const module = goModule();
      module.write('idl/only.idl', 'const int ONE = 1');
      await module.generate('server', [idlFixture('wire')], ['--server']);
      await module.generate('client', [idlFixture('wire')], ['--client']);
      await module.generate('exchangeserver', [idlFixture('exchange')], ['--server']);
      await module.generate('exchangeclient', [idlFixture('exchange')], ['--client']);
      await module.generate('dataserver', [idlFixture('data')], ['--server']);
      await module.generate('dataclient', [idlFixture('data')], ['--client']);
      await module.generate('empty', [module.path('idl')]);
      expect(await complaintsAbout(module.dir)).toBe('');
    });

    test.each(['implicit', 'explicit'])(
      'every type, rule and default under %s presence',
      async (presence) => {
        expect(
          await complaintsAbout(moduleOf(combinations(presence).join('\n'), presence).dir),
        ).toBe('');
      },
    );

    test('random programs', async () => {
      const module = goModule();
      for (let seed = 1; seed <= RANDOM_PROGRAMS; seed++) {
        writePackage(module, `api${seed}`, compile(randomIdl(seed)).api);
      }
      expect(await complaintsAbout(module.dir)).toBe('');
    });

    test('an IDL that takes every name that the support code exports', async () => {
      const types = exportsOf(readParts()).map(
        (name) => `type ${name} { int n = 1 (go.type="*int") }`,
      );
      const rpc = `auth Key (header="K")
      error Bad (status="4XX") {}
      rpc Watch(Problem) stream<Issue> { method="GET"; path="/"; auth=Key; invalid=Bad; unauthorized=Bad }
      type Dated { nullable date day = "2026-01-01" }
      rpc Copy(file) file { method="POST"; path="/"; auth=none }`;
      expect(await complaintsAbout(moduleOf([...types, rpc].join('\n')).dir)).toBe('');
    });

    test("a user's own types for go.type, if they are of the right kind", async () => {
      const module = moduleOf(`type Own {
        bool b = true (go.type="Flag", validate="$ && f($)")
        int i = 1 (go.type="*Count", validate="$ < 300 && $ + 1 > 0")
        float f = 0.5 (go.type="Share", validate="$ < 0.6")
        map<int, string> s (go.type="Name")
        bytes? y (go.type="Blob", validate="len($) > 0 && g($)")
      }`);
      const declare = (name) => {
        const types = ['Flag bool', 'Count uint8', 'Share float32', 'Blob []byte', `Name ${name}`];
        module.write(
          'api/own.go',
          `package api\n\n${types.map((type) => `type ${type}\n`).join('')}`,
        );
      };
      declare('string');
      expect(await complaintsAbout(module.dir)).toBe('');
      declare('[16]byte');
      expect(await complaintsAbout(module.dir)).toMatch(/Name does not satisfy ~string/);
    });

    test('rules that repeat a term, or that always or never hold', async () => {
      const module = moduleOf(`enum E { A = 0; B = 1 }
      type Odd {
        int repeated (validate="$ == 1 || ($ == 2 || $ == 1)")
        string always (validate="$ != 'a' || $ == '' || 'b' != $")
        E never (validate="!($ == E.A && $ == E.B)")
        bool same (validate="($ || $) == ($ && $) || ($ && $) || $")
        float widest = 3.4028235e38 (go.type="float32")
        int member (go.type="E")
      }`);
      module.write(
        'api/odd_test.go',
        `package api

import "testing"

func TestOdd(t *testing.T) {
\tif err := (&Odd{Repeated: 2, Always: "a"}).Validate(); err != nil {
\t\tt.Error(err)
\t}
\tif (&Odd{Repeated: 3}).Validate() == nil {
\t\tt.Error("3 has passed")
\t}
}
`,
      );
      expect(await complaintsAbout(module.dir)).toBe('');
      expect((await runGo(module.dir, ['test', './api'])).all).toMatch(/^ok/);
    });

    test('any comment', async () => {
      const piece = fc.constantFrom(
        ...[
          '\n',
          '\n',
          '\n\n',
          ' ',
          '   ',
          '\t',
          'Word',
          'word',
          'É',
          '.',
          '- ',
          '1. ',
          '# ',
          '{',
          '}',
        ],
        ...[
          '`',
          "'",
          '\\',
          '[a]: ',
          'https://a.b',
          '+build',
          'go:a',
          '\f',
          '\0',
          '\u00a0',
          '\u0085',
          '\ufeff',
        ],
      );
      const comments = fc.sample(fc.string({ unit: piece, maxLength: 30, size: 'max' }), {
        seed: 1,
        numRuns: 1000,
      });
      const commented = (text) => `// ${text.replaceAll('\n', '\n// ')}\n`;
      const enums = comments.map(
        (text, at) => `${commented(text)}enum E${at} {\n${commented(text)}A = 0; BB = 1 }`,
      );
      expect(await complaintsAbout(moduleOf(enums.join('\n')).dir)).toBe('');
    });

    test('each data type alone, which brings only its own support code', async () => {
      const module = goModule();
      const programs = {
        Date: 'type Day date',
        datetimeCodec: 'type A { datetime a }',
        Nullable: 'type A { nullable int a }',
        stringEnum: 'enum A { B = "b" }',
        setOf: 'type A { set<int> a }',
        withRule: 'type A int (validate="$ > 0")',
        taggedUnion: 'type B {}\nunion A (tag="t") { B }',
        untaggedUnion: 'union A { int; string }',
      };
      for (const [type, idl] of Object.entries(programs)) {
        const name = type.toLowerCase();
        writePackage(module, name, compile([{ path: 'a.idl', text: idl }]).api, false);
        const runtime = fs.readFileSync(module.path(`${name}/runtime.go`), 'utf8');
        expect(
          Object.keys(programs).filter((each) =>
            new RegExp(`^(type|func) ${each}\\b`, 'm').test(runtime),
          ),
        ).toEqual([type]);
      }
      expect(await complaintsAbout(module.dir)).toBe('');
    });

    test('a client whose patterns Go cannot match, with a warning', async () => {
      const module = goModule();
      module.write(
        'idl/api.idl',
        `type Code string (validate="regexp($, '(?<!a)b') && len($) < 3")
      type Pair (validate="regexp($.a, '(.)\\\\1')") { string a (validate="own($) || regexp($, '(?!a)')") }`,
      );
      const args = [
        'http-gen',
        module.path('idl'),
        '--go_package',
        'api',
        '--output',
        module.path('api'),
      ];
      expect(await gs([...args, '--server'])).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('GS1503'),
      });
      const { code, stderr } = await gs([...args, '--client']);
      expect([code, stderr.match(/GS150\d/g)]).toEqual([0, ['GS1504', 'GS1504', 'GS1504']]);
      expect(fs.readFileSync(module.path('api/types.go'), 'utf8')).toContain(
        'must have at most 2 characters',
      );
      expect(await complaintsAbout(module.dir)).toBe('');
    });
  },
);
