import { getRequestListener } from '@hono/node-server';
import { createRouter } from 'gs-toolchain/web';
import { toFetchHandler } from 'gs-toolchain/web/fetch';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { request as httpRequest } from 'node:http';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import {
  exchange,
  exchangeRoutes,
  factsOf,
  REPORT_NAME,
  serveExchange,
} from '../../../support/exchange-service.js';
import { listen } from '../../../support/generated.js';

const sha256 = (text) => createHash('sha256').update(text).digest('hex');
const facts = (name, type, text) => ({
  name,
  type,
  size: Buffer.byteLength(text),
  sha256: sha256(text),
});

function* endless() {
  for (;;) yield new Uint8Array(65_536);
}

describe.each([
  ['the router', (routes, options) => createRouter(options).service(routes)],
  [
    'the fetch handler',
    (routes, options) =>
      getRequestListener(toFetchHandler(routes, options), { overrideGlobalObjects: false }),
  ],
])('on %s', async (host, listenerOf) => {
  async function serve(handlers = {}) {
    const logged = [];
    const logger = { error: ({ err }) => logged.push(err.message) };
    const url = await listen(listenerOf(exchangeRoutes({ files: handlers }).routes, { logger }));
    return { url, logged, files: exchange.client.createClient({ baseUrl: url }).files };
  }
  const { url, files } = await serve();

  test.each([
    ['a File', () => new File(['é1'], REPORT_NAME, { type: 'a/b' })],
    ['text', () => ({ name: REPORT_NAME, type: 'a/b', content: 'é1' })],
    ['bytes', () => ({ name: REPORT_NAME, type: 'a/b', content: Buffer.from('é1') })],
    [
      'a Node stream',
      () => ({ name: REPORT_NAME, type: 'a/b', content: Readable.from(['é', '1']) }),
    ],
    [
      'a web stream',
      () => ({ name: REPORT_NAME, type: 'a/b', content: new Blob(['é1']).stream() }),
    ],
  ])('%s goes up, comes down, and is a part', async (_kind, make) => {
    const expected = facts(REPORT_NAME, 'a/b', 'é1');
    expect(await files.put({ name: 'n', content: make() })).toEqual(expected);
    expect(await factsOf(await (await serve({ report: make })).files.report())).toEqual(expected);
    const cover = new Blob(['c'], { type: 'image/png' });
    expect(await files.addAlbum({ cover, pages: [make()] })).toEqual([
      facts('cover', 'image/png', 'c'),
      expected,
    ]);
  });

  test('a download is the raw file, with its name and its type', async () => {
    const response = await fetch(`${url}/report`);
    expect(await response.text()).toBe('%PDF');
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'application/pdf',
      'content-length': '4',
      'content-disposition': `attachment; filename="__ _1_.pdf"; filename*=UTF-8''%E6%8A%A5%E5%91%8A%20%221%22.pdf`,
    });
    const file = await files.report();
    expect([file.name, file.size, await file.text()]).toEqual([REPORT_NAME, 4, '%PDF']);
    await expect(file.bytes()).rejects.toThrow('can be read only once');
  });

  test('a name adds no header', async () => {
    const name = 'a\r\nX-Evil: 1";b';
    const response = await fetch(
      `${(await serve({ report: () => ({ name, content: '' }) })).url}/report`,
    );
    expect([response.status, response.headers.has('x-evil')]).toEqual([200, false]);
    const file = { name, type: 'image/png', content: '' };
    expect((await files.scan(file)).name).toBe(name);
    expect((await files.addAlbum({ cover: file }))[0].name).toBe(name);
  });

  test('a file that has come in can be sent on', async () => {
    expect(await files.put({ name: 'n', content: await files.report() })).toEqual(
      facts(REPORT_NAME, 'application/pdf', '%PDF'),
    );
  });

  test('another media type is a 415, and too much is a 413', async () => {
    const refusal = (status, detail) => ({ status, problem: { detail } });
    await expect(files.scan({ type: 'text/html', content: 'a' })).rejects.toMatchObject(
      refusal(415, 'The body must be image/png.'),
    );
    await expect(files.addAlbum({ cover: { content: 'a' } })).rejects.toMatchObject(
      refusal(415, 'The part cover must be image/*.'),
    );
    const tooLarge = refusal(413, 'The body is larger than the limit of 1000 bytes.');
    await expect(files.scan({ content: 'a'.repeat(1001) })).rejects.toMatchObject(tooLarge);
    await expect(
      files.scan({ content: Readable.from(['a'.repeat(1000), 'a']) }),
    ).rejects.toMatchObject(tooLarge);
  });

  test('JSON cannot pass for a file', async () => {
    const body = new Blob(['{"cover":{"content":"a"}}'], { type: 'application/json' });
    const { errors } = await (await fetch(`${url}/albums`, { method: 'POST', body })).json();
    expect(errors).toEqual([{ in: 'body', pointer: '/cover', detail: 'must be a file' }]);
  });

  test('a handler need not read its upload', async () => {
    const lazy = await serve({
      put: async ({ content }) => (await content.stream().getReader().read(), {}),
    });
    for (const size of [300_000, 1]) {
      expect(
        await lazy.files.put({ name: 'n', content: { content: new Uint8Array(size) } }),
      ).toMatchObject({ size: 0 });
    }
  });

  test('a client that leaves during a download ends its source, which it had held back', async () => {
    let chunks = 0;
    const source = Readable.from(endless())
      .on('data', () => chunks++)
      .pause();
    const served = await serve({ report: () => ({ content: source }) });
    const reader = (await served.files.report()).stream().getReader();
    await reader.read();
    await reader.cancel();
    await expect.poll(() => source.destroyed).toBe(true);
    expect([chunks < 1000, served.logged]).toEqual([true, []]);
  });

  test("the caller's signal holds while a download is read", async () => {
    const served = await serve({ report: () => ({ content: Readable.from(endless()) }) });
    const controller = new AbortController();
    const file = await served.files.report({ signal: controller.signal });
    controller.abort(new Error('enough'));
    await expect(file.bytes()).rejects.toThrow('enough');
  });

  test('a client that leaves during an upload fails the reader', async () => {
    const outcomes = [];
    const put = ({ content }) => {
      outcomes.push('started');
      return content.bytes().catch((error) => Promise.reject(outcomes.push(error.status) && error));
    };
    const served = await serve({ put });
    const upload = httpRequest(`${served.url}/blobs/n`, { method: 'PUT' }).on('error', () => {});
    upload.write('some');
    await expect.poll(() => outcomes).toEqual(['started']);
    upload.destroy();
    await expect.poll(() => outcomes).toEqual(['started', 400]);
    expect(served.logged).toEqual([]);
  });

  test('a source that fails at once is a 500, and HEAD releases one', async () => {
    const missing = await serve({
      report: () => ({ name: 'a', content: fs.createReadStream('/no/such/file') }),
    });
    const response = await fetch(`${missing.url}/report`);
    expect([response.status, response.headers.has('content-disposition')]).toEqual([500, false]);
    expect(missing.logged).toEqual([expect.stringContaining('ENOENT')]);

    const source = Readable.from(endless());
    const served = await serve({ report: () => ({ content: source }) });
    expect((await fetch(`${served.url}/report`, { method: 'HEAD' })).status).toBe(200);
    await expect.poll(() => source.destroyed).toBe(true);
  });

  // What a broken stream does to the connection is up to a fetch host.
  if (host === 'the router') {
    test('a source that falls short cuts the connection', async () => {
      const served = await serve({ report: () => ({ size: 5, content: Readable.from(['abc']) }) });
      const download = httpRequest(`${served.url}/report`).end();
      const read = once(download, 'response').then(([response]) => response.toArray());
      await expect(read).rejects.toMatchObject({ code: 'ECONNRESET' });
      expect(served.logged).toEqual([
        "The file's content does not match its declared size of 5 bytes",
      ]);
    });
  }
});

describe('a stream that is never sent', () => {
  const missing = () => fs.createReadStream('/no/such/file');

  test('may fail while an interceptor waits', async () => {
    const wait = async (_call, next) => {
      const result = await next();
      await new Promise((resolve) => result.content.once('close', resolve));
      return result;
    };
    const served = await serveExchange(
      { files: { report: () => ({ content: missing() }) } },
      {},
      { intercept: [wait] },
    );
    await expect(served.api.files.report()).rejects.toMatchObject({ status: 500 });
    expect(served.logged).toMatchObject([{ code: 'ENOENT' }]);
  });

  test('is closed when the rest of its response cannot be written', async () => {
    const source = Readable.from(endless());
    const served = await serveExchange({
      files: { get: () => ({ content: { content: source }, tag: '缺' }) },
    });
    await expect(served.api.files.get({ name: 'a', extension: 'b' })).rejects.toMatchObject({
      status: 500,
    });
    expect(source.destroyed).toBe(true);
  });

  test('is closed when its call fails, and may fail while the call waits', async () => {
    const sources = [missing(), Readable.from(endless())];
    async function headers() {
      await new Promise((resolve) => sources[0].once('close', resolve));
      throw new Error('no token');
    }
    const { files } = exchange.client.createClient({ baseUrl: '/', headers });
    const [cover, page] = sources.map((content) => ({ content }));
    await expect(files.addAlbum({ cover, pages: [page] })).rejects.toThrow('no token');
    expect(sources[1].destroyed).toBe(true);
  });
});
