import { compile, compileProject } from 'gs-toolchain/idl';
import { describe, expect, test } from 'vitest';
import { gs } from '../../support/cli.js';
import { idlFixture } from '../../support/generated.js';
import { documentOf, faultsOf, schemaChecker } from '../../support/openapi.js';
import { scratch } from '../../support/scratch.js';

const ofFixture = (name) => documentOf(compileProject([idlFixture(name)]).api);
const ofText = (text) => documentOf(compile([{ path: 'a.idl', text }]).api);
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

test.each(['awkward', 'wire', 'exchange'])(
  'the document of the fixture %s is valid',
  async (name) => {
    expect(await faultsOf(ofFixture(name))).toEqual([]);
  },
);

test('the example of a recursive response has what its schema requires', () => {
  const document = ofText(`
    type Tree { string v; list<Tree> kids; Tree? next; int? n (json=",non-omitempty") }
    rpc Get() Tree { method=GET; path="/" }`);
  const { schema, example } = document.paths['/'].get.responses[200].content['application/json'];
  expect(example.kids[0].kids).toEqual([]);
  expect(schemaChecker(document)(schema)(example)).toBe(true);
});

test('a float32 has its range', () => {
  const { components } = ofText('type A { required float x (go.type="float32") }');
  expect(components.schemas.A.properties.x).toEqual({
    type: 'number',
    format: 'float',
    minimum: -3.4028235e38,
    maximum: 3.4028235e38,
  });
});

test('the validator does find a broken reference', async () => {
  const document = ofFixture('contract');
  delete document.components.schemas.Book;
  expect(await faultsOf(document)).not.toEqual([]);
});

test('--openapi writes the document alone, with every digit, and knows it again', async () => {
  const folder = scratch();
  const args = ['http-gen', idlFixture('wire'), '--openapi', '-o', folder.dir];
  expect(await gs(args)).toMatchObject({ code: 0, stderr: '' });
  expect(folder.list()).toEqual(['openapi.json']);
  expect(folder.read('openapi.json')).toContain('"maximum": 18446744073709551615');
  expect(await gs([...args, '--check'])).toMatchObject({ code: 0 });
});

describe('the document', () => {
  const { info, paths, components } = ofFixture('contract');
  const { schemas } = components;

  test('has comments, defaults and deprecation', () => {
    expect(info).toEqual({
      title: 'Library',
      version: '1.2.0',
      description: 'Lends books to members.',
    });
    expect(schemas.Book.description).toBe('A book, as in Page\\<Book>.');
    expect(schemas.GenreName.description).toContain('- `FICTION`: made up');
    expect(schemas.BookInput.properties).toMatchObject({
      title: { description: 'As on the cover.' },
      copies: { default: 1 },
      shelf: { deprecated: true, description: 'Deprecated: use genre' },
    });
    expect(paths['/books'].get.summary).toBe('Looks in titles.');
    expect(paths['/books/{id}'].put.deprecated).toBe(true);
  });

  test('demands a field whose zero value breaks its rule, and promises one with a default', () => {
    expect(schemas.BookInput.required).toEqual(['title', 'genre']);
    expect(schemas.Book.required).toEqual(['title', 'genre', 'copies']);
  });

  test('has examples that fit their schemas', () => {
    const check = schemaChecker({ components });
    const { requestBody, responses } = paths['/books'].post;
    const holders = [requestBody, responses[200]].map(({ content }) => content['application/json']);
    for (const { schema, example } of [...holders, ...paths['/books/{id}'].get.parameters]) {
      expect(check(schema)(example)).toBe(true);
    }
  });

  test('has oneofs with their tag, streams and problems', () => {
    expect(schemas.Change.oneOf).toEqual([ref('ChangeAdded'), ref('ChangeRemoved')]);
    expect(schemas.Change.discriminator.propertyName).toBe('field_type');
    expect(schemas.ChangeAdded.properties.field_type.const).toBe('added');
    const { responses } = paths['/changes'].get;
    expect(responses[200].content['text/event-stream'].schema).toEqual(ref('Change'));
    expect(responses.default.content['application/problem+json'].schema).toEqual(ref('Problem'));
  });

  test('has one path for two spellings, and keeps bound fields out of the body', () => {
    const { parameters, requestBody, security } = paths['/books/{id}'].put;
    expect(parameters).toMatchObject([{ name: 'id', in: 'path', required: true }]);
    expect(security).toEqual([{ Authorization: [] }]);
    expect(Object.keys(requestBody.content['application/json'].schema.properties)).toEqual(
      Object.keys(schemas.Book.properties),
    );
  });

  test('says how queries, forms and files travel', () => {
    const wire = ofFixture('wire').paths;
    const query = Object.fromEntries(wire['/search'].get.parameters.map((p) => [p.name, p]));
    expect(query.max.schema.type).toBe('integer');
    expect(query.filter.content['application/json'].schema).toEqual(ref('FilterInput'));
    expect(query.filters.schema.items.contentSchema).toEqual(ref('FilterInput'));
    const upload = wire['/uploads'].post.requestBody.content['multipart/form-data'];
    expect(upload.schema.properties.more.items.format).toBe('binary');
    expect(wire['/files/{rest}'].get.parameters[0].description).toContain('may hold `/`');
  });

  test('offers no default that the server would refuse', () => {
    const document = ofText(`
      type T { int bad = 9 (validate="$ < 5"); int good = 1 (validate="$ < 5") }
      rpc Post(T) { method="POST"; path="/" }
      rpc Get(T) { method="GET"; path="/" }`);
    const inBody = Object.values(document.components.schemas.T.properties);
    const inQuery = document.paths['/'].get.parameters.map(({ schema }) => schema);
    expect(inBody.map((schema) => schema.default)).toEqual([undefined, 1]);
    expect(inQuery.map((schema) => schema.default)).toEqual([undefined, 1]);
  });

  test("lets the IDL's names win, and keeps routes that share a template", () => {
    const document = ofText(`
      type Problem { string p }
      rpc A(Problem) Problem { method="GET"; path="/{p}" }
      rpc B(Problem) Problem { method="GET"; path="/{p...}" }`);
    expect(Object.keys(document.components.schemas)).toEqual(['Problem', 'Problem2']);
    expect(document.components.schemas.Problem.required).toEqual(['p']);
    expect(Object.keys(document.paths)).toEqual(['/{p}', '/{p_}']);
  });
});

test.each([
  ['int', '$ > 0 && 10 > $', { minimum: 1, maximum: 9 }],
  ['float', '$ > 0 && $ <= 1', { exclusiveMinimum: 0, maximum: 1 }],
  ['string', "$ != '' && len($) < 9", { minLength: 1, maxLength: 8 }],
  ['string', "$ == 'a' || $ == 'b' || $ == 'c'", { enum: ['a', 'b', 'c'] }],
  ['string', "startsWith($, 'a.')", { pattern: '^a\\.' }],
  ['string', 'Email($)', { format: 'email' }],
  ['string', 'UUID($)', { format: 'uuid' }],
  ['list<int>', 'len($) <= 3 && contains($, 1)', { maxItems: 3, contains: { const: 1 } }],
  ['map<string, int>', 'len($) >= 2', { minProperties: 2 }],
  ['bytes', 'len($) <= 6', { maxLength: 8 }],
  ['bytes', 'len($) <= 7', { description: 'The server also checks: `must have at most 7 bytes`.' }],
  ['string', "regexp($, '(?i)a')", { description: 'The server also checks: `must match /a/i`.' }],
  ['int', 'odd($)', { description: 'The server also checks: `must satisfy odd($)`.' }],
])('a %s with the rule %s has %j', (type, rule, keywords) => {
  const { schemas } = ofText(`type T { required ${type} f (validate="${rule}") }`).components;
  expect(schemas.T.properties.f).toMatchObject(keywords);
});
