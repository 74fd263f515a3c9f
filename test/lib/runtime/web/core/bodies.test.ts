// The router and the fetch handler read a body alike.
import { createAdaptorServer } from '@hono/node-server';
import { createRouter } from 'gs-toolchain/web';
import { toFetchHandler } from 'gs-toolchain/web/fetch';
import { createServer } from 'node:http';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { formData, start } from '../../../../support/web.js';
import { validators, wire, wireService } from '../../../../support/wire-service.js';

const LIMIT = 100_000;
const MULTIPART = { 'content-type': 'multipart/form-data; boundary=b' };
const FORM = 'application/x-www-form-urlencoded';

const latin1 = (text) => Buffer.from(text, 'latin1');
const part = (name, content, headers = '') =>
  `--b\r\nContent-Disposition: form-data; name="${name}"${headers}\r\n\r\n${content}\r\n`;
const typed = (charset) => `\r\nContent-Type: text/plain; charset=${charset}`;

const HOSTS = {
  router: (routes, options) => createServer(createRouter(options).service(routes)),
  fetch: (routes, options) =>
    createAdaptorServer({ fetch: toFetchHandler(routes, options), overrideGlobalObjects: false }),
};

describe.each(Object.entries(HOSTS))('%s', async (hostName, host) => {
  const routes = wire.server.routes(wireService().service, { validators });
  const { send, raw } = await start(host(routes, { bodyLimit: LIMIT, multipartLimit: 8e6 }));
  const upload = (body) => send('POST', '/uploads', latin1(body), MULTIPART);
  const withFile = (parts) => `${parts}${part('file', 'a', '; filename="a"')}--b--`;

  test.each([
    ['UTF-8', part('title', '\xc3\xa9'), 'é'],
    ['ISO-8859-1', part('title', '\xe9\x80\x9f', typed('ISO-8859-1')), 'é€Ÿ'],
    ['UTF-16', part('title', '\xe9\x00', typed('"utf-16le"')), 'é'],
    ['base64', part('title', 'w6\r\nk=', '\r\nContent-Transfer-Encoding: base64'), 'é'],
    ['a preamble', `ignored\r\n${part('title', 'a')}`, 'a'],
    ['a line like the boundary', part('title', 'a\r\n--bc\r\n--b x\r'), 'a\r\n--bc\r\n--b x\r'],
    ['a padded boundary', part('title', 'a').replace('--b', '--b \t'), 'a'],
    ['folded headers', '--b\r\ncontent-disposition: form-data;\r\n NAME=title\r\n\r\na\r\n', 'a'],
    ['a part with no headers', `--b\r\n\r\nx\r\n${part('title', 'a')}`, 'a'],
    ['no content', '--b\r\nContent-Disposition: form-data; name=title\r\n\r\n', ''],
  ])('multipart with %s is read', async (_, parts, title) => {
    expect((await upload(withFile(parts))).json).toMatchObject({ title, file: 'YQ==' });
  });

  test('a quote in the name of a part arrives as FormData was given it', async () => {
    const { json } = await send('POST', '/form', formData({ 'counts[a"b]': '1' }));
    expect(json.counts).toEqual({ 'a"b': 1 });
  });

  test.each([
    ['', 'body /title is not valid UTF-8'],
    [typed('nonsense'), 'body /title has the charset nonsense, which is not supported'],
    ['\r\nContent-Transfer-Encoding: base64', 'body /title is not valid base64'],
  ])('a text part that cannot be decoded is a 400: %j', async (headers, error) => {
    expect((await upload(withFile(part('title', '\xe9', headers)))).errors).toEqual([error]);
  });

  test.each([
    ['bare boundaries', 413, /limit of 10000/, '--b\r\n'.repeat(100_000)],
    ['tiny files', 413, /limit of 10000/, withFile(part('more', 'a', ';filename=a').repeat(1e4))],
    ['headers', 413, /limit of 16384/, withFile(part('title', 'a', '\r\na: b'.repeat(5000)))],
    ['JSON in a part', 413, /limit of 1500000/, withFile(part('x', `[${'{},'.repeat(1.5e6)}0]`))],
  ])('a flood of %s is a %i', async (_, status, reason, body) => {
    const response = await upload(body);
    expect([response.status, response.text]).toEqual([status, expect.stringMatching(reason)]);
  });

  test('a form is read in its charset', async () => {
    const post = (charset, body) =>
      send('POST', '/form', latin1(body), { 'content-type': `${FORM}; charset=${charset}` });
    const { json } = await post('ISO-8859-1', 'tag=%E9+%80%2B%25E9&tag=\xe9\x9f&counts[%e9]=1');
    expect(json).toMatchObject({ tag: ['é €+%E9', 'éŸ'], counts: { é: 1 } });
    expect((await post('latin1', 'text=%E')).status).toBe(400);
    expect((await post('us-ascii', 'tag=%C3%A9')).json.tag).toEqual(['é']);
    expect((await post('nonsense', 'tag=a')).status).toBe(415);
  });

  describe.each([
    ['gzip', gzipSync],
    ['X-GZIP', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ...(hostName === 'router' ? [['br', brotliCompressSync]] : []),
  ])('a body in %s', (encoding, compress) => {
    const post = (bytes) => send('POST', '/echo', bytes, { 'content-encoding': encoding });
    const json = '{"text":"é"}';

    test('is read up to the limit, which counts after inflating', async () => {
      expect((await post(compress(json.padEnd(LIMIT - 1)))).json.text).toBe('é');
      expect((await post(compress(json.padEnd(LIMIT)))).status).toBe(413);
    });

    test('is a 400 if it is cut off or corrupt', async () => {
      const error = expect.stringMatching(/^body {2}is not valid (gzip|deflate|br)$/);
      expect((await post(compress(json).subarray(0, -3))).errors).toEqual([error]);
      expect((await post(Buffer.alloc(20, 0xff))).errors).toEqual([error]);
    });
  });

  test.each(['compress', 'gzip, gzip'])('the encoding %s is a 415', async (encoding) => {
    const { status, headers } = await send('POST', '/echo', '{}', { 'content-encoding': encoding });
    expect([status, headers['accept-encoding']]).toEqual([415, expect.stringMatching(/^gzip/)]);
  });

  test('a body in chunks of one byte arrives whole', async () => {
    const text = '0123456789'.repeat(500);
    const chunks = [...JSON.stringify({ text })].map((byte) => `1\r\n${byte}\r\n`).join('');
    const head = 'POST /echo HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n';
    const socket = raw(`${head}${chunks}0\r\n\r\n`);
    await expect.poll(() => socket.text).toContain(`"text":"${text}"`);
  });
});
