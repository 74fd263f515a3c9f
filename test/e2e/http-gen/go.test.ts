// What needs no Go toolchain. The rest is in test/slow/go.
import { describe, expect, test } from 'vitest';
import { emitGo } from '../../../src/lib/tools/codegen/go/index.js';
import { compile } from '../../../src/lib/tools/idl/index.js';
import { gs } from '../../support/cli.js';
import { idlFixture } from '../../support/generated.js';
import { scratch } from '../../support/scratch.js';

describe('awkward names', async () => {
  const folder = scratch();
  const inputs = [idlFixture('awkward'), idlFixture('awkward/go')];
  await gs([
    'http-gen',
    ...inputs,
    '--server',
    '--client',
    '--package',
    'awkward',
    '-o',
    folder.dir,
  ]);

  test.each(['types.go', 'endpoints.go', 'server.go', 'client.go'])(
    'give the committed %s',
    async (name) => {
      await expect(folder.read(name)).toMatchFileSnapshot(
        idlFixture(`awkward/go/generated/${name}`),
      );
    },
  );
});

function emit(text: string, packageName = 'api') {
  const { api } = compile([{ path: 'a.idl', text }]);
  return emitGo(api, { generator: 'test', server: true, client: true, packageName });
}

function rejections(text: string, packageName?: string) {
  try {
    emit(text, packageName);
    return [];
  } catch (error) {
    return error.diagnostics.map(({ code, message }) => `${code} ${message}`);
  }
}

test.each([
  ['string text_data', 'TextData string'],
  ['string ID (json="id")', 'ID string `json:"id"`'],
  ['string? id', 'Id *string `json:"id,omitempty"`'],
  ['string? id (go.type="*string")', 'Id *string'],
  ['int? n (go.type="int32")', 'N *int32'],
  ['int n (go.type="*uint8")', 'N *uint8'],
  ['list<int?> n (go.type="[]*int16")', 'N []*int16'],
  ['map<int, list<float>>? n (go.type="float32")', 'N map[int64][]float32'],
  ['any n (go.type="interface{}")', 'N any'],
  ['any n (go.type="*string")', 'N *string'],
  ['any n = true (go.type="bool")', 'N bool'],
  ['A? next (go.type="*A")', 'Next *A'],
])('%s is %s', (field, declared) => {
  expect(emit(`type A { ${field} }`).get('types.go')).toContain(`\t${declared}`);
});

test.each([
  ['string s (go.type="int32")', 'GS1502 go.type="int32" cannot hold string'],
  ['string s (go.type="uuid.UUID")', 'GS1502 go.type="uuid.UUID" cannot hold string'],
  ['int n (go.type="int; var x")', 'GS1502 go.type="int; var x" cannot hold int'],
  ['list<int> n (go.type="*[]int")', 'GS1502 go.type="*[]int" cannot hold list<int>'],
  ['any n = 1 (go.type="string")', 'GS1502 go.type="string" cannot hold any'],
  ['E e (go.type="*E")', 'GS1502 go.type="*E" cannot hold E'],
  ['string s (go.type="E")', 'GS1502 go.type="E" cannot hold string'],
  ['int n (go.type="B")', 'GS1502 go.type="B" cannot hold int'],
  ['float f = -1e39 (go.type="float32")', 'GS1502 go.type="float32" cannot hold float'],
  ...[
    ['(a)\\1', 'has a backreference'],
    ['^(?!a)', 'has the lookaround (?!…)'],
    ['^(?=a)b|c', 'has the lookaround (?=…)'],
    ['(?<=a)b', 'has the lookaround (?<=…)'],
    ['a{1,1001}', 'repeats something more than 1000 times'],
    ['(a{11}|b){100,}', 'repeats something more than 1000 times'],
    ['(?m)(^a)', 'has the flag (?m) and a ^ in the middle of the pattern'],
  ].map(([pattern, reason]) => [
    `string s (validate="regexp($, '${pattern}')")`,
    `GS1503 Go cannot run this rule: /${pattern.replace('(?m)', '')}/ ${reason}`,
  ]),
  [
    'list<int> a (validate="f($)"); list<int> b (validate="f($)", go.type="int8")',
    'GS1503 Go cannot run this rule: the validator f would be a func([]int8) bool here, but is a func([]int64) bool in another rule',
  ],
])('%s is rejected, once however often it is embedded', (field, message) => {
  expect(rejections(`enum E { ONE = 1 }\ntype A { ${field} }\ntype B { A }`)).toEqual([message]);
});

test.each(['', '_', 'type', '1st', 'a/b'])('the package name "%s" is rejected', (name) => {
  expect(rejections('type A {}', name)).toEqual([
    `GS1501 '${name}' is not a valid Go package name`,
  ]);
});

test.each([
  ['type File struct', 'rpc A() file { method="GET"; path="/" }'],
  ['func authenticate', 'auth K (header="K")\nrpc A() { method="GET"; path="/"; auth=K }'],
  ['func decodeDeclared', 'error E (status=404)'],
  ['func WithOnInvalid', 'error E (status=400)\nrpc A(int) { method="PUT"; path="/"; invalid=E }'],
  ['func respondAs', 'rpc A() 200 int | 204 { method="GET"; path="/" }'],
  ['func loadText', 'rpc A(string) { method="PUT"; path="/"; media="text/plain" }'],
  ['func splitMixed', 'type T { int id }\nrpc A(T) { method="GET"; path="/{id}.json" }'],
  [
    'func inBrackets',
    'type T { list<int> n (style="brackets") }\nrpc A(T) { method="GET"; path="/" }',
  ],
])('runtime.go has %s only where it is used', (declaration, idl) => {
  const plain =
    'type File { int id }\nservice S { rpc B(File) File { method="PUT"; path="/{id}" } }';
  expect(emit(idl).get('runtime.go')).toContain(declaration);
  expect(emit(plain).get('runtime.go')).not.toContain(declaration.replace(' struct', ''));
});
