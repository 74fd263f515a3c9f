import { parse } from 'content-disposition';
import express from 'express';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../../../../support/scratch.js';
import { serve, start } from '../../../../../support/web.js';

const folder = scratch({
  'secret.txt': 'secret',
  'public-too/secret.txt': 'secret',
  'public/.env': 'secret',
  'public/.git/config': 'secret',
  'public/digits.txt': '0123456789',
  'public/100% é.css': 'odd',
  'public/empty': '',
  'public/big': Buffer.alloc(16 * 1024 * 1024),
  'public/index.html': 'home',
  'public/docs/index.html': 'docs',
  'public/bare/a': 'a',
});
const root = folder.path('public');
fs.symlinkSync(folder.dir, folder.path('public/out'), 'junction');
fs.symlinkSync(folder.path('public/bare'), folder.path('public/in'), 'junction');
const hasFileLinks = process.platform !== 'win32';
if (hasFileLinks) fs.symlinkSync('.env', folder.path('public/env.txt'));

const { get, send, raw, url, logged } = await serve((router) => {
  router
    .static('/static', root)
    .static('/hashed/', root, { maxAge: 60, immutable: true, index: false });
  router.get('/file/*', (ctx) => ctx.file(ctx.params['*'], { root }));
  router.get('/joined/*', (ctx) => ctx.file(`${root}/${ctx.params['*']}`, { root }));
  router.get('/attachment/*', (ctx) => void ctx.attachment(ctx.params['*'], 'a', { root }));
  router.get('/named', (ctx) => ctx.attachment(`${root}/bare/a`, ctx.query.get('name')));
  router.get('/or-else', (ctx) => ctx.file('missing', { root }).catch(() => 'instead'));
  router.get('/temporary', async (ctx) => {
    folder.write('temporary', 'whole');
    await ctx.attachment(folder.path('temporary'));
    fs.rmSync(folder.path('temporary'));
  });
  router.group('/app', (app) => {
    app.static('/', root).notFound((ctx) => ctx.file('index.html', { root }));
  });
});

describe.each(['/static', '/file', '/joined', '/attachment'])('%s', (prefix) => {
  test('serves what is under its root', async () => {
    expect(await get(`${prefix}/digits.txt`)).toMatchObject({
      text: '0123456789',
      headers: { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-cache' },
    });
    expect((await get(prefix + encodeURI('/100% é.css'))).text).toBe('odd');
    expect(await get(`${prefix}/empty`)).toMatchObject({ status: 200, text: '' });
    const untyped = { text: 'a', headers: { 'content-type': 'application/octet-stream' } };
    expect(await get(`${prefix}/in/a`)).toMatchObject(untyped);
    expect((await send('HEAD', `${prefix}/digits.txt`)).headers['content-length']).toBe('10');
  });

  test.each([
    '../secret.txt',
    '%2e%2e/secret.txt',
    '..%2fsecret.txt',
    '..%5csecret.txt',
    '%252e%252e/secret.txt',
    'docs/../../secret.txt',
    '../public-too/secret.txt',
    encodeURI(folder.path('secret.txt')),
    encodeURI(folder.path('public-too/secret.txt')),
    'out/secret.txt',
    '.env',
    '%2Eenv',
    '.git/config',
    'env.txt',
    'digits.txt%00',
    'digits.txt/',
    'bare/',
    'x'.repeat(300),
  ])('has no %s', async (path) => {
    const { status, text } = await get(`${prefix}/${path}`);
    expect([status, text.includes(folder.dir), logged]).toEqual([404, false, []]);
  });

  test('a suffix longer than the file is all of it, and If-Range needs an exact date', async () => {
    const path = `${prefix}/digits.txt`;
    const { etag, 'last-modified': date } = (await get(path)).headers;
    expect(await get(path, { range: 'bytes=-99' })).toMatchObject({
      status: 206,
      text: '0123456789',
      headers: { 'content-range': 'bytes 0-9/10' },
    });
    expect((await get(path, { range: 'bytes=-0' })).status).toBe(416);
    const statusIf = async (value) =>
      (await get(path, { range: 'bytes=2-4', 'if-range': value })).status;
    const later = new Date(Date.parse(date) + 1000).toUTCString();
    expect(await Promise.all([date, later, etag].map(statusIf))).toEqual([206, 200, 200]);
  });

  test('answers ranges and conditions', async () => {
    const path = `${prefix}/digits.txt`;
    const { etag } = (await get(path)).headers;
    expect(await get(path, { range: 'bytes=2-4' })).toMatchObject({
      status: 206,
      text: '234',
      headers: { 'content-range': 'bytes 2-4/10' },
    });
    expect((await get(path, { range: 'bytes=-2' })).text).toBe('89');
    expect((await get(path, { range: 'bytes=2-4', 'if-range': '"old"' })).status).toBe(200);
    expect(await get(path, { range: 'bytes=20-' })).toMatchObject({
      status: 416,
      headers: { 'content-range': 'bytes */10' },
    });
    const unchanged = await fetch(url + path, { headers: { 'if-none-match': etag } });
    expect([unchanged.status, unchanged.headers.get('etag')]).toEqual([304, etag]);
    expect((await get(path, { 'if-none-match': '"old"' })).status).toBe(200);
    expect((await get(path, { 'if-match': '"old"' })).status).toBe(412);
  });
});

test('a folder gives its index, after a redirect that adds the slash', async () => {
  for (const [path, text] of [
    ['/static', 'home'],
    ['/static/docs', 'docs'],
  ]) {
    const response = await fetch(`${url}${path}?a=1`);
    expect([response.url, await response.text()]).toEqual([`${url}${path}/?a=1`, text]);
  }
  expect((await get('/hashed/docs/')).status).toBe(404);
  expect((await get('/hashed/empty')).headers['cache-control']).toBe('max-age=60, immutable');
  expect((await send('POST', '/static/empty')).headers.allow).toBe('GET, HEAD');
});

describe('a folder at the root', async () => {
  const site = await serve((router) => {
    router.static('/', root).post('/orders', () => 'made');
    router.group('/docs', (docs) => {
      docs.use((_req, res) => res.writeHead(401).end()).static('/', `${root}/docs`);
    });
  });

  test.each([
    ['/docs/index.html', 401],
    ['/%64ocs/', 401],
    ['//docs/index.html', 404],
    ['/./docs/index.html', 404],
    ['/%2e/docs/', 404],
    ['/docs%2Findex.html', 404],
    ['/docs%2f', 404],
    ['/%2Fdocs/', 404],
    ['/docs%5Cindex.html', 404],
    ['/docs\\index.html', 404],
  ])('does not serve a guarded subfolder as %s', async (path, status) => {
    expect((await site.get(path)).status).toBe(status);
  });

  test('refuses another method only where it has a file', async () => {
    expect((await site.send('POST', '/digits.txt')).headers.allow).toBe('GET, HEAD');
    expect((await site.send('POST', '/missing')).status).toBe(404);
    expect((await site.send('PUT', '/orders')).headers.allow).toBe('POST');
  });

  test('leaves the other paths to an outer framework', async () => {
    const app = express().use(site.router);
    app.post('/later', (_req, res) => res.send('express'));
    const outer = await start(createServer(app));
    expect((await outer.send('POST', '/later')).text).toBe('express');
  });
});

test('a missing file can be replaced, by notFound or by its handler', async () => {
  expect(await get('/app/a/b', { range: 'bytes=0-1' })).toMatchObject({
    status: 404,
    text: 'home',
  });
  expect(await get('/or-else')).toMatchObject({ status: 200, text: 'instead' });
});

test('an attachment keeps its name, which adds no header', async () => {
  const named = async (name) => (await get(`/named?name=${encodeURIComponent(name)}`)).headers;
  const headers = await named('报告 2026.xlsx');
  expect(headers['content-disposition']).toBe(
    `attachment; filename="?? 2026.xlsx"; filename*=UTF-8''%E6%8A%A5%E5%91%8A%202026.xlsx`,
  );
  expect(headers['content-type']).toMatch(/spreadsheetml/);
  const hostile = await named('../a"\r\nx-evil: 1');
  expect(parse(hostile['content-disposition']).parameters.filename).toBe('a"\r\nx-evil: 1');
  expect(hostile['x-evil']).toBeUndefined();
});

test('a file can be removed once it has been sent', async () => {
  expect((await get('/temporary')).text).toBe('whole');
  await expect.poll(() => folder.list()).not.toContain('temporary');
});

test.skipIf(process.platform !== 'linux')(
  'a download that is broken off closes its file',
  async () => {
    function openFiles() {
      const links = fs.readdirSync('/proc/self/fd').map((name) => `/proc/self/fd/${name}`);
      return links.filter((link) => fs.existsSync(link) && fs.readlinkSync(link).startsWith(root));
    }
    const socket = raw('GET /static/big HTTP/1.1\r\nHost: a\r\n\r\n');
    await once(socket, 'data');
    socket.pause();
    expect(openFiles()).toHaveLength(1);
    socket.destroy();
    await expect.poll(openFiles).toEqual([]);
    expect(logged).toEqual([]);
  },
);
