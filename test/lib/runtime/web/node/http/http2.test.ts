import { accessLog, createRouter } from 'gs-toolchain/web';
import { once } from 'node:events';
import http2 from 'node:http2';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { validators, wire, wireService } from '../../../../../support/wire-service.js';

const steps = [];
const lines = [];
const logged = [];

async function wait({ signal }) {
  steps.push('started');
  if (!signal.aborted) await once(signal, 'abort');
  steps.push('ended');
}

async function* endless(item) {
  steps.push('started');
  try {
    for (;;) yield item;
  } finally {
    steps.push('ended');
  }
}

async function* failing() {
  yield 'a';
  throw new Error('midway');
}

const text = 'x'.repeat(1000);
const handlers = { ping: (_, context) => wait(context), watch: () => endless({ n: 1, text }) };
const router = createRouter({ logger: { error: ({ err }) => logged.push(err.message) } })
  .use(accessLog({ logger: { info: (line) => lines.push(line) } }))
  .service(wire.server.routes(wireService(handlers).service, { validators }))
  .get('/wait', wait)
  .get('/late', (ctx) => (steps.push('started'), once(ctx.res, 'close').then(() => wait(ctx))))
  .get('/events', (ctx) => ctx.sse(endless(text)))
  .get('/bytes', () => endless(text))
  .get('/failing', failing)
  .get('/signal', (ctx) => (ctx.signal.addEventListener('abort', () => steps.push('abort')), 'a'))
  .get('/proxied', () => new Response('a', { headers: { 'keep-alive': 'timeout=5' } }))
  .websocket('/socket', () => {})
  .post('/upload', async (ctx) => {
    steps.push('started');
    await ctx.bytes().finally(() => steps.push('ended'));
    steps.push('saved');
  });

const server = http2.createServer(router);
await once(server.listen(0, '127.0.0.1'), 'listening');
const client = http2.connect(`http://127.0.0.1:${server.address().port}`);
afterAll(() => (client.destroy(), void server.close()));
beforeEach(() => [steps, lines, logged].forEach((list) => list.splice(0)));

async function send(path, body?) {
  const stream = client.request({ ':path': path, ':method': body ? 'POST' : 'GET' }).end(body);
  const [headers] = await once(stream, 'response');
  return [headers[':status'], (await stream.toArray()).join('')];
}

test('requests are answered, and a complete one is not aborted', async () => {
  expect(await send('/echo', '{"text":"é"}')).toEqual([200, expect.stringContaining('"é"')]);
  expect(await send('/signal')).toEqual([200, 'a']);
  expect(await send('/proxied')).toEqual([200, 'a']);
  expect((await send('/socket'))[0]).toBe(426);
  await expect.poll(() => lines.map(({ aborted }) => aborted)).toEqual(Array(4).fill(undefined));
  expect([steps, logged]).toEqual([[], []]);
});

test.each(['/ping', '/wait', '/late', '/feed', '/events', '/bytes'])(
  'cancelling %s ends its handler',
  async (path) => {
    const stream = client.request({ ':path': path });
    await expect.poll(() => steps).toEqual(['started']);
    stream.close(http2.constants.NGHTTP2_CANCEL);
    await expect.poll(() => [steps.at(-1), lines[0]?.aborted]).toEqual(['ended', true]);
    expect(logged).toEqual([]);
  },
);

test('an upload that is cancelled is not taken for whole', async () => {
  const cancel = new AbortController();
  const stream = client.request(
    { ':path': '/upload', ':method': 'POST' },
    { signal: cancel.signal },
  );
  stream.on('error', () => {}).write('half');
  await expect.poll(() => steps).toEqual(['started']);
  cancel.abort();
  await expect.poll(() => steps).toEqual(['started', 'ended']);
  expect(logged).toEqual([]);
});

test('a response that fails midway is reset', async () => {
  await expect(send('/failing')).rejects.toThrow(/INTERNAL_ERROR/);
  expect(logged).toEqual(['midway']);
});
