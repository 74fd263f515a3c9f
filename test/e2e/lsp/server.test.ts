import fs from 'node:fs';
import { afterEach, describe, expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { folderMaker, startEditor } from '../../support/editor.js';
import { scratch } from '../../support/scratch.js';

const workspace = scratch();
const project = folderMaker(workspace);
const editor = await startEditor(workspace.dir);

afterEach(() => expect(editor.log).toEqual([]));

function summary(name, diagnostics = editor.shown(name)) {
  return diagnostics?.map(({ code, range }) => `${code} «${editor.document(name).getText(range)}»`);
}

async function problems(name) {
  return summary(name, await editor.diagnostics(name));
}

function opened(text) {
  const name = `${project({})}/a.idl`;
  editor.open(name, text);
  return name;
}

describe('diagnostics', () => {
  test('follow unsaved buffers across the files of a project, and go when it is closed', async () => {
    const p = project({ 'a.idl': 'type Book {}', 'b.idl': 'type Shelf { Book book }' });
    editor.open(`${p}/a.idl`);
    expect(await problems(`${p}/a.idl`)).toEqual([]);
    editor.replace(`${p}/a.idl`, 'Book', 'BOOK');
    await expect.poll(() => summary(`${p}/b.idl`)).toEqual(['GS1101 «Book»']);
    expect(editor.shown(`${p}/b.idl`)[0]).toMatchObject({
      severity: 1,
      message: "unknown type 'Book'\ndid you mean 'BOOK'?",
    });

    editor.open(`${p}/not saved yet.idl`, 'type Book {}');
    await expect.poll(() => summary(`${p}/b.idl`)).toEqual([]);
    editor.close(`${p}/not saved yet.idl`);
    await expect.poll(() => summary(`${p}/b.idl`)).toEqual(['GS1101 «Book»']);
    editor.close(`${p}/a.idl`);
    await expect.poll(() => summary(`${p}/b.idl`)).toEqual([]);
  });

  test('keep folders apart, unless gs.json joins them', async () => {
    const p = project({ 'shared/a.idl': 'type Book {}', 'api/b.idl': 'type Shelf { Book book }' });
    editor.open(`${p}/api/b.idl`);
    expect(await problems(`${p}/api/b.idl`)).toEqual(['GS1101 «Book»']);
    workspace.write(`${p}/gs.json`, '{ "http": [{ "idl": ["api", "shared"], "output": "gen" }] }');
    await editor.connection.sendNotification('workspace/didChangeWatchedFiles', { changes: [] });
    await expect.poll(() => summary(`${p}/api/b.idl`)).toEqual([]);
    const watched = editor.registrations.flatMap((each) => each.registerOptions?.watchers ?? []);
    expect(watched.map((each) => each.globPattern)).toEqual([
      '**/*.idl',
      '**/meta.json',
      '**/gs.json',
    ]);
  });

  test('see changes on the disk that the editor does not report', async () => {
    const p = project({ 'a.idl': 'type A { B b }', 'b.idl': 'type B {}', 'gs.json': '{ broken' });
    editor.open(`${p}/a.idl`);
    expect(await problems(`${p}/a.idl`)).toEqual([]);
    fs.rmSync(workspace.path(`${p}/b.idl`));
    workspace.write(`${p}/meta.json`, '{ "name": 1 }');
    editor.change(`${p}/a.idl`, 0, 0, ' ');
    expect(await problems(`${p}/a.idl`)).toEqual(['GS1101 «B»']);
    await expect.poll(() => summary(`${p}/meta.json`)).toEqual(['GS1006 «1»']);
  });

  test('blame an unreadable file, and not the uses of its names', async () => {
    const p = project({ 'a.idl': 'type A { B b }', 'b.idl': Buffer.from([0x74, 0xff]) });
    editor.open(`${p}/a.idl`);
    expect(await problems(`${p}/a.idl`)).toEqual([]);
    await expect.poll(() => editor.shown(`${p}/b.idl`)?.[0].message).toContain('0xFF');
  });

  test('treat an untitled buffer as a project of its own', async () => {
    editor.open('untitled:1', 'type A { B b (jsno="c") }');
    expect(await problems('untitled:1')).toEqual(['GS1101 «B»', 'GS1203 «jsno»']);
    expect(editor.shown('untitled:1')[1].severity).toBe(2);
  });
});

test.each([
  ['type A { «strng→string» a }'],
  ['type A { «double→float» a }'],
  ['«struct→type» A { }'],
  ['«servce→service» A { }'],
  ['type A { int a («valdate→validate»="$ > 0") }'],
  ['enum C { GREEN = 0 }\ntype A { C c = C.«GREN→GREEN» }'],
  ['enum Code { OK = 0 }\ntype A { Code c = «Cod.OK→Code.OK» }'],
  ['const int LIMIT = 1\ntype A { string a (validate="\'\\n\' != $ && len($) < «LIMT→LIMIT»") }'],
  ['type A { string a (validate="«contans→contains»($, \'contain\')") }'],
  ['type A { int a (validate="$ > 0 «&→&&» $ < 9") }'],
  ['enum Code { OK = 0 }\ntype A { int a (validate="OneOf<«Cdoe→Code»>($)") }'],
  ['type A (validate="$.«frmo→from» > 0") { int from }'],
  ['type A { list<int> a (style="«coma→comma»") }'],
  ['type A { int? a (json="a,«non-omitemty→non-omitempty»") }'],
  ['rpc A() { method="«PSOT→POST»"; path="/" }'],
  ['type R { int name; int kind }\nrpc A(R) { method="GET"; path="/{name}.{«knid→kind»}" }'],
  ['error Gone (status=410)\nrpc A() { method="GET"; path="/"; errors=[«Gnoe→Gone»] }'],
  ['auth Token (scheme="«baerer→bearer»")'],
  ['const string R = "«Emial→Email»($)"\ntype A { string a (validate=R) }'],
  ['const string R = "$ > 0 && $ < 9 «&→&&» $ != 5"\ntype A { int a (validate=R) }'],
  [
    'const int MAX = 1\nconst string R = "\'max\' != $ && len($) < «MAXX→MAX»"\ntype A string (validate=R)',
  ],
  ['const string S = "«coma→comma»"\ntype A { list<int> a (style=S) }'],
  ['const string M = "«PSOT→POST»"\nconst string N = M\nrpc A() { method=N; path="/" }'],
  ['const string P = "/{«knid→kind»}"\ntype R { int kind }\nrpc A(R) { method="GET"; path=P }'],
])('a quick fix mends %j', async (marked) => {
  const SLIP = /«(.*)→(.*)»/;
  const name = opened(marked.replace(SLIP, '$1'));
  const [diagnostic] = await editor.diagnostics(name);
  const params = {
    ...editor.atOffset(name, 0),
    range: diagnostic.range,
    context: { diagnostics: [] },
  };
  const [action, ...others] = await editor.ask('codeAction', params);
  expect(others).toEqual([]);
  expect(action).toMatchObject({ kind: 'quickfix', diagnostics: [diagnostic] });
  expect(editor.preview(action.edit)).toEqual({ [name]: marked.replace(SLIP, '$2') });
});

describe('navigation', () => {
  const p = project({
    'types.idl': `const int MAX = 9
const string RULE = "$ < MAX"
enum Code { OK = 0 }
enum extends Code { LATE = 1 }
type Page<T> { list<T> items; int size = MAX (validate="$ <= MAX") }
type Span { int from; int to (validate=RULE) }
// A thing to read.
type Book (validate="$.from <= $.to && $.code != Code.LATE") {
    Span
    // Never reused.
    required int id (json="book_id")
    Code code = LATE (validate="OneOfCode($)", enum_as_string)
    string tag (header="X-Tag", response_header="ETag")
}`,
    'rpcs.idl': `auth Token (scheme="bearer")
error Gone (status=410) {}
service Books (path="/books", auth=Token, errors=[Gone]) {
    rpc Get(Book) Page<Book> { method="GET"; path="/{id}.json"; auth=Token? }
    rpc Add(Book) Book { method="POST"; path="/"; invalid="Gone" }
}`,
  });
  const at = (file, marked) => editor.at(`${p}/${file}.idl`, marked);
  const show = (locations) => locations.map((each) => editor.show(each).slice(p.length + 1));

  test.each([
    ['rpcs', 'Page<Bo‸ok>', 'types.idl:8 «Book»'],
    ['rpcs', 'Page‸<Book>', 'types.idl:5 «Page»'],
    ['rpcs', '{‸id}', 'types.idl:11 «id»'],
    ['rpcs', '‸Token?', 'rpcs.idl:1 «Token»'],
    ['rpcs', '"G‸one"', 'rpcs.idl:2 «Gone»'],
    ['types', 'list<‸T>', 'types.idl:5 «T»'],
    ['types', '$.‸to', 'types.idl:6 «to»'],
    ['types', 'Code.‸LATE', 'types.idl:4 «LATE»'],
    ['types', '‸Code.LATE', 'types.idl:3 «Code»'],
    ['types', 'OneOfC‸ode', 'types.idl:3 «Code»'],
    ['types', 'extends ‸Code', 'types.idl:3 «Code»'],
    ['types', '= ‸LATE', 'types.idl:4 «LATE»'],
  ])('the definition at %s %s', async (file, marked, expected) => {
    expect(show(await editor.ask('definition', at(file, marked)))).toEqual([expected]);
  });

  test('references reach into rules, paths and the strings of constants', async () => {
    const references = async (marked, includeDeclaration) =>
      show(
        await editor.ask('references', { ...at('types', marked), context: { includeDeclaration } }),
      );
    expect((await references('int ‸MAX', false)).sort()).toEqual(
      [2, 5, 5].map((line) => `types.idl:${line} «MAX»`),
    );
    expect(await references('int ‸id', true)).toEqual(['types.idl:11 «id»', 'rpcs.idl:4 «id»']);
    expect(await references('‸int id', true)).toEqual([]);
  });

  test('hover has the comment, the presence and the places on the wire', async () => {
    const hover = async (file, marked) =>
      (await editor.ask('hover', at(file, marked)))?.contents.value;
    expect((await hover('rpcs', '{‸id}')).split('\n')).toEqual([
      ...['```gs-idl', 'required int id (json="book_id")', '```', '', 'Never reused.', ''],
      '- **Required.** A server rejects a request without it.',
      '- In JSON, its key is `book_id`.',
      '- It is sent as the path parameter `id` in `Books.Get`.',
      '- It is sent as part of the JSON request body in `Books.Add`.',
    ]);
    const code = await hover('types', 'Code ‸code');
    expect(code).toContain('it gets its default, `Code.LATE`');
    expect(code).toContain("is sent as the member's name");
    expect(code).toContain('the query key `code` in `Books.Get`');
    const tag = await hover('types', 'string ‸tag');
    expect(tag).toContain('it stays absent');
    expect(tag).toContain('the header `X-Tag` in `Books.Get`, `Books.Add`');
    expect(tag).toContain('the response header `ETag` in `Books.Add`');
    expect(await hover('rpcs', 'Get(‸Book)')).toContain('A thing to read.');
    expect(await hover('rpcs', 'rpc ‸Get')).toContain('`GET /books/{id}.json` returns 200');
    expect(await hover('rpcs', '[‸Gone]')).toContain('a problem of type `Gone`');
    expect(await hover('rpcs', '‸Token?')).toContain(
      'the header `Authorization`, after the prefix `Bearer`',
    );
    expect(await hover('rpcs', 'ser‸vice')).toBeUndefined();
  });

  test('symbols of a document, and of folders that have no open file', async () => {
    const symbols = await editor.ask('documentSymbol', at('rpcs', '‸auth'));
    const names = symbols.map(({ name, children }) => [name, ...children.map((each) => each.name)]);
    expect(names).toEqual([['Token'], ['Gone'], ['Books', 'Get', 'Add']]);

    const other = project({
      'z.idl': 'type ZebraCrossing { int zebra }',
      'node_modules/x/z.idl': 'type Zebra {}',
    });
    const found = await editor.connection.sendRequest('workspace/symbol', { query: 'zebra' });
    expect(found.map(({ location }) => editor.show(location))).toEqual([
      `${other}/z.idl:1 «zebra»`,
      `${other}/z.idl:1 «ZebraCrossing»`,
    ]);
  });
});

test('a quick fix mends a constant in another file', async () => {
  const p = project({
    'a.idl': 'type A { string a (validate=RULE) }',
    'rules.idl': 'const string RULE = "Emial($)"',
  });
  const { textDocument, position } = editor.at(`${p}/a.idl`, '‸RULE');
  const range = { start: position, end: position };
  const context = { diagnostics: [] };
  const [{ edit }] = await editor.ask('codeAction', { textDocument, range, context });
  expect(editor.preview(edit)).toEqual({ [`${p}/rules.idl`]: 'const string RULE = "Email($)"' });
});

describe('completion', () => {
  const p = project({
    'known.idl': `const int MAX = 9
enum Code { OK = 0 }
enum extends Code { LATE = 1 }
type Email string
type Book { int id; int shelf (path="shelf_id"); string q (query); string isbn (validate="isbn($)") }
error Gone (status=410)
auth Token (scheme="bearer")`,
  });
  const name = `${p}/typed.idl`;

  async function itemsAt(marked) {
    editor.open(name, marked.replace('‸', ''));
    const items = await editor.ask('completion', editor.atOffset(name, marked.indexOf('‸')));
    editor.close(name);
    return items;
  }

  test.each([
    ['‸', 'type service error auth', 'Book'],
    ['type A {\n  ‸', 'Book Code Email string datetime set required nullable', 'Gone MAX Token'],
    ['type A { required ‸ }', 'Book nullable', 'required'],
    ['type A<T, U> { map<string, list<‸', 'T U Book', 'required'],
    ['type A { int a (json="a"\n  string b\n  Bo‸\n}', 'Book', 'json'],
    ['type A { list<\ntype B { int a = ‸', 'MAX', 'Book'],
    ['type A { required Code c (compat_default=‸', 'Code.OK', 'MAX'],
    ['type A { Code c = Code.‸ }', 'Code.OK Code.LATE', 'MAX'],
    ['type A { map<string, int> m = {} (‸', 'json extra', 'method'],
    ['type A { int a (\n  json="a"\n  ‸', 'validate header response_header ts.type', 'method'],
    ['type A { list<int> a (style=‸', '"comma" "brackets" MAX', '"GET"'],
    ['type A { int a (ts.type="‸") }', 'bigint', 'MAX'],
    ['type A { int a (validate="$ < ‸', 'MAX Code.OK len regexp isbn OneOf<Code>', 'Book'],
    ['type A (validate="$.‸") { Book; int to }', '$.id $.to', 'len'],
    ['type A (‸', 'validate title', 'ts.type'],
    ['type A Email (‸', 'validate ts.type', 'json'],
    ['type A ‸', 'Book string', 'type'],
    ['enum A { X = 1 (‸', 'desc errmsg', 'json'],
    ['enum extends ‸', 'Code', 'Book'],
    ['union A (‸', 'tag', 'json'],
    ['union A { Book; ‸', 'Book', 'required'],
    ['error A (status="‸', '4XX default', 'GET'],
    ['auth A (scheme=‸', '"bearer" "oauth2"', 'Token'],
    ['service A (auth=‸', 'Token none', 'Gone'],
    ['service A {\n  rpc B() { path="/" }\n  ‸', 'rpc sse', 'type'],
    ['service A {\n  rpc B(‸', 'Book', 'method'],
    ['rpc B(Book) 200 Book | 201 ‸', 'Book stream', 'method'],
    ['service A {\n  rpc B(Book) {\n    ‸', 'method path errors operation_id', 'json'],
    ['rpc B() { method=‸', '"GET" "PATCH"', 'Book'],
    ['rpc B() { auth=Token | ‸', 'Token', 'none'],
    ['rpc B() { errors=[Gone,\n  ‸', 'Gone', 'Book'],
    ['rpc B(Book) { path="/books/{‸', 'id shelf_id', 'q'],
    ['service A (path="/{‸}") { rpc B(Book) { method="GET"; path="/" } }', 'id shelf_id', 'q'],
    ['type A { int a (go.type="‸") }', 'uint8 int64 time.Duration', 'MAX'],
    ['type A { int a (json="a,non-‸") }', 'non-omitempty', 'MAX'],
    ['type A { Code c (compat_default="‸") }', 'OK LATE', 'MAX'],
    ['type A { Code c (enum_as_string=‸) }', 'true false', 'MAX'],
  ])('%j', async (marked, offered, absent) => {
    const labels = (await itemsAt(marked)).map(({ label }) => label);
    expect(labels).toEqual(expect.arrayContaining(offered.split(' ')));
    expect(labels.filter((label) => absent.split(' ').includes(label))).toEqual([]);
  });

  test.each([
    'type A { string ‸',
    'type ‸',
    'type A { // a ‸',
    '/* ‸',
    'type A { int a (json="‸',
    `type A { string a (validate="$ == 'a ‸`,
  ])('offers nothing at %j', async (marked) => {
    expect(await itemsAt(marked)).toEqual([]);
  });

  test('a typed { offers path parameters, and nothing where it opens a block', async () => {
    const file = opened('type A { int id }\nrpc B(A) { path="/{" }');
    const context = { triggerKind: 2, triggerCharacter: '{' };
    const after = (marked) => editor.ask('completion', { ...editor.at(file, marked), context });
    expect(await after('A {‸')).toEqual([]);
    expect(await after('/{‸')).toMatchObject([{ label: 'id' }]);
  });

  test.each(['[', '<', '(', '{'])('survives a flood of %s', async (bracket) => {
    expect(await itemsAt(`type A { int a (b=${bracket.repeat(20_000)}; a b c‸`)).toEqual([]);
  });

  test('replaces what is typed, dots and all', async () => {
    const marked = 'type A { int a (validate="$ != Code.L‸") }';
    const { textEdit } = (await itemsAt(marked)).find(({ label }) => label === 'Code.LATE');
    const before = TextDocument.create('', '', 0, marked.replace('‸', ''));
    expect(TextDocument.applyEdits(before, [textEdit])).toBe(marked.replace('‸', 'ATE'));
  });

  test('remembers a declaration while its head does not parse', async () => {
    const file = opened('type Range {\n  int from\n}');
    await editor.diagnostics(file);
    editor.replace(file, 'Range', 'Range (validate="$.');
    const items = await editor.ask('completion', editor.at(file, '$.‸'));
    expect(items.map(({ label }) => label)).toEqual(['$.from']);
  });
});

describe.each([
  ['LF', '', '\n'],
  ['CRLF and a BOM', '\ufeff', '\r\n'],
  ['CR', '', '\r'],
])('positions with %s, after characters outside the BMP', (_title, bom, lineEnd) => {
  const written = (text) => bom + text.replaceAll('\n', lineEnd);
  const text = written(`/* 😀 */ const int MAX = 1
type A {
  /* 𝒳 */ string a (validate="$ != '😀\\u00e9' && len($) < MAX && len($) > MXA")
}
`);

  test('in diagnostics and definitions', async () => {
    const name = opened(text);
    expect(await problems(name)).toEqual(['GS1101 «MXA»']);
    editor.replace(name, 'MXA', 'MAX');
    expect(await problems(name)).toEqual([]);
    const [location] = await editor.ask('definition', editor.at(name, '< ‸MAX'));
    expect(editor.show(location)).toBe(`${name}:1 «MAX»`);
    const edit = await editor.ask('rename', { ...editor.at(name, 'int MAX‸'), newName: 'M' });
    expect(editor.preview(edit)[name]).toBe(text.replace(/MAX|MXA/g, 'M'));
  });

  test('in formatting', async () => {
    const name = opened(written('// 😀\ntype   A {\nint a\n}'));
    const edits = await editor.ask('formatting', editor.atOffset(name, 0));
    const formatted = TextDocument.applyEdits(editor.document(name), edits);
    expect(formatted).toBe(written('// 😀\ntype A {\n    int a\n}\n'));
  });
});

test('a closed file in UTF-16 has the positions that an editor gives it', async () => {
  const p = project({
    'a.idl': Buffer.from('\ufeff/*😀*/type B {}', 'utf16le'),
    'b.idl': 'type A { B b }',
  });
  const [{ range }] = await editor.ask('definition', editor.at(`${p}/b.idl`, '‸B b'));
  expect(range).toEqual({ start: { line: 0, character: 11 }, end: { line: 0, character: 12 } });
});

test('a file that does not parse is not formatted', async () => {
  expect(await editor.ask('formatting', editor.atOffset(opened('type   A {'), 0))).toEqual([]);
});

test('a plain client gets flat symbols, and the server exits as the protocol says', async () => {
  const plain = await startEditor(workspace.dir, { args: [], capabilities: {} });
  plain.open('untitled:2', 'type A { int b }');
  const symbols = await plain.ask('documentSymbol', plain.atOffset('untitled:2', 0));
  expect(symbols).toMatchObject([{ name: 'A' }, { name: 'b', containerName: 'A' }]);
  await plain.connection.sendRequest('shutdown');
  await plain.connection.sendNotification('exit');
  expect(await plain.exited).toBe(0);

  const abandoned = await startEditor(workspace.dir, { capabilities: {} });
  abandoned.closeInput();
  expect(await abandoned.exited).toBe(1);
  expect([...plain.log, ...abandoned.log]).toEqual([]);
});

test('hover calls a field required if its zero value breaks its rule', async () => {
  const name = `${project({ 'a.idl': 'type A { string title (validate="len($) > 0") }' })}/a.idl`;
  const { contents } = await editor.ask('hover', editor.at(name, '‸title'));
  expect(contents.value).toContain('**Required.** Its zero value breaks a rule');
});
