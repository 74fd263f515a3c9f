import { compile, compileProject, formatDiagnostics } from 'gs-toolchain/idl';
import { describe, expect, test } from 'vitest';
import { idlFixture } from '../../support/generated.js';
import { documentOf, faultsOf, schemaChecker } from '../../support/openapi.js';

const document = documentOf(compileProject([idlFixture('exchange')]).api);
const { paths, components } = document;
const schema = (name) => ({ $ref: `#/components/schemas/${name}` });
const shared = (name) => ({ $ref: `#/components/responses/${name}` });
const PROBLEM = 'application/problem+json';
const BINARY = { type: 'string', format: 'binary' };

async function ofText(text) {
  const { api, diagnostics } = compile([{ path: 'a.idl', text }]);
  expect(formatDiagnostics(diagnostics)).toBe('');
  const made = documentOf(api);
  expect(await faultsOf(made)).toEqual([]);
  return made;
}

test('has the services as tags, and what meta.json says', () => {
  expect(document).toMatchObject({
    info: { license: { name: 'Apache-2.0' }, contact: { name: 'The library' } },
    servers: [{ url: 'https://library.example/api' }, { url: '/', description: 'This host' }],
  });
  expect(document.tags).toContainEqual({ name: 'Books', description: 'The books of the library.' });
  expect(paths['/v1/books'].get).toMatchObject({ operationId: 'Books_List', tags: ['Books'] });
  expect(paths['/v1/latest'].get.operationId).toBe('latestBook');
  expect(paths['/tenant'].get).toMatchObject({ operationId: 'Whose', tags: ['transport'] });
});

test('has no schema for what the compiler made up', () => {
  expect(Object.keys(components.schemas).filter((name) => /(Request|Data)$/.test(name))).toEqual(
    [],
  );
});

describe('security', () => {
  test('has each kind of scheme', () => {
    expect(components.securitySchemes).toMatchObject({
      Token: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
      Login: { type: 'http', scheme: 'basic' },
      OAuth: { type: 'oauth2', flows: { authorizationCode: { scopes: { read: '', write: '' } } } },
      OpenId: { type: 'openIdConnect' },
      QueryKey: { type: 'apiKey', in: 'query', name: 'api_key' },
      Session: { type: 'apiKey', in: 'cookie', name: 'session' },
      Prefixed: { name: 'Authorization', description: expect.stringContaining('`Token abc123`') },
    });
  });

  test.each([
    ['token', [{ Token: [] }]],
    ['oauth', [{ OAuth: ['read', 'write'] }]],
    ['maybe', [{ Token: [] }, {}]],
    ['either', [{ Token: [] }, { Key: [] }]],
    ['both', [{ Token: [], Key: [] }]],
    ['public', []],
  ])('has the requirement of /access/%s', (name, expected) => {
    const { security, responses } = paths[`/access/${name}`].get;
    expect(security).toEqual(expected);
    expect(responses[401]?.headers['WWW-Authenticate'].required).toBe(
      name !== 'public' || undefined,
    );
  });

  test('shows a 401 as the example of a 401', () => {
    const { content } = paths['/access/token'].get.responses[401];
    expect(content['application/problem+json'].example).toEqual({
      title: 'Unauthorized',
      status: 401,
    });
  });

  test('keeps a field in the Authorization header apart from a scheme of that name', async () => {
    const made = await ofText(`
      auth Authorization (query="key")
      auth O (scheme="oauth2", token_url="/token")
      type T { required string who (header="Authorization") }
      rpc R(T) { method=GET; path="/"; auth=Authorization | O; scopes="admin" }`);
    expect(made.paths['/'].get.security).toEqual([
      { Authorization: ['admin'], Authorization2: [] },
      { O: ['admin'] },
    ]);
    expect(made.components.securitySchemes.O.flows).toEqual({
      clientCredentials: { tokenUrl: '/token', scopes: { admin: '' } },
    });
  });
});

describe('errors', () => {
  test('are shared', () => {
    expect(paths['/v1/books/{id}'].get.responses).toMatchObject({
      404: shared('NotFound'),
      429: shared('Busy'),
    });
    expect(components.responses.Busy.headers['Retry-After'].required).toBe(true);
    expect(components.schemas.Busy.required).toEqual(['type', 'title', 'status']);
    expect(components.responses.Gone).toEqual({ description: 'Gone.' });
  });

  test('of one status are told apart by their type', () => {
    const { schema: choice } = paths['/v1/fail'].get.responses[404].content[PROBLEM];
    expect(choice.oneOf).toEqual(['NotFound', 'Withdrawn', 'Other'].map(schema));
    const fits = schemaChecker(document)(choice);
    const problem = { type: 'NotFound', title: 'Not Found', status: 404 };
    expect([{ ...problem, resource: 'book' }, problem].map((each) => fits(each))).toEqual([
      true,
      false,
    ]);
  });

  test("with a range leave room for the server's own", () => {
    const { content } = paths['/v1/fail-later'].get.responses['5XX'];
    expect(content).toMatchObject({ 'text/plain': {}, [PROBLEM]: { schema: schema('Problem') } });
  });

  test('replace the 400 and the 401', () => {
    const { get, post } = paths['/users'];
    expect(Object.keys(post.responses)).toEqual(['204', '422', 'default']);
    expect(post.responses[422]).toEqual(shared('Rejected'));
    expect(Object.keys(get.responses[401].content)).toEqual(['application/json']);
    expect(get.responses[401].headers['WWW-Authenticate'].example).toBe('Token');
  });

  test('stand beside our 400, and have no content under HEAD', async () => {
    const made = await ofText(`
      error Problem (status=400) { int n }
      type T { int n }
      rpc A(T) { method=GET; path="/"; errors=[Problem] }
      rpc B(T) { method=HEAD; path="/"; errors=[Problem] }`);
    const { get, head } = made.paths['/'];
    expect(get.responses[400].content[PROBLEM].schema).toEqual({
      anyOf: [schema('Problem'), schema('Problem2')],
    });
    expect(Object.keys(head.responses[400])).toEqual(['description']);
  });
});

test('has every status, and headers apart from the body', () => {
  const { responses } = paths['/v1/books/{id}'].put;
  expect(Object.keys(responses)).toEqual(['200', '201', '304', '400', '429', 'default']);
  expect(responses[201].headers).toEqual({ ETag: { schema: { type: 'string' } } });
  expect(responses[201].content['application/json'].schema).toEqual(schema('BookBody'));
  expect(Object.keys(components.schemas.BookBody.properties)).toEqual(['id', 'title']);
  expect(paths['/v1/books'].get.responses[200]).toMatchObject({
    headers: { 'X-Total': { required: true }, Link: { schema: { type: 'array' } } },
    content: { 'application/json': { schema: { type: 'array', items: schema('Book') } } },
  });
});

test('has whole bodies, text and files', () => {
  expect(paths['/v1/bulk'].post.requestBody).toMatchObject({
    required: true,
    content: { 'application/json': { schema: { type: 'array', items: schema('BookInput') } } },
  });
  expect(paths['/labels/{id}'].delete.parameters.map((each) => each.in)).toEqual(['path', 'query']);
  expect(Object.keys(paths['/comments/{id}'].post.requestBody.content)).toEqual(['text/plain']);
  const scan = paths['/scans'].post;
  expect(scan.requestBody.content).toEqual({ 'image/png': { schema: BINARY } });
  expect(Object.keys(scan.responses)).toEqual(['200', '400', '413', '415', 'default']);
  expect(paths['/report'].get.responses[200]).toMatchObject({
    headers: { 'Content-Disposition': {} },
    content: { 'application/pdf': { schema: BINARY } },
  });
  expect(paths['/albums'].post.requestBody.content['multipart/form-data']).toMatchObject({
    schema: { properties: { cover: BINARY, pages: { items: BINARY } } },
    encoding: { cover: { contentType: 'image/*' } },
  });
});

test('says that an optional body may be missing', async () => {
  const made = await ofText('type T { int? n (body) }; rpc R() T { method=GET; path="/" }');
  expect(made.paths['/'].get.responses[200].description).toContain('It may have no body.');
});

test('has styles', async () => {
  expect(paths['/styled/{ids}'].get.parameters).toMatchObject([
    { name: 'ids', in: 'path', schema: { type: 'array' } },
    { name: 'words', style: 'spaceDelimited', explode: false },
    { name: 'piped', style: 'pipeDelimited', explode: false },
    { name: 'marked[]', schema: { type: 'array' } },
    { name: 'range', style: 'deepObject', explode: true, schema: schema('RangeInput') },
    { name: 'counts', style: 'deepObject', explode: true },
    { name: 'X-Flags', in: 'header', schema: { type: 'array' } },
  ]);
  const made = await ofText(`
    type T { list<int> ids (style="pipe"); list<int> more (style="comma") }
    rpc R(T) { method=POST; path="/{ids}"; contentType="form" }`);
  const { parameters, requestBody } = made.paths['/{ids}'].post;
  expect(parameters).toMatchObject([
    { schema: { type: 'string' }, example: expect.stringMatching(/^\d+\|\d+$/) },
  ]);
  expect(Object.values(requestBody.content)[0].encoding).toEqual({
    more: { style: 'form', explode: false },
  });
});

test('mixed segments of one shape share their names', async () => {
  const made = await ofText(`
    type A { string a; string b }
    rpc Get(A) { method=GET; path="/{a}.{b}" }
    rpc Drop(A) { method=DELETE; path="/{b}.{a}" }`);
  expect(Object.keys(made.paths)).toEqual(['/{a}.{b}']);
  expect(made.paths['/{a}.{b}'].delete.parameters.map(({ name }) => name)).toEqual(['b', 'a']);
});
