import { profiler } from 'gs-toolchain/web';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { startNode } from '../../../../../support/cli.js';
import { clientOf, serve } from '../../../../../support/web.js';

const { get, send, raw, server, logged } = await serve((router) =>
  router.mount('/debug', profiler()),
);

test('it gives a CPU profile, only where it is mounted', async () => {
  const { json, headers } = await get('/debug/cpu?seconds=0.02');
  expect(json.nodes[0].callFrame.functionName).toBe('(root)');
  expect(headers['content-disposition']).toMatch(/\.cpuprofile"$/);
  for (const path of ['/cpu', '/debug/x/cpu']) expect((await get(path)).status).toBe(404);
  for (const seconds of ['x', '0', '301']) {
    expect((await get(`/debug/cpu?seconds=${seconds}`)).status).toBe(400);
  }
  expect((await send('HEAD', '/debug/heap')).status).toBe(405);
});

test('it takes one profile at a time, and stops when its client leaves', async () => {
  const socket = raw('GET /debug/cpu?seconds=300 HTTP/1.1\r\nHost: a\r\n\r\n');
  await once(server, 'request');
  expect((await get('/debug/heap')).status).toBe(409);
  socket.destroy();
  await expect.poll(async () => (await get('/debug/cpu?seconds=0.01')).status).toBe(200);
  expect(logged).toEqual([]);
});

// In a process of its own, whose heap is small.
test('it gives a heap snapshot', async () => {
  const program = `
    import { createRouter, profiler } from 'gs-toolchain/web';
    import { createServer } from 'node:http';
    const server = createServer(createRouter().use(profiler()));
    server.listen(0, '127.0.0.1', () => console.log(String(server.address().port)));`;
  const { child } = startNode(['--input-type=module', '-e', program]);
  try {
    const [port] = await once(child.stdout, 'data');
    const { json } = await clientOf(`http://127.0.0.1:${port.trim()}`).get('/heap');
    expect(json.snapshot.node_count).toBeGreaterThan(1000);
  } finally {
    child.kill();
  }
});
