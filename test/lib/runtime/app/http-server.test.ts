import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import * as gs from '../../../../src/lib/runtime/app/index.js';

/** Starts an app with this handler and a database, and sends it one request. */
async function requestTo(handler) {
  const events = [];
  const app = gs.createApp({
    defaults: { 'http.server.addr': '127.0.0.1:0', 'app.shutdown.timeout': '20s' },
  });
  app.object(gs.token('Db'), {}).destroy(() => events.push('db closed'));
  app.object(gs.HttpHandler, (_req, res) => {
    events.push('received');
    return handler(res, events);
  });
  const running = await app.start({ argv: [], env: {} });
  // What a client says that it accepts must change nothing.
  const headers = { accept: 'text/event-stream' };
  const request = get(`http://127.0.0.1:${running.httpAddress.port}/`, { headers }).on(
    'error',
    () => {},
  );
  const response = new Promise((resolve) => request.on('response', resolve));
  await expect.poll(() => events).toContain('received');
  return { running, request, response, events };
}

test('a stop lets a response that has ended reach a slow client whole', async () => {
  const size = 30_000_000;
  const { running, response } = await requestTo((res) => res.end(Buffer.alloc(size)));
  const stopped = running.stop();
  await sleep(200);
  let received = 0;
  for await (const chunk of await response) received += chunk.length;
  await stopped;
  expect(received).toBe(size);
});

test('a stop waits for a handler whose client has left', async () => {
  const { running, request, events } = await requestTo(async (res, events) => {
    await once(res, 'close');
    events.push(await sleep(200, 'saved'));
  });
  request.destroy();
  await running.stop();
  expect(events).toEqual(['received', 'saved', 'db closed']);
});

test('a stream that opens during the stop, and never ends, does not hold it up', async () => {
  const { running, events } = await requestTo(async (res) => {
    await sleep(300);
    res.writeHead(200, { 'content-type': 'text/event-stream' }).write(': open\n\n');
    await new Promise(() => {});
  });
  await running.stop();
  expect(events).toEqual(['received', 'db closed']);
});
