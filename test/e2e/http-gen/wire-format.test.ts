import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { serveWire, wire } from '../../support/wire-service.js';

const { api, send, calls } = await serveWire();
const { Colour, Everything } = wire.types;

const ZERO = {
  ...{ by: '', at: 0, on: false, count: 0, ratio: 0, text: '', blob: '', big: 0 },
  ...{ greeting: 'hello "you"', colour: 0, named: 'NONE', flag: null },
  ...{ numbers: [], labels: {}, palettes: {} },
};

describe('JSON', () => {
  test('an empty body gets zero values and defaults, and they are written', async () => {
    expect((await send('POST', '/echo')).json).toEqual(ZERO);
  });

  test('null means absent', async () => {
    const body = '{"count":null,"greeting":null,"tree":null,"size":0}';
    expect((await send('POST', '/echo', body)).json).toEqual(ZERO);
  });

  test('0, false and "" survive both ways', async () => {
    const sent = { greeting: '', flag: false, small: 0, 're/named': '', extra: false };
    expect(await api.echo(sent)).toMatchObject(sent);
    expect(calls.at(-1)).toMatchObject(sent);
  });

  test('every kind of type has its wire form', async () => {
    const json = {
      ...ZERO,
      ...{ blob: 'AP8=', extra: { a: [null, 1] }, colour: 2, named: 'RED', numbers: [1, null] },
      palettes: { '-7': ['BLUE'] },
      pet: { FieldType: 'Dog', Dog: { good: false } },
      note: { field_type: 'n', n: 4 },
      cats: { items: [null, { name: 'Tom' }], size: 16 },
      pair: { left: 'a', right: 1 },
    };
    const value = Everything.fromJson(JSON.stringify(json));
    expect(value.blob).toEqual(new Uint8Array([0, 255]));
    expect(await api.echo(value)).toEqual(value);
    expect((await send('POST', '/echo', JSON.stringify(json))).json).toEqual(json);
  });

  test('any value survives the trip from client to server and back', async () => {
    const text = fc.string({
      unit: fc.oneof(fc.string({ unit: 'binary' }), fc.constant('\ud800')),
    });
    const input = fc.record({
      text,
      count: fc.maxSafeInteger(),
      ratio: fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
      big: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
      blob: fc.uint8Array(),
      labels: fc.dictionary(text, text, { noNullPrototype: true }),
    });
    const property = fc.asyncProperty(input, async (value) => {
      expect(await api.echo(value)).toEqual(Everything.create(value));
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test('unknown keys are dropped, both ways', async () => {
    const leaky = await serveWire({
      echo: (request) => ({
        ...request,
        password: 'secret',
        tree: { secret: 1, toJSON: () => 'secret' },
        note: { field_type: 'text', text: 'a', n: 1 },
      }),
    });
    const { text, json } = await leaky.send('POST', '/echo', '{"admin":true}');
    expect(leaky.calls[0]).not.toHaveProperty('admin');
    expect(text).not.toContain('secret');
    expect(json.note).toEqual({ field_type: 'text', text: 'a' });
  });

  test('a map key __proto__ is data', async () => {
    const { text } = await send('POST', '/echo', '{"labels":{"__proto__":"x","constructor":"y"}}');
    expect(text).toContain('"labels":{"__proto__":"x","constructor":"y"}');
    expect(Object.keys(calls.at(-1).labels)).toEqual(['__proto__', 'constructor']);
    await send('GET', '/search?counts[__proto__]=1');
    expect(Object.entries(calls.at(-1).counts)).toEqual([['__proto__', 1]]);
  });

  test('bigint keeps all 64 bits, beside other long numbers', async () => {
    const body = `{"big":9007199254740993,"unsigned":18446744073709551615,"ratio":10000000000000000,
      "text":"\\\\\\" 9007199254740993","extra":[10000000000000000]}`;
    const { text } = await send('POST', '/echo', body);
    expect(text).toContain('"big":9007199254740993,"unsigned":18446744073709551615');
    expect(calls.at(-1)).toMatchObject({
      ratio: 1e16,
      extra: [1e16],
      text: '\\" 9007199254740993',
    });
    expect((await api.echo({ big: 9007199254740993n })).big).toBe(9007199254740993n);
    expect((await api.find({ big: -9007199254740993n })).big).toBe(-9007199254740993n);
  });

  test.each([
    ['{"count":9007199254740993}', '/count must be between -9007199254740991 and 9007199254740991'],
    ['{"count":1.5}', '/count must be an integer'],
    ['{"count":"1"}', '/count must be an integer'],
    ['{"small":128}', '/small must be between -128 and 127'],
    ['{"big":9223372036854775808}', '/big must be an exact integer from'],
    ['{"unsigned":-1}', '/unsigned must be an exact integer from 0'],
    ['{"ratio":1e999}', '/ratio must be a number'],
    ['{"extra":[1e999]}', '/extra/0 must be a number'],
    ['{"on":0}', '/on must be true or false'],
    ['{"blob":"AP8"}', '/blob must be padded base64'],
    ['{"colour":9}', '/colour must be one of 0 (NONE), 1 (RED), 2 (BLUE)'],
    ['{"named":"toString"}', '/named must be one of NONE, RED, BLUE'],
    ['{"re/named":1}', '/re~1named must be a string'],
    ['{"labels":{"a":null}}', '/labels/a must not be null'],
    ['{"palettes":{"01":[]}}', '/palettes/01 must have an integer as its key'],
    ['{"pet":{"FieldType":"Fox"}}', '/pet/FieldType must be one of Cat, Dog'],
    ['{"pet":{"FieldType":"Cat"}}', '/pet/Cat is required'],
    ['{"note":{"field_type":"n","n":6}}', '/note/n must be at most 5'],
    ['[]', ' must be an object'],
  ])('%s is refused', async (body, error) => {
    const { status, errors } = await send('POST', '/echo', body);
    expect(status).toBe(400);
    expect(errors).toEqual([expect.stringContaining(`body ${error}`)]);
  });

  test('a oneof can be a request, and a list a response', async () => {
    const cat = { FieldType: 'Cat', Cat: { name: 'Tom' } };
    expect(await api.adopt(cat)).toEqual([cat]);
  });
});

describe('bound fields', () => {
  test.each(['a/b?c é', '100%', '%2F%25', 'a#b;c+d', '$&{id}', 'x'.repeat(500)])(
    'the path value %.20s arrives intact',
    async (id) => {
      expect((await api.getItem({ id })).id).toBe(id);
      expect(await api.fetch({ rest: `dir/${id}` })).toBe(`dir/${id}`);
    },
  );

  test.each(['', '.', '..'])('the client refuses the path value "%s"', async (id) => {
    await expect(api.getItem({ id })).rejects.toThrow(/^\/id is part of the path/);
  });

  test('each travels in its own place, and not in the body', async () => {
    const sent = [];
    const client = wire.client.createClient({
      baseUrl: 'http://127.0.0.1',
      fetch: async (url, init) => {
        sent.push(url, init.headers.get('x-token'), init.headers.get('cookie'), init.body);
        return new Response('{}');
      },
    });
    const item = { id: '7', token: 't', visits: 0, version: 2, name: 'n', count: 1 };
    await client.putItem(item);
    expect(sent).toEqual([
      'http://127.0.0.1/items/7?v=2',
      't',
      'visits=0',
      '{"name":"n","count":1}',
    ]);
    expect(await api.putItem(item)).toEqual(item);
  });

  test('a body cannot override or supply them', async () => {
    const { json } = await send('PUT', '/items/7', '{"id":"8","token":"forged","version":1}');
    expect(json).toEqual({ id: '7', name: '', count: 0 });
  });

  test('a path field that the path lacks is an ordinary field', async () => {
    expect((await send('POST', '/items', '{"id":"8"}')).json.id).toBe('8');
  });

  test('a static segment beats a parameter', async () => {
    expect((await api.newest()).name).toBe('newest');
  });
});

describe('queries and forms', () => {
  const search = {
    ...{ on: false, tag: ['a b', 'c&d=+'], limit: 0, ratio: 1e21, text: '' },
    ...{ blob: new Uint8Array([251, 255]), colour: Colour.RED, named: 'BLUE' },
    ...{ filter: { name: 'é', min: 1 }, filters: [{ name: '', min: 2 }], counts: { a: 1 } },
  };

  test('carry every kind of type', async () => {
    expect(await api.find(search)).toEqual(search);
    expect(await api.echoForm(search)).toEqual(search);
  });

  test.each([
    ['on=false&tag=x', { on: false, tag: ['x'] }],
    ['max=-3', { limit: -3 }],
    ['colour=RED&named=2', { colour: 1, named: 'BLUE' }],
    ['colour="BLUE"&named="RED"', { colour: 2, named: 'RED' }],
    ['colour=null&filter=null&counts=null', {}],
    ['counts[a]=1&filter[min]=2', { counts: { a: 1 }, filter: { name: '', min: 2 } }],
  ])('?%s is read', async (query, expected) => {
    const { json } = await send('GET', `/search?${query}`);
    expect(json).toEqual({ tag: [], filters: [], counts: {}, ...expected });
  });

  test.each([
    ['max=1x', '/max must be an integer'],
    ['max=0x10', '/max must be an integer'],
    ['max=%20', '/max must be an integer'],
    ['max=1.5', '/max must be an integer'],
    ['max=9007199254740993', '/max must be between'],
    ['max=1&max=2', '/max must be given only once'],
    ['ratio=Infinity', '/ratio must be a number'],
    ['on=yes', '/on must be true or false'],
    ['filter={', '/filter is not valid JSON'],
    ['filters={"min":"x"}', '/filters/0/min must be an integer'],
    ['text=%E9', '/text has a malformed percent-escape'],
    ['max=x&other=100%', '/max must be an integer'],
  ])('?%s is refused', async (query, error) => {
    const { errors } = await send('GET', `/search?${query}`);
    expect(errors).toEqual([expect.stringContaining(`query ${error}`)]);
  });

  test('multipart carries bytes as files, and text unchanged', async () => {
    const file = Uint8Array.from({ length: 70_000 }, (_, index) => index);
    const upload = {
      title: '\ufeffé\nline',
      file,
      more: [new Uint8Array(), file],
      filter: search.filter,
    };
    expect(await api.send(upload)).toEqual(upload);
  });

  test('a JSON rpc takes forms too', async () => {
    const multipart = new FormData();
    multipart.append('count', '3');
    for (const body of [new URLSearchParams('count=3'), multipart]) {
      expect((await send('POST', '/items', body)).json.count).toBe(3);
    }
  });
});
