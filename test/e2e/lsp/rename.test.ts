import { expect, test } from 'vitest';
import { folderMaker, startEditor } from '../../support/editor.js';
import { scratch } from '../../support/scratch.js';

const workspace = scratch();
const project = folderMaker(workspace);
const editor = await startEditor(workspace.dir);

const GET = 'method="GET"; path';
const CHANGE = /«(.*?)→(.*?)»/gs;

/** Renames what is at the `‸` to `New`. */
async function renamed(marked, newName = 'New') {
  const name = `${project({ 'a.idl': marked.replace('‸', '') })}/a.idl`;
  const at = editor.atOffset(name, marked.indexOf('‸'));
  return editor.preview(await editor.ask('rename', { ...at, newName }))[name];
}

// `«a→b»` is `a` before the rename and `b` after it. `Old` becomes `New`, and `old` stays.
test.each([
  ['a field', 'type A { int ‸Old«→ (json="Old")» // doc\n}'],
  ['a field with a default', 'type A { int ‸Old = 1 (query«→, json="Old"») }'],
  ['a field with empty parentheses', 'type A { int ‸Old («→json="Old"») }'],
  ['a field with a key', 'type A { int ‸Old (json="key") }'],
  ['a field with an option', 'type A { int? ‸Old (json="«→Old»,non-omitempty") }'],
  ['a response header', 'type A { int ‸Old (response_header«→="Old", json="Old"») }'],
  [
    'annotations on lines',
    'type A {\r\n  int ‸Old (\r\n    query // why«→\r\n    json="Old"»\r\n  )\r\n}',
  ],
  ['a member of a oneof', 'oneof A { int ‸Old«→ (json="Old")» }'],
  ['a field in a rule', 'type A { int Old«→ (json="Old")» }\ntype B (validate="$.‸Old > 0") { A }'],
  ['a rule that uses the key', 'type A (validate="$.key > 0") { int ‸Old (json="key") }'],
  [
    'a path parameter',
    `type A { int Old«→ (json="Old")» }\nrpc R(A) { ${GET}="/{‸Old}.png" }\nrpc S(A) { ${GET}="/s/:Old" }`,
  ],
  [
    'a bound parameter',
    `type A { string ‸Old (path="Old"«→, json="Old"») }\nrpc R(A) { ${GET}="/{Old...}" }`,
  ],
  [
    'a parameter of another name',
    `type A { int ‸Old (path="id"«→, json="Old"») }\nrpc R(A) { ${GET}="/{id}" }`,
  ],
  [
    'a parameter in another case',
    `type A { int ‸Old (json="k"«→, path="old"») }\nrpc R(A) { ${GET}="/{old}" }`,
  ],
  [
    'a parameter that a service shares',
    `type A { int ‸Old«→ (json="Old")» }\ntype B { int «Old→Old» }
     service S (path="/{«Old→Old»}") { rpc R(A) { ${GET}="/a" }; rpc Q(B) { ${GET}="/b" } }`,
  ],
  ['a type', 'type ‸Old<T> { T a }\ntype B Old<int>\ntype C { Old<int>; list<Old<B>> d }'],
  ['a type parameter', 'type A<‸Old> { list<Old> a }\ntype B<«Old→Old»> { «Old→Old» b }'],
  [
    'a type in a oneof',
    'type ‸Old {}\noneof A { Old«→ (json="Old")» }\noneof B { Old (json="b") }\noneof C { Old c }',
  ],
  [
    'a type in a union',
    'type ‸Old {}\nunion A (tag="t") { Old«→ = "Old"» }\nunion B (tag="t") { Old = "b" }\nunion C { Old }',
  ],
  ['a problem', `error ‸Old (status=404«→, type="Old"») {}\nrpc R() { ${GET}="/"; errors=[Old] }`],
  ['a problem with a range', 'error ‸Old (status="5XX"«→, type="Old", title="Old"») {}'],
  [
    'a plain error',
    `error ‸Old (status=400)\nrpc R(int) { method="PUT"; path="/"; invalid="Old" }`,
  ],
  ['a scheme', `auth ‸Old (scheme="bearer")\ntype «Old→Old» {}\nrpc R() { ${GET}="/"; auth=Old? }`],
  ['an rpc', `rpc ‸Old() { ${GET}="/"«→; operation_id="Old"» }`],
  [
    'a service',
    `service ‸Old {\n  rpc A() { ${GET}="/a"«→; operation_id="Old_A"» }\n  rpc B() { ${GET}="/b"; operation_id="b" }\n}`,
  ],
  [
    'an enum',
    `enum ‸Old { A = 0 }\nenum extends Old { B = 1 }
     type T { Old a = Old.B (enum_as_string, validate="OneOfOld($) && OneOf<Old>($) && OneOfOldAsString($)") }`,
  ],
  [
    'a member',
    'enum E { ‸Old = 0 }\ntype T { E a = Old; E b (compat_default="Old", validate="$ == E.Old") }',
  ],
  ['a member of a string enum', 'enum E { ‸Old = "a" }\ntype T { E a = E.Old }'],
  [
    'a constant in an unused generic',
    'const int ‸Old = 1\nconst int B = Old\ntype G<T> { T a (validate="$ > Old") }',
  ],
  [
    'a constant as a tag',
    `const string ‸Old = "/"\ntype A {}\nunion U (tag="t") { A = Old }\nrpc R() { ${GET}=Old }`,
  ],
])('%s', async (_title, marked) => {
  const pieces = marked.replace('‸', '').split(CHANGE);
  const after = pieces.map(
    (piece, index) => [piece.replaceAll('Old', 'New'), '', piece][index % 3],
  );
  expect(await renamed(marked.replace(CHANGE, '$1'))).toBe(after.join(''));
});

test.each([
  ['enum E { ‸A = 0 }\ntype T { list<E> e (enum_as_string) }', 'B', 'T.e has enum_as_string'],
  ['auth ‸Login (scheme="basic")', 'B', 'realm'],
  ['type ‸A {}\ntype B {}', 'B', 'duplicate name'],
  ['type ‸A {}', 'enum', 'a reserved word'],
  ['type ‸A {}', 'a b', "'a b' is not a valid name"],
  ['type ‸A {}\ntype B { date d }', 'date', 'what another name in the project refers to'],
  ['type ‸A {}\ntype B<T> { A a }', 'T', 'what another name in the project refers to'],
  ['const string ‸A = "PUT"\nrpc R() { method=GET; path="/" }', 'GET', 'another name'],
  [
    `const string J = ",omitempty"\ntype A { int ‸a (json=J) }\nrpc R() A { ${GET}="/" }`,
    'b',
    'would change the API for existing clients',
  ],
  ['error ‸Unused (status=400, type="") {}', 'B', "the name 'Unused' is sent over HTTP"],
  ['type ‸A {}\ntype B { C c }', 'D', "Fix the project's errors before renaming"],
  ['type A { ‸int a }', 'B', 'Only a name that is declared in this project'],
  [
    `type A { int id }\ntype B { int id }\nservice S (path="/{‸id}") { rpc R(A) { ${GET}="/a" }; rpc Q(B) { ${GET}="/b" } }`,
    'key',
    'refers to both A.id and B.id',
  ],
])('rejects %j as %s', async (marked, newName, message) => {
  await expect(renamed(marked, newName)).rejects.toThrow(message);
});

test('covers every project that gs.json uses a folder in', async () => {
  const http = ['a', 'b'].map((name) => ({ idl: [name, 'shared'], output: `gen-${name}` }));
  const p = project({
    'gs.json': JSON.stringify({ http }),
    'shared/s.idl': 'type Cat {}\noneof Any { Cat }',
    'a/a.idl': 'type A { Cat cat }',
    'b/b.idl': 'union B (tag="t") { Cat }',
  });
  const at = editor.at(`${p}/a/a.idl`, 'C‸at');
  expect(await editor.ask('prepareRename', at)).toMatchObject({ placeholder: 'Cat' });
  expect(editor.preview(await editor.ask('rename', { ...at, newName: 'Puss' }))).toEqual({
    [`${p}/shared/s.idl`]: 'type Puss {}\noneof Any { Puss (json="Cat") }',
    [`${p}/a/a.idl`]: 'type A { Puss cat }',
    [`${p}/b/b.idl`]: 'union B (tag="t") { Puss = "Cat" }',
  });
});

test('rejects to break another project that shares an edited file', async () => {
  const http = ['a', 'b'].map((name) => ({ idl: [name, 'shared'], output: `gen-${name}` }));
  const p = project({
    'gs.json': JSON.stringify({ http }),
    'shared/s.idl': 'type Home { Pet pet }',
    'a/a.idl': 'type Pet {}',
    'b/b.idl': 'type Pet {}',
  });
  const renaming = editor.ask('rename', { ...editor.at(`${p}/a/a.idl`, '‸Pet'), newName: 'Cat' });
  await expect(renaming).rejects.toThrow("unknown type 'Cat'");
});

test('reaches a file that gs.json leaves out of its folder', async () => {
  const p = project({
    'gs.json': JSON.stringify({ http: [{ idl: 'a.idl', output: 'gen' }] }),
    'a.idl': 'type Pet {}',
    'draft.idl': 'type Home { Pet pet }',
  });
  const edit = await editor.ask('rename', {
    ...editor.at(`${p}/draft.idl`, '‸Pet'),
    newName: 'Cat',
  });
  expect(Object.values(editor.preview(edit))).toEqual(['type Cat {}', 'type Home { Cat pet }']);
});
