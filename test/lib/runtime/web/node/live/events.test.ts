import { HttpError } from 'gs-toolchain/web';
import { EventEmitter, on, once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { serve } from '../../../../../support/web.js';
import { serveWire } from '../../../../../support/wire-service.js';

const streaming = (source, options?) =>
  serve((router) => router.get('/', (ctx) => ctx.sse((signal) => source(signal, ctx))), options);
const SHUTDOWN = /^event: error\ndata: .*"status":503.*\n\n$/;

test('events have an id, a name, a retry and data, and Last-Event-ID comes back', async () => {
  const { get } = await streaming((_, ctx) => [
    'a\r\nevent: forged\n\nb',
    { id: 7, event: 'tick', retry: 100, data: { last: ctx.lastEventId } },
    { event: 'bare' },
    { retry: 5 },
  ]);
  const { text, headers } = await get('/', {
    'last-event-id': Buffer.from('é6').toString('latin1'),
  });
  expect(headers['content-type']).toBe('text/event-stream');
  expect(text).toBe(
    'data: a\ndata: event: forged\ndata: \ndata: b\n\n' +
      'id: 7\nevent: tick\nretry: 100\ndata: {"last":"é6"}\n\n' +
      'event: bare\ndata: \n\nretry: 5\n\n',
  );
});

test.each([{ id: '1\ndata: x' }, { event: 'a\rb' }, { retry: 0.5 }, { n: 1 }, null])(
  'the event %j ends the stream with an error, and is logged',
  async (event) => {
    const { get, logged } = await streaming(() => [event]);
    expect((await get('/')).text).toMatch(/^event: error\ndata: .*"status":500}\n\n$/);
    expect(logged).toHaveLength(1);
  },
);

test('an HttpError in the source reaches the client', async () => {
  const { get } = await streaming(() => Promise.reject(new HttpError(409, 'stale')));
  expect((await get('/')).text).toContain('"detail":"stale"');
});

test('a quiet stream opens at once, beats, and lets go of its emitter when the client leaves', async () => {
  const emitter = new EventEmitter();
  const { url, send, logged } = await streaming(() => on(emitter, 'a'), { heartbeat: 20 });
  expect((await send('HEAD', '/')).status).toBe(200);
  const [response] = await once(get(url), 'response');
  expect(String(await once(response, 'data'))).toMatch(/^(:\n\n)+$/);
  expect(emitter.listenerCount('a')).toBe(1);
  response.destroy();
  await expect.poll(() => emitter.listenerCount('a')).toBe(0);
  expect(logged).toEqual([]);
});

test('a client that does not read holds the source back', async () => {
  let made = 0;
  const { url, router } = await streaming(function* () {
    while (made++ < 20_000) yield 'x'.repeat(10_000);
  });
  await once(
    get(url).on('error', () => {}),
    'response',
  ).then(([response]) => response.on('error', () => {}));
  await sleep(150);
  await router.close();
  expect(made).toBeLessThan(5000);
});

describe('close()', () => {
  test('ends a stream and waits for its finally, and a later stream ends at once', async () => {
    const steps = [];
    const { url, router, get, logged } = await streaming(async function* (signal) {
      try {
        steps.push('started');
        yield await sleep(600_000, 'never', { signal });
      } finally {
        steps.push(await sleep(30, 'cleaned'));
      }
    });
    const response = await fetch(url);
    await router.close();
    expect(steps).toEqual(['started', 'cleaned']);
    expect(await response.text()).toMatch(SHUTDOWN);
    // A browser would not try again after any other status.
    expect(await get('/')).toMatchObject({ status: 200, text: expect.stringMatching(SHUTDOWN) });
    expect([steps.length, logged]).toEqual([2, []]);
  });

  test('gives up on a source that ignores its signal', async () => {
    async function* deaf() {
      yield await new Promise(() => {});
    }
    const { url, router } = await streaming(deaf, { closeTimeout: 20 });
    const response = await fetch(url);
    await router.close();
    expect(await response.text()).toMatch(SHUTDOWN);
  });

  test.each(['/ping', '/own', '/raw', '/guarded'])(
    'waits for %s, whose client has left',
    async (path) => {
      const steps = [];
      async function work() {
        steps.push('started');
        steps.push(await sleep(100, 'finished'));
      }
      const { router, url } = await serveWire({ ping: work }, { closeTimeout: 1 });
      router
        .get('/own', work)
        .handle('/raw', work)
        .get('/guarded', { use: [work] }, String);
      const request = get(url + path).on('error', () => {});
      await expect.poll(() => steps.length, { interval: 2 }).toBeGreaterThan(0);
      request.destroy();
      await router.close();
      expect(steps).toEqual(['started', 'finished']);
    },
  );
});
