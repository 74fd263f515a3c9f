import { XMLValidator } from 'fast-xml-parser';
import { BusinessError, createRouter, envelope, HttpError } from 'gs-toolchain/web';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { scratch } from '../../../../../support/scratch.js';
import { serve } from '../../../../../support/web.js';
import { validators, wire, wireService } from '../../../../../support/wire-service.js';

const views = scratch({
  'page.eta': "<% layout('./frame') %><%~ include('./parts/item', { item: it.text }) %>",
  'frame.eta': '<main title="<%= it.text %>"><%~ it.body %><%= it.missing %><%= it.user %></main>',
  'parts/item.eta': '<b><%= shout(it.item) %></b>',
  'broken.eta': 'a\n<%= it.no.such %>',
  'once.eta': 'first',
});
const templates = { dir: views.dir, helpers: { shout: (text) => `${text}!` } };

let handler;
const server = await serve((router) => router.get('/', (ctx) => handler(ctx)), { templates });

/** The response to a request that `given` handles. */
async function answer(given, method = 'GET') {
  handler = given;
  server.logged.length = 0;
  const response = await server.send(method, '/');
  return { ...response, type: response.headers['content-type'], log: server.logged.join() };
}

const JSON_TYPE = 'application/json; charset=utf-8';
const TEXT = 'text/plain; charset=utf-8';
const BYTES = 'application/octet-stream';

test.each([
  [() => '<é>', 200, TEXT, '<é>'],
  [() => '', 200, TEXT, ''],
  [async () => ({ a: [1] }), 200, JSON_TYPE, '{"a":[1]}'],
  [() => null, 200, JSON_TYPE, 'null'],
  [() => 0, 200, JSON_TYPE, '0'],
  [() => {}, 204, undefined, ''],
  [() => Buffer.from('ab'), 200, BYTES, 'ab'],
  [() => Uint8Array.of(97).buffer, 200, BYTES, 'a'],
  [() => new Blob(['a'], { type: 'a/b' }), 200, 'a/b', 'a'],
  [() => Readable.from(['a', Buffer.from('b')]), 200, BYTES, 'ab'],
  [() => Readable.from([]), 200, BYTES, ''],
  [() => new Blob(['a']).stream(), 200, BYTES, 'a'],
  [
    async function* () {
      yield* ['a', 'b'];
    },
    200,
    BYTES,
    'ab',
  ],
  [() => Response.json([1], { status: 202 }), 202, 'application/json', '[1]'],
  [(ctx) => Readable.from(['a']).pipe(ctx.res), 200, undefined, 'a'],
  [(ctx) => (ctx.status(201), ctx.setHeader('Content-Type', 'a/b'), 'x'), 201, 'a/b', 'x'],
  [(ctx) => (ctx.status(204), 'dropped'), 204, undefined, ''],
  [(ctx) => ctx.json('a', 201), 201, JSON_TYPE, '"a"'],
  [(ctx) => void ctx.text('a'), 200, TEXT, 'a'],
  [(ctx) => ctx.html('<p>', 404), 404, 'text/html; charset=utf-8', '<p>'],
])('%s', async (given, status, type, text) => {
  expect(await answer(given)).toMatchObject({ status, type, text, log: '' });
});

test.each([
  [() => ({ big: 1n }), /BigInt/],
  [() => createReadStream(views.path('missing')), /ENOENT/],
  [() => Readable.from([{}]), /use ctx.sse/],
  [(ctx) => ctx.redirect('/', 200), /not 200/],
  [(ctx) => ctx.xml({ a: 1, b: 2 }), /one key is the root/],
  [(ctx) => ctx.xml({ a: { 'b><c': 1 } }), /cannot be a name in XML/],
  [(ctx) => ctx.xml({ a: { '@b="1" c': 1 } }), /cannot be a name in XML/],
  [(ctx) => void ctx.template('broken'), /broken.eta:2/],
  [(ctx) => ctx.template('../page'), /not in the views/],
  [(ctx) => ctx.file('a'), /needs a root folder/],
  [(ctx) => ctx.setHeader('a', 'b\r\nx-evil: 1'), /Invalid character/],
  [(ctx) => ctx.setHeader('a: b\r\nx-evil', '1'), /not a valid header name/],
  [(ctx) => ctx.setCookie('a\r\nx-evil: 1', 'b'), /name is invalid/],
  [(ctx) => ctx.setCookie('a', 'b', { path: '/\r\nx-evil: 1' }), /path is invalid/],
  [
    () => Promise.reject(new HttpError(400, '', { headers: { a: '\nx-evil: 1' } })),
    /Invalid character/,
  ],
])('%s is a bare 500, and is logged', async (given, reason) => {
  const { json, headers, log } = await answer(given);
  expect(json).toEqual({ title: 'Internal Server Error', status: 500 });
  expect([headers['x-evil'], log]).toEqual([undefined, expect.stringMatching(reason)]);
});

test('line ends in a redirect or a cookie are encoded, and add no header', async () => {
  const { status, headers } = await answer((ctx) => {
    ctx.setCookie('a', 'b\r\nx-evil: 1');
    ctx.redirect('/\\é %20?a\r\nx-evil: 1');
  });
  expect([status, headers.location, headers['set-cookie'], headers['x-evil']]).toEqual([
    302,
    '/%5C%C3%A9%20%20?a%0D%0Ax-evil:%201',
    ['a=b%0D%0Ax-evil%3A%201; Path=/'],
    undefined,
  ]);
});

test('XML escapes its data', async () => {
  const text = '</a>&"]]>\r\n\0\ud800😀';
  const a = { '@t': text, b: [1, { '#text': text }], none: null, at: new Date(0) };
  const response = await answer((ctx) => ctx.xml({ a }));
  expect(response.type).toBe('application/xml; charset=utf-8');
  expect(response.text).toBe(
    '<?xml version="1.0" encoding="UTF-8"?>\n' +
      '<a t="&lt;/a&gt;&amp;&quot;]]&gt;&#13;&#10;\ufffd\ufffd😀"><b>1</b>' +
      '<b>&lt;/a&gt;&amp;"]]&gt;&#13;\n\ufffd\ufffd😀</b><at>1970-01-01T00:00:00.000Z</at></a>',
  );
  expect(XMLValidator.validate(response.text)).toBe(true);
});

describe('templates', () => {
  test('have layouts, partials, helpers and locals, and escape their data', async () => {
    const { text, status } = await answer((ctx) => {
      ctx.locals.user = 'ann';
      return ctx.template('page', { text: `<i>"'&` }, 201);
    });
    const escaped = '&lt;i&gt;&quot;&#39;&amp;';
    expect([status, text]).toEqual([201, `<main title="${escaped}"><b>${escaped}!</b>ann</main>`]);
  });

  test('load once, unless they are to reload', async () => {
    const render = (ctx) => ctx.template('once');
    const options = { templates: { ...templates, reload: true } };
    const reloading = await serve((router) => router.get('/', render), options);
    const both = async () => [(await answer(render)).text, (await reloading.get('/')).text];
    expect(await both()).toEqual(['first', 'first']);
    views.write('once.eta', 'second');
    expect(await both()).toEqual(['first', 'second']);
  });

  test('refuse a wrong folder or helper at the start', () => {
    expect(() => createRouter({ templates: { dir: views.path('x') } })).toThrow('no folder');
    const helpers = { include: String };
    expect(() => createRouter({ templates: { ...templates, helpers } })).toThrow('"include"');
  });
});

describe('once the headers have gone out', () => {
  test.each([
    (ctx) => {
      ctx.res.write('a');
      throw new Error('late');
    },
    async function* () {
      yield 'a';
      throw new Error('late');
    },
  ])('an error cuts the connection: %s', async (given) => {
    await expect(answer(given)).rejects.toMatchObject({ code: 'ECONNRESET' });
    expect(server.logged.join()).toBe('Error: late');
    expect((await answer(() => 'next')).text).toBe('next');
  });

  test('a second response is logged, and the first one stands', async () => {
    const { text, log } = await answer((ctx) => [ctx.text('a'), ctx.text('b')]);
    expect([text, log]).toEqual(['a', 'Error: The response has already been sent']);
  });

  test.each([
    ['json', (ctx) => ctx.json(1)],
    ['redirect', (ctx) => ctx.redirect('/')],
    ['template', (ctx) => ctx.template('none')],
    ['res.write', (ctx) => ctx.res.write('a')],
  ])('%s in a callback, after the handler has returned, is logged', async (_, late) => {
    const { get, logged } = await serve((router) =>
      router.get('/', (ctx) => void process.nextTick(late, ctx)),
    );
    expect((await get('/')).status).toBe(204);
    expect(logged.join()).toMatch(/already been sent|write after end/);
  });

  test('a stream that is piped to the response need not be returned', async () => {
    const { text, log } = await answer((ctx) => void Readable.from(['a', 'b']).pipe(ctx.res));
    expect([text, log]).toEqual(['ab', '']);
  });
});

test('a stream is destroyed when its client leaves, or does not want it', async () => {
  const unread = new PassThrough();
  expect((await answer(() => unread, 'HEAD')).status).toBe(200);
  expect(unread.destroyed).toBe(true);

  for (const first of ['', 'a']) {
    const source = new PassThrough();
    const started = new Promise((resolve) => (handler = () => (resolve(), source)));
    const socket = server.raw('GET / HTTP/1.1\r\nHost: a\r\n\r\n');
    await started;
    if (first) await Promise.all([source.write(first), once(socket, 'data')]);
    socket.destroy();
    await expect.poll(() => source.destroyed).toBe(true);
  }
  expect(server.logged).toEqual([]);
});

describe('renderers', async () => {
  const refuse = (_req, _res, next) => next(new HttpError(401, 'who?', { headers: { a: 'b' } }));
  const crash = (ctx) => {
    ctx.setCookie('half', 'made');
    throw new Error('secret');
  };
  const { get, send, logged } = await serve((router) => {
    router.use((req, res, next) => (req.headers.refuse ? refuse(req, res, next) : next()));
    router.renderer((ctx, { value, error }) => (error ? undefined : ctx.xml({ value })));
    const soldOut = () => Promise.reject(new BusinessError(1003, 'sold out', { data: [0] }));
    router.get('/sold-out', soldOut).get('/api/sold-out', { renderer: envelope() }, soldOut);
    router.get('/a', () => 1).get('/crash', crash);
    router.get('/own', { renderer: (_, { value }) => `<${value}>` }, () => 1);
    router.get('/broken', { renderer: () => JSON.parse('{') }, () => 1);
    router.get('/kept', { renderer: envelope({ keepStatus: true }), use: [refuse] }, () => 1);
    router.group('/api', (api) => {
      api.renderer(envelope()).get('/crash', crash);
      api.get('/value', () => 'a').get('/nothing', () => {});
      api.get('/bytes', () => Buffer.from('a')).get('/direct', (ctx) => ctx.json(1));
      api.post('/bound', { body: z.object({ a: z.string('must be text') }) }, String);
      api.service(
        wire.server.routes(wireService({ fetch: () => 'plain' }).service, { validators }),
      );
    });
  });

  test('the nearest one is used', async () => {
    expect((await get('/a')).text).toMatch(/<value>1<\/value>$/);
    expect((await get('/own')).text).toBe('<1>');
  });

  test('an error that one passes over, or throws, is a problem and is logged', async () => {
    const bare = { title: 'Internal Server Error', status: 500 };
    expect([(await get('/crash')).json, logged.join()]).toEqual([bare, 'Error: secret']);
    expect([(await get('/broken')).json, logged.at(-1).name]).toEqual([bare, 'SyntaxError']);
  });

  test.each([
    ['/api/value', '{"code":0,"data":"a"}'],
    ['/api/nothing', '{"code":0,"data":null}'],
    ['/api/crash', '{"code":500,"message":"Internal Server Error","data":null}'],
    ['/api/sold-out', '{"code":1003,"message":"sold out","data":[0]}'],
    ['/api/bytes', 'a'],
    ['/api/direct', '1'],
    ['/api/files/x', '"plain"'],
  ])('envelope() answers %s with %s', async (path, text) => {
    const response = await get(path);
    expect([response.status, response.text]).toEqual([200, text]);
    expect(response.headers['set-cookie']).toBeUndefined();
  });

  test('without envelope(), a business error is a problem with its code', async () => {
    const json = { title: 'Bad Request', status: 400, detail: 'sold out', code: 1003, data: [0] };
    expect((await get('/sold-out')).json).toEqual(json);
    expect(() => new BusinessError(0, 'fine')).toThrow('other than 0');
  });

  test('envelope() words the errors of binding and of middleware', async () => {
    const { json } = await send('POST', '/api/bound', '{}');
    expect(json.message).toBe('The request is invalid. /a must be text');
    const refusal = { json: { code: 401, message: 'who?' }, headers: { a: 'b' } };
    expect(await get('/api/value', { refuse: '1' })).toMatchObject({ status: 200, ...refusal });
    expect(await get('/kept')).toMatchObject({ status: 401, ...refusal });
    expect((await get('/api/files/x', { refuse: '1' })).json.title).toBe('Unauthorized');
  });
});

test.each(['plain', 'naïve 报告'])('a header is Latin-1 beside the text %s', async (text) => {
  const { get } = await serve((router) =>
    router.get('/', (ctx) => {
      ctx.setHeader('x-name', 'é');
      return text;
    }),
  );
  const { headers, text: body } = await get('/');
  expect([headers['x-name'], body]).toEqual(['é', text]);
});
