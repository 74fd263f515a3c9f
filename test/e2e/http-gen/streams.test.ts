import { HttpError } from 'gs-toolchain/web';
import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { listen } from '../../support/generated.js';
import { collect, serveWire, wire } from '../../support/wire-service.js';

describe('the server', () => {
  test('sends one data line for each event', async () => {
    const { send, api } = await serveWire();
    const { text, headers } = await send('GET', '/feed');
    expect(headers.get('content-type')).toBe('text/event-stream');
    expect(text).toBe('data: {"n":1,"text":"é😀"}\n\ndata: {"n":2,"text":""}\n\n');
    expect(await collect(api.watch())).toHaveLength(2);
  });

  test('answers an error before the first event as an ordinary response', async () => {
    const { api, send } = await serveWire({
      async *watch(request) {
        if (!request.token) throw new HttpError(403, 'no entry');
        yield {};
      },
    });
    await expect(collect(api.watch())).rejects.toMatchObject({ status: 403 });
    expect((await send('GET', '/feed')).status).toBe(403);
  });

  test.each([
    [new HttpError(409, 'gone stale'), '409 Conflict: gone stale', 0],
    [new Error('secret'), '500 Internal Server Error', 1],
  ])('sends a later %s as an event, which the client throws', async (error, message, logs) => {
    const { api, logged } = await serveWire({
      async *watch() {
        yield { n: 1 };
        throw error;
      },
    });
    const events = api.watch();
    expect((await events.next()).value.n).toBe(1);
    await expect(events.next()).rejects.toMatchObject({ name: 'ApiError', message });
    expect(logged).toHaveLength(logs);
  });

  test.each(['break', 'abort'])('aborts the signal and runs finally after a %s', async (how) => {
    const ended = [];
    const { api, logged } = await serveWire({
      async *watch(_, { signal }) {
        try {
          yield { n: 1 };
          await sleep(600_000, undefined, { signal });
        } finally {
          ended.push(signal.aborted);
        }
      },
    });
    const controller = new AbortController();
    const events = api.watch({}, { signal: controller.signal });
    await events.next();
    if (how === 'break') await events.return();
    else controller.abort();
    await expect.poll(() => ended).toEqual([true]);
    expect(logged).toEqual([]);
  });

  test('a slow reader slows the producer, which still ends when the reader leaves', async () => {
    const total = 20_000;
    const progress = { made: 0, isEnded: false };
    const { url } = await serveWire({
      async *watch() {
        try {
          while (progress.made++ < total) yield { text: 'x'.repeat(10_000) };
        } finally {
          progress.isEnded = true;
        }
      },
    });
    async function untilStalled() {
      let before;
      do {
        before = progress.made;
        await sleep(100);
      } while (progress.made > before);
      return before;
    }

    const [response] = await once(get(`${url}/feed`), 'response');
    const stalledAt = await untilStalled();
    expect(stalledAt).toBeLessThan(total / 4);

    response.on('data', () => progress.made > stalledAt && response.pause());
    expect(await untilStalled()).toBeLessThan(total / 2);
    await expect.poll(() => progress.made).toBeGreaterThan(stalledAt);
    response.destroy();
    await expect.poll(() => progress.isEnded).toBe(true);
  });

  test('keeps a quiet stream open with comments, and ends it when the router closes', async () => {
    const watch = async (_, { signal }) => once(signal, 'abort').then(() => []);
    const { url, router, send } = await serveWire({ watch }, { heartbeat: 10 });
    expect((await send('HEAD', '/feed')).status).toBe(200);
    const response = await fetch(`${url}/feed`);
    router.close();
    expect(await response.text()).toMatch(/^(:\n\n)+event: error\ndata: .*"status":503.*\n\n$/);
    expect((await send('GET', '/feed')).status).toBe(503);
  });
});

describe('the client', () => {
  /** Reads `text` from a server that sends it one byte at a time. */
  async function read(text, type = 'text/event-stream') {
    const baseUrl = await listen(async (_req, res) => {
      res.writeHead(200, { 'content-type': type });
      for (const byte of Buffer.from(text)) {
        res.write(Buffer.of(byte));
        await sleep(1);
      }
      res.end();
    });
    const events = await collect(wire.client.createClient({ baseUrl }).watch());
    return events.map((event) => event.text);
  }

  test.each([
    ['CRLF', 'data: {"text":\r\ndata: "a"}\r\n\r\ndata: {"text":"b"}\r\n\r\n', ['a', 'b']],
    ['CR', 'data: {"text":"a"}\r\r', ['a']],
    ['cuts inside a character', '\ufeffdata:{"text":"é😀"}\n\n', ['é😀']],
    ['comments and other fields', ': hi\n\nid: 1\nevent: tick\n:\ndata: {"text":"a"}\n\n', ['a']],
    ['multi-line data', 'data: {\ndata\ndata:  "text": "a"\ndata: }\n\n', ['a']],
    ['an unfinished last event', 'data: {"text":"a"}\n\ndata: {"te', ['a']],
  ])('parses %s', async (_, text, expected) => {
    expect(await read(text)).toEqual(expected);
  });

  test('refuses a page in place of a stream', async () => {
    await expect(read('<p>', 'text/html')).rejects.toThrow(
      'must be an event stream, not text/html',
    );
  });
});
