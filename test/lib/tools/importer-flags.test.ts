import { describe, expect, test } from 'vitest';
import { createRouter } from '../../../src/lib/runtime/web/index.js';
import { loadServer } from '../../../src/lib/tools/contract/serve/load-server.js';
import { listen } from '../../support/generated.js';
import { idlOf, importValue } from '../../support/imported.js';

const TEXT = { type: 'string' };
const INTEGER = { type: 'integer' };
const listOf = (items, more = {}) => ({ type: 'array', items, ...more });
const schemas = { Code: { ...TEXT, minLength: 2 }, Note: { ...TEXT, maxLength: 9 } };

function importOperation(parts, head = { openapi: '3.1.0', components: { schemas } }) {
  const post = { operationId: 'a', responses: { 204: { description: '' } }, ...parts };
  const imported = importValue({ ...head, paths: { '/a': { post } } });
  return {
    api: imported.api,
    state: imported.operations[0].state,
    idl: idlOf(imported),
    reports: imported.diagnostics.map(({ code, message }) => `${code} ${message}`),
  };
}

const importParameter = (parts) =>
  importOperation({ parameters: [{ name: 'q', in: 'query', schema: TEXT, ...parts }] });

/** Sends the query to the generated server. Returns the status, and what the handler got. */
async function send(api, query) {
  let request;
  const { routes } = await loadServer(api);
  const handle = (given) => void (request = given);
  const url = await listen(createRouter().service(routes(() => ({ handle }))));
  const { status } = await fetch(`${url}/a?${query}`, { method: 'POST' });
  return { status, request };
}

describe('allowEmptyValue is a loss only if the server rejects an empty value', () => {
  test.each([
    [{ schema: TEXT }, true],
    [{ schema: TEXT, required: true }, true],
    [{ schema: {}, required: true }, true],
    [{ schema: { ...TEXT, minLength: 1 } }, false],
    [{ schema: { ...TEXT, format: 'uuid' } }, false],
    [{ schema: { ...TEXT, format: 'uri' } }, false],
    [{ schema: { $ref: '#/components/schemas/Code' } }, false],
    [{ schema: { $ref: '#/components/schemas/Note' }, required: true }, true],
    [{ schema: { ...TEXT, format: 'byte' }, required: true }, true],
    [{ schema: { ...TEXT, format: 'date' } }, true],
    [{ schema: { ...TEXT, format: 'date' }, required: true }, false],
    [{ schema: { ...TEXT, enum: ['a'] } }, true],
    [{ schema: { ...TEXT, enum: ['a'] }, required: true }, false],
    [{ schema: { ...TEXT, enum: ['a', ''] }, required: true }, true],
    [{ schema: { ...INTEGER, minimum: 1 } }, true],
    [{ schema: { type: 'boolean' }, required: true }, false],
    [{ schema: { type: ['string', 'integer'] } }, true],
    [{ schema: { type: ['string', 'integer'] }, required: true }, false],
    [{ schema: listOf(TEXT) }, true],
    [{ schema: listOf(TEXT, { minItems: 2 }) }, false],
    [{ schema: listOf(INTEGER) }, false],
    [{ schema: listOf(INTEGER), explode: false, required: true }, true],
    [{ schema: listOf(INTEGER, { minItems: 1 }), explode: false }, false],
  ])('%j', async (parts, isAccepted) => {
    const { api, reports } = importParameter({ ...parts, allowEmptyValue: true });
    expect((await send(api, 'q=')).status).toBe(isAccepted ? 204 : 400);
    const loss = expect.stringMatching(/^GS1811 .*parameters\/0\/allowEmptyValue\)$/);
    expect(reports).toEqual(isAccepted ? [] : [loss]);
  });

  test("also in Swagger's forms", () => {
    const field = { name: 'q', in: 'formData', ...INTEGER, allowEmptyValue: true };
    const stateOf = (required) =>
      importOperation({ parameters: [{ ...field, required }] }, { swagger: '2.0' }).state;
    expect([stateOf(false), stateOf(true)]).toEqual(['exact', 'approximate']);
  });
});

test('allowReserved gets a warning, and the server reads both spellings alike', async () => {
  const { api, state, reports } = importParameter({ allowReserved: true });
  expect(state).toBe('exact');
  expect(reports).toEqual([expect.stringMatching(/^GS1813 generated clients percent-encode/)]);
  const q = ':/?@!$()*,;=';
  for (const text of [q, encodeURIComponent(q)]) {
    expect(await send(api, `q=${text}`)).toEqual({ status: 204, request: { q } });
  }
});

test("allowReserved in a form's encoding gets the same warning", () => {
  const form = {
    schema: { type: 'object', properties: { q: TEXT } },
    encoding: { q: { allowReserved: true } },
  };
  const content = { 'application/x-www-form-urlencoded': form };
  expect(importOperation({ requestBody: { content } }).reports).toEqual([
    expect.stringMatching(/^GS1813 generated clients percent-encode/),
  ]);
});

test.each(['allowEmptyValue', 'allowReserved'])('%s has no effect on a header', (flag) => {
  expect(importParameter({ in: 'header', [flag]: true }).reports).toEqual([
    expect.stringContaining(`GS1813 '${flag}' has no effect`),
  ]);
  expect(importParameter({ [flag]: false }).reports).toEqual([]);
});

describe('a flag that is not a boolean', () => {
  const parameter = (parts) => ({ parameters: [{ name: 'q', in: 'query', ...parts }] });
  const json = { 'application/json': { schema: TEXT } };
  const places = {
    'a parameter': (required) => parameter({ schema: TEXT, required }),
    explode: (explode) => parameter({ schema: listOf(TEXT), explode }),
    'a body': (required) => ({ requestBody: { required, content: json } }),
    'a header': (required) => ({
      responses: { 204: { headers: { A: { required, schema: TEXT } } } },
    }),
  };

  test.each(Object.entries(places))('is read if it is only in quotes: %s', (_, partsOf) => {
    for (const value of [true, false]) {
      expect(importOperation(partsOf(String(value)))).toMatchObject({
        idl: importOperation(partsOf(value)).idl,
        reports: [expect.stringMatching(`^GS1813 .* is read as the boolean ${value}`)],
      });
    }
  });

  test.each(Object.entries(places))('is otherwise a loss: %s', (_, partsOf) => {
    expect(importOperation(partsOf('yes'))).toMatchObject({
      idl: importOperation(partsOf(undefined)).idl,
      reports: [expect.stringMatching(/^GS1811 .* must be true or false/)],
    });
  });

  test('a parameter with required: "true" must be sent', async () => {
    expect((await send(importParameter({ required: 'true' }).api, '')).status).toBe(400);
  });

  test.each([
    [{ required: 'a' }, "GS1811 'required' must be a list"],
    [{ 'x-nullable': 'true' }, "GS1811 'x-nullable' must be a boolean"],
    [{ properties: { a: { ...TEXT, required: 'true' } } }, "GS1813 'required: true' has no effect"],
  ])('is reported in the schema %j', (parts, report) => {
    const schema = { type: 'object', properties: { a: TEXT }, ...parts };
    const requestBody = { content: { 'application/json': { schema } } };
    expect(importOperation({ requestBody }).reports).toEqual([expect.stringContaining(report)]);
  });
});
