import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { startNode } from '../../support/cli.js';
import { scratch } from '../../support/scratch.js';
import { clientOf } from '../../support/web.js';

// Every timer is made to hold the process, so it ends only if nothing at all was left behind.
const PROGRAM = `
  import { createRouter } from 'gs-toolchain/web';
  import { once } from 'node:events';
  import { createServer } from 'node:http';

  const probe = setTimeout(() => {});
  Object.getPrototypeOf(probe).unref = function () { return this; };

  const router = createRouter({ logger: { error: ({ err }) => console.error(err.message) } })
    .post('/body/{name}', (ctx) => (console.log('reading'), ctx.body()))
    .get('/late', (ctx) => { ctx.res.write('half'); throw new Error('secret'); })
    .get('/events', (ctx) => ctx.sse((signal) => once(signal, 'abort').then(() => [])))
    .websocket('/live', () => {});
  const server = createServer(router);
  router.attach(server).get('/stop', () => void server.close());
  server.listen(0, '127.0.0.1', () => console.log(String(server.address().port)));`;

const MULTIPART = 'multipart/form-data; boundary=b';
const PART = '--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\ndata';

test('bad requests leave no connection, timer or temporary file, and tell no secret', async () => {
  const temporary = scratch();
  const env = { TMPDIR: temporary.dir, TEMP: temporary.dir };
  const running = startNode(['--input-type=module', '-e', PROGRAM], { env });
  onTestFinished(() => void running.child.kill());
  const [port] = await once(running.child.stdout, 'data');
  const { get, send, raw, open } = clientOf(`http://127.0.0.1:${port.trim()}`);

  const head = `Host: a\r\nContent-Type: ${MULTIPART}\r\nContent-Length: 999`;
  const upload = raw(`POST /body/a HTTP/1.1\r\n${head}\r\n\r\n${PART}`);
  await expect.poll(() => running.stdout).toContain('reading');
  upload.destroy();

  const bomb = '<!DOCTYPE r [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><r>&b;</r>';
  for (const { status, text } of [
    await send('POST', '/body/%E9', '{}'),
    await send('POST', '/body/a', PART, { 'content-type': MULTIPART }),
    await send('POST', '/body/a', bomb, { 'content-type': 'text/xml' }),
  ]) {
    expect([status, text]).toEqual([400, expect.not.stringMatching(/aaaa|\.js|node:/)]);
  }

  const late = raw('GET /late HTTP/1.1\r\nHost: a\r\n\r\n');
  await once(late, 'close');
  expect(late.text).not.toMatch(/secret|\r\n0\r\n/);

  const events = raw('GET /events HTTP/1.1\r\nHost: a\r\n\r\n');
  await once(events, 'data');
  events.destroy();
  (await open('/live')).terminate();

  await get('/stop');
  expect(await running.exited).toMatchObject({ code: 0, stderr: 'secret\n' });
  expect(temporary.list()).toEqual([]);
});
