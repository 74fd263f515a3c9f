// What browsers, other libraries and other hosts send or hand over.
import { createRouter } from 'gs-toolchain/web';
import { Readable } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { generate, listen } from '../../support/generated.js';
import { scratch } from '../../support/scratch.js';
import { collect, serveWire, wire } from '../../support/wire-service.js';

const { types, server } = await generate(
  scratch({
    'a.idl': `
      enum Size { SMALL = 1 }
      enum Odd { null = 1 }
      type Filter { list<string> tags; int? min }
      type Query {
        list<int> li; int? age; bool remember; string? text; Filter? filter; Odd? odd
        int? page; int? size (form="page[size]"); float? ratio (go.type="float32")
      }
      type Spot { Size size; Size? other (header="X-Size") }
      type Inner { int a; list<int> b; map<string, int> c }
      type Line { int a; int b; int c; string d; string e; bool f; Inner g; Inner h }
      type Order {
        list<Line> lines (validate="len($) <= 2")
        map<string, Line> named (validate="len($) < 2")
        list<Line> free
        map<string, list<int>> keyed
        any extra
      }
      rpc Find(Query) Query { method=GET; path="/" }
      rpc Send(Query) Query { method=POST; path="/" }
      rpc At(Spot) Spot { method=GET; path="/at/{size}" }
      rpc Place(Order) { method=POST; path="/orders" }`,
  }).dir,
);
const echo = (request) => request;
const url = await listen(
  createRouter().service(server.routes({ find: echo, send: echo, at: echo, place() {} })),
);

async function answer(target, init?) {
  const response = await fetch(url + target, init);
  const json = response.status === 204 ? {} : await response.json();
  return json.errors?.map((error) => `${error.pointer} ${error.detail}`) ?? json;
}

describe.each([
  ['a query', (text) => answer(`/?${text}`)],
  ['a form', (text) => answer('/', { method: 'POST', body: new URLSearchParams(text) })],
])('%s', (_place, send) => {
  const NUMBERED = ['/li must be repeated, or numbered from [0] without gaps'];
  test.each([
    ['li[]=1&li[]=2', { li: [1, 2] }],
    ['li[1]=4&li[0]=3&li[]=2&li=1', { li: [1, 2, 3, 4] }],
    ['li[1]=1', NUMBERED],
    ['li[0]=1&li[0]=2', NUMBERED],
    ['li[a]=1', NUMBERED],
    ['li=', ['/li/0 must be an integer']],
    ['age[gt]=1', ['/age must be a single value, without brackets']],
    ['filter[tags][]=a&filter[tags][]=b&filter[min]=', { filter: { tags: ['a', 'b'] } }],
    ['page=1&page[size]=2', { page: 1, size: 2 }],
    ['remember=on&age=&text=&filter=&odd=', { remember: true, text: '' }],
    ['remember=off', { remember: false }],
    ['odd=null', { odd: 1 }],
    ['ratio=1e39', ['/ratio must be between -3.4028235e+38 and 3.4028235e+38']],
  ])('reads %s', async (text, expected) => {
    const whole = Array.isArray(expected) ? expected : { li: [], remember: false, ...expected };
    expect(await send(text)).toEqual(whole);
  });
});

test('an enum in a path or a header is never read as absent by mistake', async () => {
  const refusal = 'must be one of 1 (SMALL)';
  expect(await answer('/at/null')).toEqual([`/size ${refusal}`]);
  expect(await answer('/at/0')).toEqual([`/size ${refusal}`]);
  expect(await answer('/at/1', { headers: { 'x-size': 'null' } })).toEqual([`/X-Size ${refusal}`]);
});

describe('what a request builds', () => {
  const place = (body) =>
    answer('/orders', { method: 'POST', body, headers: { 'content-type': 'application/json' } });
  const listOf = (item, count) => `[${Array(count).fill(item)}]`;
  const TOO_FAR = [' expands to more data than the limit for a request of its size'];

  test('a size is checked before any item', async () => {
    expect(await place('{"lines":[1,2,3],"named":{"a":1,"b":2}}')).toEqual([
      '/lines must have at most 2 items',
      '/named must have at most 1 item',
    ]);
    expect(types.Order.fromJson('{"lines":[{},{},{}]}').lines).toHaveLength(3);
  });

  test('zero values count against a limit that grows with the body', async () => {
    expect(await place(`{"free":${listOf('{}', 10_000)}}`)).toEqual({});
    expect(await place(`{"free":${listOf('{}', 100_000)}}`)).toEqual(TOO_FAR);
    expect(await place(`{"free":${listOf('{"a":1234,"d":"some text"}', 100_000)}}`)).toEqual({});
  });

  test('so do the gaps between small integer keys', async () => {
    expect(await place(`{"unknown":${listOf('{"34":0}', 100_000)}}`)).toEqual(TOO_FAR);
  });

  test('so does JSON in a file part', async () => {
    const body = new FormData();
    body.append('extra', new Blob([listOf('[]', 1_500_000)]));
    expect(await answer('/orders', { method: 'POST', body })).toEqual([`/extra${TOO_FAR[0]}`]);
  });

  test('a schema has the limit of a 10 MiB body', () => {
    const { issues } = types.Order.schema()['~standard'].validate({
      free: Array(700_000).fill({}),
    });
    expect(issues).toEqual([{ path: [], message: TOO_FAR[0].trim() }]);
  });

  test('a pointer does not repeat a huge key', async () => {
    const [issue] = await place(`{"keyed":{"${'k'.repeat(1000)}":["a"]}}`);
    expect(issue).toBe(`/keyed/${'k'.repeat(256)}…/0 must be an integer`);
  });

  test('a number with millions of digits is refused', () => {
    expect(() => wire.types.Everything.fromJson(`{"big":${'9'.repeat(10 << 20)}}`)).toThrow(
      '/big must be an integer',
    );
  });
});

describe('a value to write', () => {
  const { Everything } = wire.types;
  const written = (value) => JSON.parse(Everything.toJson(value));

  test('may have a bigint for a number, and collections in an any', () => {
    const extra = { id: 5n, set: new Set([1]), map: new Map([['a', 1]]) };
    expect(written({ count: 7n, ratio: 2n, colour: 1n, extra })).toMatchObject({
      ...{ count: 7, ratio: 2, colour: 1 },
      extra: { id: 5, set: [1], map: { a: 1 } },
    });
  });

  test('may come from another realm', () => {
    expect(written({ blob: runInNewContext('new Uint8Array([1])') }).blob).toBe('AQ==');
  });

  test('may be a long list', () => {
    const numbers = Array.from({ length: 20_000 }, (_, index) => index);
    expect(written({ numbers }).numbers).toEqual(numbers);
  });

  test.each([
    [{ count: 2n ** 60n }, '/count must be between'],
    [{ extra: { ids: [2n ** 60n] } }, '/extra/ids/0 must be between'],
    [{ blob: 'AQ==' }, '/blob must be a Uint8Array'],
    [{ palettes: { 1: null } }, '/palettes/1 must not be null'],
    [{ labels: runInNewContext('new Map()') }, '/labels must be a plain object'],
  ])('that is wrong names its place (%#)', (value, message) => {
    expect(() => Everything.toJson(value)).toThrow(message);
  });
});

describe('the client', async () => {
  const { createClient } = wire.client;
  const served = await serveWire();
  const EVENTS =
    'event: ping\ndata: {}\n\nevent: Keep-Alive\ndata: x\n\nevent: tick\ndata: {"n":1}\n\n';
  const headers = new Headers({ 'content-type': 'text/event-stream' });

  test.each([
    ['a Headers of another class', { forEach: (visit) => visit('t', 'X-Token') }],
    ['a Map', new Map([['X-Token', 't']])],
    ['pairs', [['X-Token', 't']]],
  ])('sends %s', async (_kind, given) => {
    expect((await served.api.getItem({ id: '1' }, { headers: given })).token).toBe('t');
  });

  test.each([
    ['a stream', () => new Response(EVENTS, { headers })],
    ['no body', () => ({ ok: true, status: 200, headers, text: async () => EVENTS })],
    ['a Node stream', () => ({ ok: true, headers, body: Readable.from([Buffer.from(EVENTS)]) })],
  ])('reads events but no keep-alives from a response with %s', async (_kind, respond) => {
    const api = createClient({ baseUrl: '/', fetch: async () => respond() });
    expect(await collect(api.watch({}))).toEqual([{ n: 1, text: '' }]);
  });

  test('times out where there is no DOMException', async () => {
    const api = createClient({ baseUrl: await listen(() => {}), timeout: 20 });
    vi.stubGlobal('DOMException', undefined);
    onTestFinished(() => vi.unstubAllGlobals());
    await expect(api.ping()).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  test('sends a File or a Blob as a part, and nowhere else', async () => {
    const file = new File(['ab'], 'a.txt');
    expect(await served.api.send({ file, more: [new Blob(['c']), Uint8Array.of(1)] })).toEqual({
      title: '',
      file: Uint8Array.of(97, 98),
      more: [Uint8Array.of(99), Uint8Array.of(1)],
    });
    await expect(served.api.echo({ blob: file })).rejects.toThrow(
      '/blob must be a Uint8Array: only a multipart part can be a Blob',
    );
  });
});
