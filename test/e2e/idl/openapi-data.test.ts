import { compile, compileProject } from 'gs-toolchain/idl';
import { expect, test } from 'vitest';
import { idlFixture } from '../../support/generated.js';
import { documentOf, faultsOf, schemaChecker } from '../../support/openapi.js';

const document = documentOf(compileProject([idlFixture('data')]).api);
const { schemas } = document.components;
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const checker = schemaChecker(document);
const schemasOf = (text) => documentOf(compile([{ path: 'a.idl', text }]).api).components.schemas;

test('the document is valid, and each body has an example that fits its schema', async () => {
  expect(await faultsOf(document)).toEqual([]);
  const operations = Object.values(document.paths).flatMap((item) => Object.values(item));
  const bodies = operations.flatMap(({ requestBody, responses }) => [requestBody, responses[200]]);
  for (const { schema, example } of bodies.flatMap((body) => Object.values(body?.content ?? {}))) {
    expect(checker(schema)(example), JSON.stringify([schema, example])).toBe(true);
  }
});

test.each([
  ['ProfileInput', { createdAt: '0001-01-01t10:00:00.123456789z' }, true],
  ['ProfileInput', { createdAt: '2026-01-01 10:00:00Z' }, false],
  ['ProfileInput', { createdAt: '2026-01-01T10:00:00+0530' }, false],
  ['ProfileInput', { createdAt: '2016-12-31T23:59:60Z' }, false],
  ['ProfileInput', { birthday: '2026-02-30' }, false],
  ['ProfileInput', { bio: null }, true],
  ['ProfileInput', { email: null }, false],
  ['ProfileInput', { aliases: ['a@b.co', 'a@b.co'] }, false],
  ['ProfileInput', { work: 'a@b.co' }, false],
  ['ProfileInput', { evens: [2, null] }, true],
  ['ProfileInput', { evens: [3] }, false],
  ['Profile', { bio: null, level: 1, evens: [], tags: {}, stage: 'done' }, true],
  ['RankedInput', {}, false],
  ['LabelledInput', { name: 'a', labels: 1 }, true],
  ['LabelledInput', { name: 'a', other: 'b' }, false],
  ['PetInput', { kind: 'kitten', name: 'a' }, true],
  ['PetInput', { kind: 'Labelled', name: 'a', size: 1 }, true],
  ['PetInput', { kind: 'fish', name: 'a' }, false],
  ['Json', [{ a: [null, 1] }], true],
])('%s on %j gives %s', (name, value, isValid) => {
  expect(checker(ref(name))(value)).toBe(isValid);
});

test('a union or a named type has a second schema only where requests differ', () => {
  const hasInput = (name) => `${name}Input` in schemas;
  expect(['Email', 'Tags', 'Pet', 'When'].filter(hasInput)).toHaveLength(4);
  expect(['Id', 'Stage', 'Json', 'Limit'].filter(hasInput)).toEqual([]);
});

test('a tagged union maps each tag', () => {
  const [cat, dog, labelled] = ['PetCat', 'PetDog', 'PetLabelled'].map((name) => ref(name).$ref);
  expect(schemas.Pet.discriminator).toEqual({
    propertyName: 'kind',
    mapping: { cat, kitten: cat, dog, Labelled: labelled },
  });
});

test('descriptions, defaults, and the checks that no keyword states', () => {
  expect(schemas.Email).toMatchObject({ format: 'email', examples: ['ann@example.org'] });
  expect(schemas.ProfileInput.properties).toMatchObject({
    secret: { type: 'string', format: 'password' },
    evens: { default: [] },
    tags: { default: {} },
    birthday: { description: expect.stringContaining('2100-01-01') },
  });
  expect(schemas.RangeInput.description).toContain('The server also checks');
  expect(schemas.LabelledInput.description).toContain('checks the extra properties');
});

test('a format never replaces one that the server checks', () => {
  const { A } = schemasOf('type A { required date d (format="birthday", title="Born") }');
  expect(A.properties.d).toEqual({
    title: 'Born',
    type: 'string',
    format: 'date',
    allOf: [{ format: 'birthday' }],
  });
});

test('types that no rpc uses are listed', () => {
  const names = Object.keys(
    schemasOf('type A list<B>; type B int; enum C { X = "x" }; union D { int; bool }'),
  );
  expect(names).toEqual(['A', 'B', 'C', 'D']);
});

test('a merge patch has its media type, and a union in a query is JSON where it holds objects', () => {
  const { content } = document.paths['/profile'].patch.requestBody;
  expect(Object.keys(content)).toEqual(['application/merge-patch+json']);
  const { parameters } = document.paths['/days/{day}'].get;
  expect(parameters.filter((each) => each.content).map(({ name }) => name)).toEqual([
    'prompt',
    'pet',
  ]);
});

test('a rule across the parameters of a query is in the description of the operation', () => {
  const text = 'type Q (validate="$.a < $.b") { int a; int b }; rpc R(Q) { method=GET; path="/" }';
  const { paths } = documentOf(compile([{ path: 'a.idl', text }]).api);
  expect(paths['/'].get.description).toContain('$.a < $.b');
});

test.each([
  ['a', false],
  ['', true],
  ['1.0', true],
])('a union of an int and the enum value %j is JSON in a query: %s', (value, isJson) => {
  const text = `enum E { X = "${value}" }; union U { int; E }; type Q { U u }
    rpc R(Q) { method=GET; path="/" }`;
  const { paths } = documentOf(compile([{ path: 'a.idl', text }]).api);
  expect('content' in paths['/'].get.parameters[0]).toBe(isJson);
});
