// Services, errors, authentication, statuses, headers and bodies, as the compiler sees them.
import { describe, expect, test } from 'vitest';
import { compile, compileProject } from '../../../../src/lib/tools/idl/index.js';
import { idlFixture } from '../../../support/generated.js';
import { cases, check } from '../../../support/idl-diagnostics.js';

const rpc = (more, signature = '()', method = 'POST') =>
  `rpc R${signature} { method=${method}; path="/"; ${more} }`;
const TOKEN = 'auth Token (scheme="bearer")\n';
const GONE = 'error Gone (status=410)\n';

describe('a project from before these words', () => {
  cases([
    ['type error { string auth }\ntype service { error error; error\n}\nconst int auth = 1'],
    ['type file { int a }\ntype A { file file; list<file> more }\n' + rpc('', '(A) A')],
    [rpc('status="beta"'), `GS1204 «status="beta"» 'status' has no effect here`],
    [rpc('status=404'), 'GS1204 «status=404»'],
    [
      rpc('status=204', '() string'),
      "GS1204 «status=204» 'status' has no effect here: a 204 response cannot have a body",
    ],
    [
      rpc('auth="bearer"'),
      `GS1204 «auth="bearer"» 'auth' has no effect here: the project declares no auth scheme`,
    ],
    [
      rpc('errors="404"; invalid=Bad; scopes="a"'),
      'GS1204 «errors',
      'GS1204 «invalid',
      'GS1204 «scopes',
    ],
    [
      rpc('security="jwt"; tags="a"; rateLimit=5; owner="me"'),
      'GS1203 «security»',
      'GS1203 «tags»',
      'GS1203 «rateLimit»',
    ],
    [
      rpc('media=7; max_bytes="a lot"; operation_id'),
      'GS1204 «media',
      'GS1204 «max_bytes',
      'GS1204 «operation_id',
    ],
    [
      'type A { int a (style="bold", media="image/png", message="no") }',
      'GS1204 «style',
      'GS1204 «media',
      'GS1204 «message',
    ],
    [
      'type A { A? a (response_header="A"); int b (body="x") }',
      'GS1204 «response_header',
      'GS1204 «body',
    ],
    [`type A { int a (body); int b (body) }\n${rpc('', '(A)')}`, 'GS1204 «a»', 'GS1204 «b»'],
    [
      `type A { int a (body) }\n${rpc('', '(A)', 'GET')}`,
      "GS1204 «a» 'body' has no effect here: rpc 'R' is a GET",
    ],
  ]);

  test('keeps its wire format where an annotation has no effect', () => {
    const { api } = compile([
      { path: 'a.idl', text: rpc('status="beta"; auth=Token', '() string') },
    ]);
    expect(api.rpcs[0]).toMatchObject({ responses: [{ status: 200 }], auth: undefined });
  });

  test('may use servers and license in meta.json in another way', () => {
    expect(check('', '{ "servers": [1], "license": { "id": "MIT" } }')).toEqual([
      expect.stringContaining('GS1204 «1»'),
      expect.stringContaining("'license' has no effect"),
    ]);
  });
});

describe('authentication fails closed', () => {
  cases([
    [TOKEN + rpc(''), "GS1407 «R» rpc 'R' has no auth annotation"],
    [`${TOKEN}service S { ${rpc('')} }`, 'GS1407 «R»'],
    [`${TOKEN}service S (auth=Token) { ${rpc('')} }`],
    [TOKEN + rpc('auth=Tokn'), "GS1101 «Tokn» unknown scheme 'Tokn' (did you mean 'Token'?)"],
    [TOKEN + rpc('auth="bearer"'), 'GS1101 «"bearer"»'],
    [TOKEN + rpc('auth'), 'GS1201 «auth»'],
    [TOKEN + rpc('auth=[Token]'), 'GS1201 «[Token]»'],
    [TOKEN + rpc('auth=Token | none'), 'GS1101 «none»'],
    [rpc('auth=Token?'), 'GS1101 «Token»'],
    [TOKEN + rpc('auth=none; scopes="a"'), 'GS1204 «scopes'],
    [`${TOKEN}auth B (scheme="basic")\n${rpc('auth=Token & B')}`, 'GS1109 «auth=Token & B»'],
    ['auth A ()', "GS1401 «A» scheme 'A' has no kind"],
    ['auth A (scheme="barer")', 'GS1201 «"barer"»'],
    ['auth A (header="A", query="a")', 'GS1109 «A»'],
    ['auth A (scheme="oauth2")', "GS1401 «A» scheme 'A' has no token_url"],
    ['auth none (query="a")', 'GS1103 «none»'],
  ]);
});

describe('errors', () => {
  cases([
    ['error A', "GS1401 «A» error 'A' has no status"],
    ['error A (status=200)', 'GS1201 «200»'],
    ['error A string (status=400) { int a }', 'GS1109 «string»'],
    ['error A (status=400) { string title }', 'GS1109 «title»'],
    ['error A file (status=400)', 'GS1405 «A»'],
    [`${GONE}type Gone {}`, 'GS1102 «Gone»'],
    [`${GONE}type A { Gone a }`, "GS1104 «Gone» expected a type, but 'Gone' is an error"],
    [GONE + rpc('errors=[Gon]'), 'GS1101 «Gon»'],
    [`type A {}\n${rpc('errors=[A]')}`, 'GS1104 «A» expected an error'],
    [`${GONE}error B (status=410)\n${rpc('errors=[Gone, B]')}`, 'GS1408 «R»'],
    [
      `${GONE}error B (status=410) {}\nerror C (status=410) {}\n${rpc('errors=[\nGone\nB,\nC,\n]')}`,
    ],
    [GONE + TOKEN + rpc('auth=Token; unauthorized=Gone'), 'GS1201 «Gone»'],
  ]);
});

describe('services, statuses and bodies', () => {
  cases([
    [`service S { ${rpc('')}\n${rpc('', '()', 'PUT')} }`, "GS1102 «R» duplicate rpc 'S.R'"],
    [
      `service S { ${rpc('')} }\nservice T { ${rpc('')} }`,
      "GS1404 «R» POST / is already the route of 'S.R'",
    ],
    [`service S {\nrpc A( {}\n${rpc('')}\n}\ntype B { C c }`, 'GS1001 «{»', 'GS1101 «C»'],
    [`service S (path=) {\n${rpc('')}\n}\ntype B { C c }`, 'GS1001 «)»', 'GS1101 «C»'],
    [`service S {\n${rpc('')}\ntype B { C c }`, 'GS1002 «{»', 'GS1101 «C»'],
    [`service S (path="/{a...}") { rpc R() { method=GET; path="/b" } }`, 'GS1402 «b»'],
    [rpc('', '() 200 string | 200'), 'GS1102 «200»'],
    [rpc('', '() 200 | 404'), 'GS1406 «404»'],
    [rpc('', '() 304 string'), 'GS1406 «304»'],
    [rpc('', '() stream<int> | 204'), 'GS1109 «stream<int>»'],
    [rpc('', '(list<int>)', 'GET'), 'GS1104 «list<int>»'],
    [rpc('', '() list<file>'), 'GS1405 «R» a file cannot be sent in JSON'],
    [rpc('', '() file?'), 'GS1405 «file?»'],
    [`type A { file f }\n${rpc('', '() A')}`, 'GS1405 «f»'],
    [
      `type A { file f }\ntype B { A a }\n${rpc('contentType="multipart"', '(B)')}`,
      "GS1405 «f» the file 'f'",
    ],
    [`type A { file f }\n${rpc('contentType="form"', '(A)')}`, 'GS1405 «f»'],
    [
      `type A { int a (response_header="X"); int b (response_header="x") }\n${rpc('', '() A')}`,
      'GS1204 «b»',
    ],
  ]);
});

describe('the model', () => {
  const { api, diagnostics } = compileProject([idlFixture('exchange')]);
  const named = (name) => api.rpcs.find(({ fullName }) => fullName === name);

  test('gives an rpc what its service says', () => {
    expect(diagnostics).toEqual([]);
    expect(named('Books.Get')).toMatchObject({
      path: '/v1/books/{id}',
      operationId: 'Books_Get',
      auth: undefined,
      errors: [{ name: 'NotFound' }, { name: 'Busy' }],
    });
    expect(named('Users.List')).toMatchObject({ path: '/users', errors: [{ name: 'Denied' }] });
    expect(named('Users.Register').errors).toMatchObject([{ name: 'Rejected' }]);
  });

  test('splits a response over its headers and its body', () => {
    expect(named('Books.List').responses).toMatchObject([
      {
        headers: [{ name: 'X-Total' }, { name: 'Link', encoding: { separator: ',' } }],
        body: { kind: 'json', field: { name: 'books' } },
      },
    ]);
    expect(named('Books.Latest').responses).toMatchObject([{ status: 303, body: undefined }]);
  });

  test('sends the other fields beside a (body) field in the query', () => {
    const places = named('Unlabel').request.parameters.map((parameter) => parameter.in);
    expect(places).toEqual(['path', 'body', 'query']);
  });
});
