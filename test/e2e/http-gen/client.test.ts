import { build } from 'esbuild';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { chromiumPath, withPage } from '../../support/browser.js';
import { listen } from '../../support/generated.js';
import { collect, serveWire, wire, wireRouter } from '../../support/wire-service.js';

const { createClient } = wire.client;

/** Serves the fixture below `/api/v1`, and `page` anywhere else. */
function serveUnderPrefix(page = '') {
  const { router } = wireRouter();
  return listen((req, res) => {
    if (!req.url.startsWith('/api/v1/')) return res.end(page);
    req.url = req.url.slice('/api/v1'.length);
    router(req, res);
  });
}

async function clientOf(status, type, body) {
  const baseUrl = await listen((_req, res) =>
    res.writeHead(status, { 'content-type': type }).end(body),
  );
  return createClient({ baseUrl });
}

test.each(['/api/v1', '/api/v1/'])('a baseUrl may end in %s', async (path) => {
  const api = createClient({ baseUrl: (await serveUnderPrefix()) + path });
  expect((await api.getItem({ id: '7' })).id).toBe('7');
});

test('headers come from the client, then the request, then the call', async () => {
  const { url, calls } = await serveWire();
  const api = createClient({ baseUrl: url, headers: async () => ({ 'x-token': 'client' }) });
  await collect(api.watch());
  await collect(api.watch({ token: 'request' }));
  await collect(api.watch({ token: 'request' }, { headers: { 'X-Token': 'call' } }));
  expect(calls.map((call) => call.token)).toEqual(['client', 'request', 'call']);
});

test('a timeout or a signal ends the call, and the handler sees it', async () => {
  const left = [];
  const { url, calls } = await serveWire({
    ping: (_, { signal }) => once(signal, 'abort').then(() => left.push(true)),
  });
  const controller = new AbortController();
  const call = createClient({ baseUrl: url }).ping({ signal: controller.signal });
  await expect.poll(() => calls.length).toBe(1);
  controller.abort(new Error('enough'));
  await expect(call).rejects.toThrow('enough');
  await expect.poll(() => left).toEqual([true]);

  const api = createClient({ baseUrl: url, timeout: 'idl' });
  await expect(api.ping()).rejects.toThrow('GET /ping timed out after 50 ms');
  await expect(api.ping({ timeout: 5 })).rejects.toMatchObject({ name: 'TimeoutError' });
});

test("the IDL's timeouts are not the default", async () => {
  const { api } = await serveWire({ ping: () => sleep(120) });
  expect(await api.ping()).toBeUndefined();
});

test("it reads Go-Spring's plain-text errors", async () => {
  const api = await clientOf(500, 'text/plain', 'validate error\n');
  await expect(api.ping()).rejects.toMatchObject({
    status: 500,
    problem: { detail: 'validate error' },
  });
});

test('it passes through what a newer server has added, but not a wrong type', async () => {
  const newer = { colour: 9, named: 'PINK', pet: { FieldType: 'Fox' } };
  const api = await clientOf(200, 'application/json', JSON.stringify(newer));
  expect(await api.echo()).toMatchObject(newer);
  const wrong = await clientOf(200, 'application/json', '{"count":"1"}');
  await expect(wrong.echo()).rejects.toBeInstanceOf(wire.client.DecodeError);
});

test('it invents no response from an empty body', async () => {
  const api = await clientOf(200, 'application/json', '');
  await expect(api.newest()).rejects.toThrow('the response has no body');
});

test('it refuses a value that would change on the way', async () => {
  const { api, calls } = await serveWire();
  await expect(api.getItem({ id: '1', token: ' a ' })).rejects.toThrow('drops the spaces');
  await expect(api.echo({ extra: [2n ** 60n] })).rejects.toBeInstanceOf(wire.client.EncodeError);
  await expect(api.echo({ labels: new Set() })).rejects.toThrow('must be a plain object');
  expect(calls).toEqual([]);
});

test.skipIf(!chromiumPath)('it works in Chromium', async () => {
  const { outputFiles } = await build({
    entryPoints: [wire.folder.path('client.ts')],
    bundle: true,
    write: false,
    globalName: 'client',
  });
  const url = await serveUnderPrefix(`<!doctype html><script>${outputFiles[0].text}</script>`);
  const results = await withPage(url, (page) =>
    page.evaluate(async () => {
      const api = globalThis.client.createClient({ baseUrl: '/api/v1', timeout: 60_000 });
      const events = [];
      for await (const event of api.watch()) events.push(event.text);
      return {
        events,
        id: (await api.getItem({ id: 'a/b?c é' })).id,
        big: (await api.echo({ big: 9007199254740993n })).big,
        file: [...(await api.send({ file: new Uint8Array([0, 255]) })).file],
        refusal: await api.signUp({ name: '' }).catch((error) => error.status),
      };
    }),
  );
  expect(results).toEqual({
    events: ['é😀', ''],
    id: 'a/b?c é',
    big: 9007199254740993n,
    file: [0, 255],
    refusal: 400,
  });
});
