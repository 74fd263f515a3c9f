import { describe, expect, test } from 'vitest';
import { emitGo } from '../../../src/lib/tools/codegen/go/index.js';
import { idlOf, importValue } from '../../support/imported.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema) => ({ content: { 'application/json': { schema } } });
const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const TEXT = { type: 'string' };
const BINARY = { type: 'string', format: 'binary' };
const inBody = (name, place) => ({ name, in: place, schema: TEXT });
const upload = (part, encoding = {}) => ({
  requestBody: {
    content: { 'multipart/form-data': { schema: object({ part }), encoding: { part: encoding } } },
  },
});
const DONE = { 204: { description: '' } };

function documentWith(paths, schemas = {}, more = {}) {
  return {
    openapi: '3.1.0',
    info: { title: 'T', version: '1' },
    paths,
    components: { schemas, ...more },
  };
}

/** The import of one POST, with these parts. */
function importOperation(parts, schemas = {}, more = {}) {
  const imported = importValue(
    documentWith(
      { '/a': { post: { operationId: 'a', responses: DONE, ...parts } } },
      schemas,
      more,
    ),
  );
  return { ...imported, ...imported.operations[0], idl: idlOf(imported) };
}

function importProperty(schema, schemas = {}) {
  return importOperation(
    { requestBody: { required: true, ...json(object({ p: schema })) } },
    schemas,
  );
}

function failureOf(document) {
  try {
    importValue(document);
  } catch ({ diagnostics: [{ code, message, location }] }) {
    return `${location.line}: ${code} ${message}`;
  }
}

test.each([
  [{ type: 'integer', format: 'int64' }, 'int p (ts.type="bigint")'],
  [
    { type: 'integer', format: 'int64', minimum: 0, maximum: 9 },
    'int p (validate="$ >= 0 && $ <= 9")',
  ],
  [{ type: 'integer', minimum: 0.5, exclusiveMaximum: 3 }, '(validate="$ >= 1 && $ <= 2")'],
  [{ type: 'integer', minimum: 0, maximum: 2 ** 54 }, '$ <= 18014398509481984'],
  [{ type: 'number', enum: [1.5, 2], minimum: 2 }, '"($ == 1.5 || $ == 2) && $ >= 2"'],
  [{ type: 'string', pattern: "^it's\\-$" }, String.raw`regexp($, '^it\\'s\\-$')`],
  [{ type: 'array', items: TEXT, default: [] }, 'list<string> p = []'],
  [{ type: 'array', items: TEXT, default: ['a'] }, '// The default is ["a"].'],
  [{ anyOf: [TEXT, { nullable: true }] }, 'nullable string p'],
  [{ allOf: [TEXT, { nullable: true }] }, 'nullable string p'],
  [
    { type: 'string', enum: ['a-b', 'A B', '', '1'] },
    'A_B = "a-b"\n    A_B2 = "A B"\n    EMPTY = ""\n    VALUE_1 = "1"',
  ],
  [false, 'optional any p (validate="false"'],
])('%j is exactly %s', (schema, expected) => {
  expect(importProperty(schema)).toMatchObject({
    state: 'exact',
    idl: expect.stringContaining(expected),
  });
});

test.each([
  [{ type: 'string', pattern: '\\Aa++\\z' }, '/pattern', 'optional string p\n'],
  [{ type: 'number', multipleOf: 0.01 }, '/multipleOf', 'optional float p\n'],
  [
    { type: 'object', patternProperties: { '^a': TEXT }, additionalProperties: false },
    '/patternProperties',
    'map<string, any?> p',
  ],
  [{ type: 'string', if: { minLength: 1 }, then: { maxLength: 2 } }, '/if', 'string p\n'],
  [{ type: 'array', prefixItems: [TEXT, { type: 'integer' }] }, '/prefixItems', 'list<any?> p'],
  [
    { type: 'array', uniqueItems: true, items: object({ a: TEXT }) },
    '/uniqueItems',
    'list<ARequestPItem> p',
  ],
  [{ oneOf: [{ type: 'integer' }, { type: 'number' }] }, '/oneOf', 'union ARequestP {'],
  [{ oneOf: [TEXT, {}] }, '/oneOf', 'any p'],
  [{ properties: { a: TEXT } }, '', 'type ARequestP {'],
  [{ items: [TEXT, { type: 'null' }] }, '', 'any p'],
  [{ type: 'text' }, '/type', 'any p'],
  [{ type: 'string', maxLength: '3' }, '/maxLength', 'string p\n'],
  [{ type: 'string', enum: 'a' }, '/enum', 'string p\n'],
  [{ type: 'array', items: 'string' }, '/items', 'list<any?> p'],
  [{ allOf: TEXT }, '/allOf', 'any p'],
  ['string', '', 'any p'],
  [{ ...TEXT, format: 'date', enum: ['today'] }, '', 'TODAY = "today"'],
  [{ anyOf: [{ const: 'a' }, { const: 'b', format: 'uuid' }] }, '/anyOf/1', 'B = "b"'],
  [{ ...TEXT, const: 'a', enum: ['b'] }, '/enum', 'A = "a"'],
  [{ ...TEXT, format: 'date', allOf: [{ format: 'uuid' }] }, '/allOf/0/format', 'date p'],
  [
    {
      type: 'array',
      prefixItems: [TEXT],
      items: false,
      allOf: [{ prefixItems: [{ maxLength: 1 }] }],
    },
    '/allOf/0',
    'list<string> p',
  ],
  [{ type: 'string', enum: [1, 2] }, '/enum', 'string p\n'],
  [{ allOf: [TEXT, { type: 'integer' }] }, '/allOf/0', 'any p\n'],
  [object({ a: TEXT }, { required: ['b'] }), '/required/0', '{\n    optional string a\n}'],
  [
    object({ 'a,b': TEXT }, { additionalProperties: false }),
    '/properties/a,b',
    'type ARequestP {}',
  ],
])('%j is a loss at %s', (schema, place, expected) => {
  const { state, losses, idl } = importProperty(schema);
  expect(state).toBe('approximate');
  expect(losses.map(({ pointer }) => pointer.split('/properties/p')[1])).toEqual([place]);
  expect(idl).toContain(expected);
});

test('a list that holds itself stops at any', () => {
  expect(importProperty(ref('L'), { L: { type: 'array', items: ref('L') } })).toMatchObject({
    state: 'approximate',
    idl: expect.stringContaining('type L list<any?>'),
  });
});

test('a subtype may include the parent that lists it', () => {
  const subtype = (kind) => ({ allOf: [ref('Pet'), object({ kind: { const: kind } })] });
  const Pet = object({ kind: TEXT }, { required: ['kind'], oneOf: [ref('Cat'), ref('Dog')] });
  expect(
    importProperty(ref('Pet'), { Pet, Cat: subtype('cat'), Dog: subtype('dog') }),
  ).toMatchObject({
    state: 'exact',
    idl: expect.stringContaining('union Pet (tag="kind") {\n    Cat = "cat"\n    Dog = "dog"\n}'),
  });
});

test('a type is split only if it has hidden properties and travels both ways', () => {
  const id = { ...TEXT, readOnly: true };
  const schemas = {
    Both: object({ id, plain: ref('Plain') }),
    Plain: object({ a: TEXT }),
    Out: object({ id, both: ref('Both') }),
  };
  const { api } = importOperation(
    { requestBody: { required: true, ...json(ref('Both')) }, responses: { 200: json(ref('Out')) } },
    schemas,
  );
  expect(api.types.map(({ name }) => name).sort()).toEqual(['Both', 'BothInput', 'Out', 'Plain']);
});

test.each([
  [
    { parameters: [{ name: 'q', in: 'query', style: 'matrix', schema: TEXT }] },
    "the style 'matrix'",
  ],
  [{ responses: { '2XX': json(TEXT) } }, '2XX becomes 200'],
  [{ responses: { default: json(TEXT) } }, 'a 200 is added'],
  [
    { responses: { 200: { content: { 'application/xml': {}, 'application/json': {} } } } },
    "'application/xml' is left out",
  ],
  [
    { responses: { ...DONE, 500: { content: { 'image/png': {} } } } },
    'a file or a stream as the body of an error',
  ],
  [{ responses: { 200: { content: { 'application/json; v=2': {} } } } }, "'application/json; v=2'"],
  [upload({ ...BINARY, maxLength: 9 }), "'maxLength' is not checked on a file"],
  [upload({ type: 'array', items: { ...BINARY, minLength: 1 } }), "'minLength' is not checked"],
  [upload(BINARY, { headers: { 'X-Sum': { schema: TEXT } } }), 'headers on a multipart field'],
  [{ parameters: [inBody('a', 'body'), inBody('b', 'body')] }, "'b' is left out"],
  [{ parameters: [inBody('a', 'formData'), inBody('b', 'body')] }, "'a' is left out"],
  [{ callbacks: { done: {} } }, 'does not support callbacks'],
  [{ security: [{ ghost: [] }] }, "'ghost' is not declared"],
])('%j loses something', (parts, message) => {
  expect(importOperation(parts)).toMatchObject({
    state: 'approximate',
    losses: [{ message: expect.stringContaining(message) }],
  });
});

test('a parent with a discriminator loses its subtypes, and a subtype loses nothing', () => {
  const Pet = object(
    { kind: TEXT },
    { required: ['kind'], discriminator: { propertyName: 'kind' } },
  );
  const Cat = { allOf: [ref('Pet'), object({ name: TEXT })] };
  expect(importProperty(ref('Pet'), { Pet, Cat })).toMatchObject({
    losses: [{ pointer: '/components/schemas/Pet/discriminator' }],
    idl: expect.stringContaining('type Cat {\n    Pet\n'),
  });
  expect(importProperty(ref('Cat'), { Pet, Cat }).state).toBe('exact');
  expect(importProperty(ref('Pet'), { Pet }).state).toBe('exact');
});

test('the limits of one text type do not narrow another', () => {
  const short = { ...TEXT, maxLength: 2 };
  const importTexts = (plain, csv) =>
    importOperation({
      requestBody: {
        content: { 'text/plain; charset=utf-8': { schema: plain }, 'text/csv': { schema: csv } },
      },
    });
  expect(importTexts(short, TEXT)).toMatchObject({
    state: 'approximate',
    idl: expect.not.stringContaining('validate'),
  });
  expect(importTexts(short, short)).toMatchObject({
    state: 'exact',
    idl: expect.stringContaining('len($) <= 2'),
  });
});

test.each([
  [{ implicit: {} }, 'lacks a URL'],
  [
    { password: { tokenUrl: '/a' }, clientCredentials: { tokenUrl: '/b' } },
    'differ in their tokenUrl',
  ],
])('the OAuth flows %j lose something', (flows, message) => {
  const securitySchemes = { oauth: { type: 'oauth2', flows } };
  expect(
    importOperation({ security: [{ oauth: [] }] }, {}, { securitySchemes }).losses,
  ).toMatchObject([{ message: expect.stringContaining(message) }]);
});

test('parameters beside the $ref of a path are kept', () => {
  const paths = {
    '/a': { get: { responses: DONE } },
    '/b': { $ref: '#/paths/~1a', parameters: [{ name: 'q', in: 'query', schema: TEXT }] },
  };
  expect(idlOf(importValue(documentWith(paths)))).toContain(
    'type GetBRequest {\n    optional string q (query)',
  );
});

test('an undeclared scheme does not make an rpc public', () => {
  expect(
    importOperation({ security: [{ ghost: [] }] }).api.rpcs[0].auth.alternatives,
  ).toMatchObject([[{ name: 'ghost' }]]);
});

test('a sloppy document gets warnings, and is imported', () => {
  const get = (operationId, more = {}) => ({ operationId, responses: DONE, ...more });
  const size = { name: 'size', in: 'query', schema: { type: 'integer', default: 'ten' } };
  const id = (name) => [{ name, in: 'path', required: true, schema: TEXT }];
  const paths = {
    '/a': {
      get: get('same', { parameters: [size] }),
      put: get('same'),
      post: get(undefined),
      trace: get('trace'),
    },
    '/a/{id}': { get: get('type', { parameters: id('id') }) },
    '/a/{name}': { get: get('twin', { parameters: id('name') }), put: get('Type') },
    '/a/*': { get: get('star') },
  };
  const names = object({ type: TEXT, Type: TEXT, required: TEXT, nullable: TEXT, 1: TEXT });
  const { api, operations, diagnostics } = importValue(
    documentWith(paths, { pet: names, Pet: names, string: names, '': names }),
  );
  expect(
    operations
      .filter(({ state }) => state !== 'exact')
      .map(({ method, path, state }) => `${method} ${path} ${state}`),
  ).toEqual(['GET /a/{name} skipped', 'GET /a/* skipped']);
  expect(api.rpcs.map(({ operationId }) => operationId)).toEqual([
    'same',
    'Same2',
    'PostA',
    'trace',
    'type',
    'Type',
  ]);
  expect(
    api.types
      .slice(-4)
      .map(({ name, fields }) => `${name}: ${fields.map(({ jsonName }) => jsonName)}`),
  ).toEqual(
    ['Pet', 'Pet2', 'String', 'Type'].map((name) => `${name}: 1,type,Type,required,nullable`),
  );
  expect(
    diagnostics
      .filter(({ code }) => code === 'GS1813')
      .map(({ message }) => message.replace(/,.*| \(at.*/, '')),
  ).toEqual([
    `the default '"ten"' does not match its schema`,
    "another operation has the id 'same'",
    'the operation has no operationId',
    "the path parameter 'name' is not declared",
    "the path differs from '/a/{id}' only in the name of a parameter",
    "another schema is also called 'Pet'",
  ]);
});

test('a pattern that Go cannot match does not stop a Go client', () => {
  const { api, state } = importProperty({ type: 'string', pattern: '^(?!a)(b)\\1$' });
  const warnings = [];
  const files = emitGo(api, {
    generator: '',
    server: false,
    client: true,
    packageName: 'p',
    warn: (each) => warnings.push(each),
  });
  expect([state, files.has('client.go')]).toEqual(['exact', true]);
  expect(warnings).toMatchObject([{ location: { path: 'api.yaml' } }]);
});

describe('a document that cannot be imported', () => {
  const HEAD = 'openapi: 3.0.0\npaths: {}\n';
  const withRef = (target) => `${HEAD}components:\n  schemas:\n    A:\n      $ref: '${target}'\n`;
  const bomb = Array.from(
    { length: 12 },
    (_, level) => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(9)}]`,
  );

  test.each([
    ['name: x', "1: GS1801 this is not an OpenAPI document: it has no 'openapi'"],
    ['', '1: GS1801'],
    ['\nopenapi: 4.0.0', '2: GS1801 this is not an OpenAPI document: its version is not supported'],
    [`${HEAD}a: [`, '3: GS1801'],
    [`${HEAD}a: &a [*a]`, '3: GS1801 this is not an OpenAPI document: the alias *a'],
    [
      withRef('#/components/schemas/B'),
      "6: GS1803 the $ref '#/components/schemas/B' cannot be resolved",
    ],
    [
      withRef('#/components/schemas/A'),
      "6: GS1803 the $ref '#/components/schemas/A' refers back to itself",
    ],
    [withRef('http://127.0.0.1/a.yaml'), '6: GS1802 http://127.0.0.1/a.yaml is a URL'],
    [withRef('/a.yaml'), "6: GS1803 the $ref '/a.yaml' must be a relative path"],
    [
      `${HEAD}a0: &a0 x\n${bomb.join('\n')}`,
      '10: GS1804 the number of values that YAML aliases expand to',
    ],
    [`${HEAD}a: ${'['.repeat(300)}${']'.repeat(300)}`, '3: GS1804 the depth of nesting'],
  ])('%#', (text, expected) => {
    expect(failureOf(text)?.slice(0, expected.length)).toBe(expected);
  });
});

test('YAML anchors and merges are read', () => {
  const text = `openapi: 3.0.0
x-id: &id { type: string, maxLength: 3 }
components: { schemas: { A: { type: object, properties: { a: *id, b: { <<: *id, maxLength: 5 } } } } }`;
  expect(idlOf(importValue(text))).toContain(
    'a (validate="len($) <= 3")\n    optional string b (validate="len($) <= 5")',
  );
});
