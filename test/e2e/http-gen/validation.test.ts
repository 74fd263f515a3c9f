import { describe, expect, test } from 'vitest';
import { generate, idlFixture } from '../../support/generated.js';
import { serveWire, validators, wire } from '../../support/wire-service.js';

const { api, send, calls } = await serveWire();
const { Cat, Colour, ColourMessages, DecodeError, Everything, Signup, Sized } = wire.types;

describe('a bad request', () => {
  test('gets one 400 that lists each mistake, and runs no handler', async () => {
    const cats = [{ name: '' }, { name: 'Tom' }, {}];
    const body = { age: 3, even: 'x', cats, pets: { a: { FieldType: 'Cat', Cat: { name: 7 } } } };
    const response = await send('POST', '/signup', JSON.stringify(body));
    expect(response.headers.get('content-type')).toBe('application/problem+json');
    expect(response.json).toMatchObject({ status: 400, title: 'Bad Request' });
    expect(response.errors).toEqual([
      'body /name is required',
      'body /age must be at least 18',
      'body /even must be an integer',
      'body /cats must have at most 2 items',
      'body /pets/a/Cat/name must be a string',
    ]);
    expect(calls).toEqual([]);
  });

  test('names the place of each mistake, even beside broken JSON', async () => {
    const { errors } = await send('PUT', '/items/7?v=0', '{"name":', { cookie: 'visits=x' });
    expect(errors).toEqual([
      expect.stringMatching(/^body {2}is not valid JSON/),
      'cookie /visits must be an integer',
      'query /v must be greater than 0',
    ]);
  });

  test('lists at most 100 mistakes', async () => {
    const body = JSON.stringify({ numbers: Array(5000).fill('x') });
    expect((await send('POST', '/echo', body)).errors).toHaveLength(100);
  });

  test('reaches the client as an ApiError', async () => {
    const error = await api.signUp({ name: 'x' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(wire.client.ApiError);
    expect(error.status).toBe(400);
    expect(error.problem.errors[0].pointer).toBe('/name');
    expect(error.message).toBe('400 Bad Request: /name must have at least 2 characters');
  });
});

describe('rules', () => {
  test.each([
    ['name', '😀😀😀😀', '😀', 'must have at least 2 characters'],
    ['email', 'a.b+c@example.org', 'a@b', 'must be an email address'],
    ['site', 'https://example.org/a?b', 'example.org', 'must be a URL'],
    ['site', 'https://example.org', 'ftp://example.org', "must start with 'https:'"],
    ['id', '123E4567-e89b-12d3-a456-426614174000', '123', 'must be a UUID'],
    ['code', 'A-12', 'A-x', 'must match /^[a-z]-\\d+$/i'],
    ['even', -4, 3, 'must satisfy $ / 2 * 2 == $'],
    ['huge', 9007199254740992n, 9007199254740993n, 'must satisfy $ - 1 != 9007199254740992'],
    ['isbn', '978', '123', 'must satisfy isbn($)'],
  ])('%s takes %s and refuses %s', (field, good, bad, detail) => {
    const check = (value) => Signup.validate({ name: 'Jim', [field]: value }, validators);
    expect(check(good)).toEqual([]);
    expect(check(bad)).toEqual([{ pointer: `/${field}`, detail }]);
  });

  test('OneOf refuses a bare enum with no zero member when it is absent', () => {
    const issues = [{ pointer: '/size', detail: 'must be a member of Size' }];
    expect(Sized.validate({})).toEqual(issues);
    expect(Sized.validate(Sized.fromJson('{"size":0}'))).toEqual(issues);
    expect(Sized.validate({ size: 2 })).toEqual([]);
  });

  test('a missing custom validator fails at start', () => {
    expect(() => wire.server.routes({})).toThrow(/need custom validators: isbn/);
    expect(() => Signup.schema({})).toThrow(/isbn/);
    expect(() => Signup.validate({ name: 'Jim' })).toThrow(/isbn/);
  });

  test('an async validator never passes', () => {
    expect(Signup.validate({ name: 'Jim', isbn: '1' }, { isbn: async () => false })).toHaveLength(
      1,
    );
  });
});

describe('codecs', () => {
  test('create fills in zero values and defaults', () => {
    expect(Cat.create()).toEqual({ name: '' });
    expect(Signup.create({ name: 'x' })).toEqual({
      name: 'x',
      age: 20,
      cats: [],
      pets: {},
      version: 3,
    });
  });

  test('fromJson checks types, and not rules', () => {
    expect(Cat.fromJson('{"name":""}')).toEqual({ name: '' });
    expect(() => Cat.fromJson('{"name":1}')).toThrow(DecodeError);
    expect(() => Signup.fromJson('{"name":"x","version":null}')).toThrow(
      expect.objectContaining({ issues: [{ pointer: '/version', detail: 'must not be null' }] }),
    );
  });

  test('toJson names what it cannot write', () => {
    const cycle = { children: [] };
    cycle.children.push(cycle);
    expect(() => Everything.toJson({ numbers: [1, '2,3'] })).toThrow(
      '/numbers/1 must be an integer',
    );
    expect(() => Everything.toJson({ ratio: NaN })).toThrow('/ratio must be a number');
    expect(() => Everything.toJson({ labels: new Map() })).toThrow(
      '/labels must be a plain object',
    );
    expect(() => Everything.toJson({ tree: cycle })).toThrow(/limit of 128/);
  });

  test('schema is a Standard Schema', () => {
    const { version, validate } = Signup.schema(validators)['~standard'];
    expect(version).toBe(1);
    expect(validate({ name: 'Jim', other: 1 })).toEqual({ value: Signup.create({ name: 'Jim' }) });
    expect(validate({ name: 'Jim', cats: [{}] })).toEqual({
      issues: [{ path: ['cats', 0, 'name'], message: 'must not be empty' }],
    });
  });

  test('an enum has its extensions and messages', () => {
    expect(Colour).toEqual({ NONE: 0, RED: 1, BLUE: 2 });
    expect(ColourMessages).toEqual({ 0: 'NONE', 1: 'like blood', 2: 'BLUE' });
  });
});

test('under explicit presence a bare field stays absent', async () => {
  const { Shop } = (await generate(idlFixture('explicit'))).types;
  const text = '{"name":"","payload":0}';
  expect(Shop.fromJson(text)).toEqual({ name: '', payload: 0 });
  expect(Shop.toJson(Shop.fromJson(text))).toBe(text);
  expect(() => Shop.fromJson('{"payload":null}')).toThrow(
    '/name is required; /payload must not be null',
  );
});
