import { HttpError } from 'gs-toolchain/web';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { scratch } from '../../../../../support/scratch.js';
import { formData, serve } from '../../../../../support/web.js';
import { wire } from '../../../../../support/wire-service.js';

const XML = { 'content-type': 'application/xml' };
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const MULTIPART = { 'content-type': 'multipart/form-data; boundary=b' };

const LIBRARIES = {
  zod: {
    path: z.object({ id: z.int() }),
    query: z.object({ tag: z.array(z.string()), on: z.boolean().default(false) }),
    header: z.object({ 'x-token': z.string().transform((text) => text.toUpperCase()) }),
    cookie: z.object({ visits: z.number().optional() }),
    body: z.object({
      name: z.string().refine(async (name) => name !== 'taken'),
      scores: z.array(z.number()),
      address: z.object({ zip: z.string() }),
    }),
  },
  valibot: {
    path: v.object({ id: v.pipe(v.number(), v.integer()) }),
    query: v.object({ tag: v.array(v.string()), on: v.optional(v.boolean(), false) }),
    header: v.object({ 'x-token': v.pipe(v.string(), v.toUpperCase()) }),
    cookie: v.object({ visits: v.optional(v.number()) }),
    body: v.objectAsync({
      name: v.pipeAsync(
        v.string(),
        v.checkAsync(async (name) => name !== 'taken'),
      ),
      scores: v.array(v.number()),
      address: v.object({ zip: v.string() }),
    }),
  },
};

describe.each(Object.entries(LIBRARIES))('%s', async (_, schemas) => {
  const { send } = await serve((router) => router.post('/u/{id}', schemas, (ctx) => ctx.input));
  const fields = { name: '007', scores: '1.5', 'address[zip]': '01' };
  const body = { name: '007', scores: [1.5], address: { zip: '01' } };
  const xml = '<u><name>007</name><scores>1.5</scores><address><zip>01</zip></address></u>';

  test.each([
    ['JSON', JSON.stringify(body), {}],
    ['+json', JSON.stringify(body), { 'content-type': 'application/vnd.a+json' }],
    ['XML', xml, XML],
    ['a form', new URLSearchParams(fields), {}],
    ['multipart', formData(fields), {}],
  ])('binds every part of a request, with %s as the body', async (_, sent, type) => {
    const headers = { 'X-Token': 'abc', cookie: 'visits=3', ...type };
    expect((await send('POST', '/u/7?tag=1&on=true', sent, headers)).json).toEqual({
      path: { id: 7 },
      query: { tag: ['1'], on: true },
      header: { 'x-token': 'ABC' },
      cookie: { visits: 3 },
      body,
    });
  });

  test('lists the mistakes of all parts, and converts nothing in JSON', async () => {
    const sent = JSON.stringify({ ...body, name: 'taken', scores: [1, '2'] });
    const path = '/u/9007199254740993?tag=a&on=maybe';
    const { status, json } = await send('POST', path, sent, { cookie: 'visits=' });
    expect(status).toBe(400);
    expect(json.errors.map((error) => `${error.in} ${error.pointer}`).sort()).toEqual([
      'body /name',
      'body /scores/1',
      'cookie /visits',
      'header /x-token',
      'path /id',
      'query /on',
    ]);
  });
});

test('a generated schema binds a query and a form', async () => {
  const { Search, Upload } = wire.types;
  const { get, send } = await serve((router) => {
    router.get('/', { query: Search.schema() }, (ctx) => Search.toJson(ctx.input.query));
    router.post('/', { body: Upload.schema() }, (ctx) => Upload.toJson(ctx.input.body));
  });
  const query = 'on=1&tag=5&limit=2&big=9007199254740993&ratio=.5&colour=1&counts[a]=1';
  expect((await get(`/?${query}&filter={"min":3}&filters[0][min]=4`)).text).toBe(
    '{"on":true,"tag":["5"],"limit":2,"big":9007199254740993,"ratio":0.5,"colour":1,' +
      '"filter":{"name":"","min":3},"filters":[{"name":"","min":4}],"counts":{"a":1}}',
  );
  expect((await get('/?limit=x')).errors).toEqual(['query /limit must be an integer']);
  const form = formData({ file: new File(['a'], 'a'), more: new File(['b'], 'b') });
  expect((await send('POST', '/', form)).text).toBe('{"title":"","file":"YQ==","more":["Yg=="]}');
});

describe('queries and forms', async () => {
  const show = (fields) => [fields.get('a'), fields.getAll('a'), fields.map('user'), [...fields]];
  const { get, send } = await serve((router) => {
    router.get('/', (ctx) => show(ctx.query)).post('/', async (ctx) => show(await ctx.form()));
    router.get('/nested', { query: z.unknown() }, (ctx) => ctx.input.query);
  });

  test('have get, getAll and map', async () => {
    const text = 'a=1+2&a=%C3%A9&user[id]=1&user%5B__proto__%5D=x&users[b]=2';
    const pairs = [...new URLSearchParams(text)];
    const expected = JSON.stringify(['1 2', ['1 2', 'é'], { id: '1', ['__proto__']: 'x' }, pairs]);
    expect((await get(`/?${text}`)).text).toBe(expected);
    expect((await send('POST', '/', text, FORM)).text).toBe(expected);
    expect((await send('POST', '/', '{}')).status).toBe(415);
  });

  test('nest for a schema, where any name is an ordinary one', async () => {
    const { text } = await get('/nested?a[b][c]=1&l[]=1&r=1&r=2&x[=1&__proto__[polluted]=1');
    expect(text).toBe(
      '{"a":{"b":{"c":"1"}},"l":["1"],"r":["1","2"],"x[":"1","__proto__":{"polluted":"1"}}',
    );
    expect({}.polluted).toBeUndefined();
  });

  test.each([
    ['/?a=%E9', 'query /a has a malformed percent-escape'],
    ['/nested?a=%', 'query /a has a malformed percent-escape'],
    ['/nested?a=1&a[b]=2', 'query /a is given in two forms'],
    ['/nested?a[b]=2&a=1', 'query /a is given in two forms'],
    [`/nested?a${'[a]'.repeat(128)}=1`, 'query  is nested deeper than the limit of 128'],
  ])('refuse %s', async (path, error) => {
    expect((await get(path)).errors).toEqual([error]);
  });
});

describe('bodies', async () => {
  const { send, raw, logged, router } = await serve((router) => {
    router.mediaType('Text/CSV', (bytes) => bytes.toString().split(','));
    router.mediaType('application/picky', (bytes) => {
      throw bytes.length > 1 ? new HttpError(422) : new Error('secret');
    });
    router.post('/', async (ctx) => ({ body: await ctx.body() }));
    router.post('/small', { bodyLimit: 4 }, (ctx) => ctx.bytes());
    router.post('/hook', { body: z.object({ a: z.int() }) }, (ctx) => ctx.bytes());
  });
  const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
  const entities = [...'bcdefghij'].map(
    (name, index) => `<!ENTITY ${name} "${`&${'abcdefghi'[index]};`.repeat(10)}">`,
  );
  const bomb = `<!DOCTYPE r [<!ENTITY a "lol">${entities.join('')}]><r>&j;</r>`;

  test('XML gives the content of its root, with text as it was sent', async () => {
    const xml = `<?xml version="1.0"?>
      <r xmlns="urn:a" id="1&amp;2"><!-- c --><t> &lt;&#233;&#x1F600;&amp;lt; </t><e/><e />
        <p lang="en">x</p><c><![CDATA[<!DOCTYPE a>&amp;]]></c>
        <constructor>1</constructor><__proto__ a="b"/></r>`;
    expect((await send('POST', '/', xml, XML)).text).toBe(
      JSON.stringify({
        body: {
          '@id': '1&2',
          t: ' <é😀&lt; ',
          e: ['', ''],
          p: { '@lang': 'en', '#text': 'x' },
          c: '<!DOCTYPE a>&amp;',
          constructor: '1',
          ['__proto__']: { '@a': 'b' },
        },
      }),
    );
    const loose = `\ufeff<é:r u='?a>1&b'\r\n>1\r\n2\r<?pi?>3</é:r ><!-- end -->\n`;
    expect((await send('POST', '/', loose, XML)).json.body).toEqual({
      '@u': '?a>1&b',
      '#text': '1\n2\n3',
    });
    expect((await send('POST', '/', nested(128), XML)).status).toBe(200);
  });

  test.each([
    ['an entity bomb', 400, /DOCTYPE/, bomb, XML],
    [
      'an outside entity',
      400,
      /XML|DOCTYPE/,
      '<!DOCTYPE r [<!ENTITY e SYSTEM "a">]><r>&e;</r>',
      XML,
    ],
    ['an unknown entity', 400, /&e; is not a known entity/, '<r>&e;</r>', XML],
    ['crossed tags', 400, /not valid XML: line 2/, '<a>\n<b></a></b>', XML],
    ['cut-off XML', 400, /not valid XML/, '<a><b>1</b>', XML],
    ['a bare ampersand', 400, /bare &/, '<a>b & c</a>', XML],
    ['a repeated attribute', 400, /b is repeated/, '<a b="1" b="2"/>', XML],
    ['an attribute without quotes', 400, /malformed/, '<a b=1/>', XML],
    ['an open comment', 400, /not closed/, '<a><!-- </a>', XML],
    ['text after the root', 400, /not valid XML/, '<a/>b', XML],
    ['two roots', 400, /root/, '<a/><b/>', XML],
    ['XML of 129 levels', 400, /limit of 128/, nested(129), XML],
    ['XML of 100,000 levels', 400, /limit of 128/, nested(1e5), XML],
    [
      'XML in another charset',
      415,
      /koi8-r/,
      '<a/>',
      { 'content-type': 'text/xml;charset=koi8-r' },
    ],
    ['broken JSON', 400, /not valid JSON/, '{', {}],
    ['deep JSON', 400, /limit of 128/, '['.repeat(129) + ']'.repeat(129), {}],
    [
      'a cut-off multipart',
      400,
      /multipart/,
      '--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\nab',
      MULTIPART,
    ],
    ['an unknown type', 415, /JSON, XML or a form/, 'a', { 'content-type': 'text/x' }],
    [
      'what a parser fails on',
      400,
      /not valid application\/picky\."/,
      'a',
      { 'content-type': 'application/picky' },
    ],
    ['what a parser refuses', 422, /Unprocessable/, 'ab', { 'content-type': 'application/picky' }],
  ])('%s is a %i', async (_, status, reason, body, headers) => {
    const response = await send('POST', '/', body, headers);
    expect([response.status, response.text]).toEqual([status, expect.stringMatching(reason)]);
    expect(logged).toEqual([]);
  });

  test('a registered media type is parsed, and an empty body is undefined', async () => {
    const csv = { 'content-type': 'text/csv; header=absent' };
    expect((await send('POST', '/', 'a,b', csv)).json).toEqual({ body: ['a', 'b'] });
    expect((await send('POST', '/')).json).toEqual({});
  });

  test('the bytes stay to be had beside a schema, within the limit of the route', async () => {
    expect((await send('POST', '/hook', '{ "a":  1 }')).text).toBe('{ "a":  1 }');
    expect((await send('POST', '/small', 'abcd', { 'content-type': 'a/b' })).text).toBe('abcd');
    const chunked = { 'transfer-encoding': 'chunked' };
    expect((await send('POST', '/small', 'abcde', chunked)).status).toBe(413);
  });

  test('a client that leaves in mid-upload ends its handler, and nothing is logged', async () => {
    const steps = [];
    router.post('/upload', async (ctx) => {
      steps.push('reading');
      await ctx.form().finally(() => steps.push('over'));
      steps.push('saved');
    });
    const head = `Host: a\r\nContent-Type: ${MULTIPART['content-type']}\r\nContent-Length: 99`;
    const socket = raw(`POST /upload HTTP/1.1\r\n${head}\r\n\r\n--b`);
    await expect.poll(() => steps).toEqual(['reading']);
    socket.destroy();
    await router.close();
    expect([steps, logged]).toEqual([['reading', 'over'], []]);
  });
});

describe('uploads', async () => {
  const folder = scratch();
  const { send, logged } = await serve((router) => {
    router.post('/{to}', { body: z.object({ f: z.file().optional() }) }, async (ctx) => {
      const { f } = ctx.input.body;
      if (f) await ctx.saveFile(f, `${folder.path(ctx.params.to)}/${f.name}`);
      return [f?.name, f?.type];
    });
  });
  const part = (disposition, content = 'data') =>
    `--b\r\nContent-Disposition: form-data; name="f"; ${disposition}\r\n\r\n${content}\r\n--b--`;

  test('are standard files, which saveFile writes', async () => {
    const f = new File(['é'], '报告 2026.txt', { type: 'text/x-a' });
    expect((await send('POST', '/a', formData({ f }))).json).toEqual([f.name, 'text/x-a']);
    expect(folder.read(`a/${f.name}`)).toBe('é');
    const unchosen = await send('POST', '/a', part('filename=""', ''), MULTIPART);
    expect(unchosen.json).toEqual([null, null]);
    expect((await send('POST', '/a', '--b--\r\n', MULTIPART)).json).toEqual([null, null]);
  });

  test.each([
    ['filename="../../x"', 'x'],
    ['filename="/etc/x"', 'x'],
    ['filename="..\\\\..\\\\x"', 'x'],
    ["filename*=UTF-8''..%2F..%2Fx", 'x'],
    ["filename*=UTF-8''x%00.png", 'x_.png'],
    ['filename=".."', 'upload'],
    ['filename="a/"', 'upload'],
  ])('%s is never a path', async (disposition, name) => {
    const to = String(folder.list().length);
    await send('POST', `/${to}`, part(disposition), MULTIPART);
    expect(folder.list(to)).toEqual([name]);
  });

  test('a failed save leaves no file behind', async () => {
    folder.write('blocked/x/inside', '');
    expect((await send('POST', '/blocked', part('filename="x"'), MULTIPART)).status).toBe(500);
    expect([folder.list('blocked'), logged.length]).toEqual([['x'], 1]);
  });
});
