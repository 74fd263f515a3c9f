import { expect, test } from 'vitest';
import { compile, formatDiagnostics } from '../../../../src/lib/tools/idl/index.js';
import { portablePattern } from '../../../../src/lib/tools/idl/analysis/portable-pattern.js';

function model(text, meta = '{}') {
  const { api, diagnostics } = compile([
    { path: 'a.idl', text },
    { path: 'meta.json', text: meta },
  ]);
  if (!api) throw new Error(formatDiagnostics(diagnostics));
  return api;
}

const fieldsOf = (api, name) => api.types.find((type) => type.name === name).fields;

test('constants take every literal form, and other constants', () => {
  const { constants } = model(String.raw`
    const int A = 0x1F; const int B = -1 # a comment
    const float C = .5; const float D = 1e3; const float E = F
    const int F = A; const bool G = true; const string H = "a\"\n\u00e9\d"`);
  const values = constants.map((constant) => constant.value.value);
  expect(values).toEqual([31n, -1n, 0.5, 1000, 31, 31n, true, 'a"\né\\d']);
});

test('keywords can name fields, and lines may break inside brackets', () => {
  const api = model(`type A
    { string type; int required; bool enum (
        deprecated,
        other = 1
      )
      map<string,
          int> rpc }`);
  const fields = fieldsOf(api, 'A');
  expect(fields.map((field) => field.name)).toEqual(['type', 'required', 'enum', 'rpc']);
  expect([...fields[2].annotations]).toEqual([
    ['deprecated', true],
    ['other', 1n],
  ]);
});

test('comments above and beside a member are its doc', () => {
  const api = model(`// A section

    /**
     * One
     * Two
     */
    type A {
      int a // beside a
      # above b  
      int b
    }`);
  expect(api.types[0].doc).toBe('One\nTwo');
  expect(fieldsOf(api, 'A').map((field) => field.doc)).toEqual(['beside a', 'above b']);
});

test.each([
  ['type A { int a }', '{}', 'implicit', 'zero'],
  ['type A { int a; int? b }', '{}', 'implicit', 'zero'],
  ['type A { int a; optional int b }', '{}', 'explicit', 'stay'],
  ['type A { int a }', '{ "presence": "explicit" }', 'explicit', 'stay'],
  ['type A { any a }', '{}', 'implicit', 'stay'],
  ['type A { B a }\ntype B { required int b }', '{ "presence": "implicit" }', 'implicit', 'stay'],
  ['type A { B? }\ntype B { int b }', '{}', 'implicit', 'stay'],
  ['type A G<int?>\ntype G<T> { T a }', '{}', 'implicit', 'stay'],
  ['type A { required int a = 1 }', '{}', 'explicit', 'default'],
])('%j with %s is %s, and an absent first field: %s', (text, meta, presence, whenAbsent) => {
  const api = model(text, meta);
  expect([api.presence, fieldsOf(api, 'A')[0].whenAbsent]).toEqual([presence, whenAbsent]);
});

test('generics may be recursive, nested and embedded', () => {
  const api = model(`
    type Tree<T> { T value; list<Tree<T>> children }
    type Wrap<T> { T }
    type A { Wrap<Wrap<Tree<int>>> }`);
  const [value, children] = fieldsOf(api, 'A');
  expect(value.type.kind).toBe('int');
  expect(children.type.item.declaration.name).toBe('TreeOfInt');
});

test('sse and stream<T> are the same, and so are the two path styles', () => {
  const { rpcs } = model(`
    type A { string ID; string rest (json="tail"); int n }
    sse X(A) A { method="get"; path="/a/:id/:tail*" }
    rpc Y(A) stream<A> { method=POST; path="/a/{id}/{tail...}" }`);
  const places = (rpc) => rpc.request.parameters.map((p) => `${p.in} ${p.name}`).join();
  expect(rpcs.map((rpc) => [rpc.method, rpc.path, rpc.stream, places(rpc)])).toEqual([
    ['GET', '/a/{id}/{tail...}', true, 'path id,path tail,query n'],
    ['POST', '/a/{id}/{tail...}', true, 'path id,path tail,body n'],
  ]);
});

test.each([
  [String.raw`^[\w-.]+\@x\_$`, 'a-.@x_'],
  ['^a{2}{x}]$', 'aa{x}]'],
  ['(?i)^(?P<first>a).$', 'A😀'],
  [String.raw`^\p{L}\\$`, 'é\\'],
])("Go's pattern %s matches %s", (written, text) => {
  const { source, flags } = portablePattern(written);
  expect(text).toMatch(new RegExp(source, `u${flags}`));
});
