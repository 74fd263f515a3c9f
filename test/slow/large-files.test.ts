import path from 'node:path';
import { expect, test } from 'vitest';
import { runNode, startNode } from '../support/cli.js';
import { generate, idlFixture } from '../support/generated.js';

const GIBIBYTE = 2 ** 30;
/** Node itself takes about 60 MB, and chunks wait a while for the garbage collector. */
const FLAT = 300 * 2 ** 20;

const { folder } = await generate(idlFixture('exchange'));
folder.link('gs-toolchain', '@hono/node-server');
const SHARED = `
  import { crc32 } from 'node:zlib';
  import * as generated from './dist/index.mjs';
  async function* gibibyte() {
    for (let index = 0; index < 2 ** 14; index++) yield new Uint8Array(2 ** 16).fill(index);
  }
  async function factsOf(chunks) {
    let [size, sum] = [0, 0];
    for await (const chunk of chunks) [size, sum] = [size + chunk.length, crc32(chunk, sum)];
    return { size, sha256: String(sum) };
  }
  const peak = () => process.resourceUsage().maxRSS * 1024;`;

folder.write(
  'server.mjs',
  `${SHARED}
  import { getRequestListener } from '@hono/node-server';
  import { createRouter } from 'gs-toolchain/web';
  import { toFetchHandler } from 'gs-toolchain/web/fetch';
  import { createServer } from 'node:http';
  const routes = generated.server.filesRoutes({
    put: ({ content }) => factsOf(content.stream()),
    report: () => ({ content: gibibyte() }),
    say: () => String(peak()),
    get() {}, scan() {}, addAlbum() {},
  });
  const isRouter = process.argv[2] === 'the router';
  const listener = isRouter ? createRouter().service(routes) : getRequestListener(toFetchHandler(routes));
  const server = createServer(listener).listen(0, '127.0.0.1', () => console.log(server.address().port));`,
);

folder.write(
  'client.mjs',
  `${SHARED}
  const { files } = generated.client.createClient({ baseUrl: process.argv[2] });
  const { size, sha256 } = await files.put({ name: 'n', content: { content: gibibyte() } });
  const down = await factsOf((await files.report()).stream());
  const peaks = [peak(), Number(await files.say({ id: 1 }))];
  console.log(JSON.stringify({ up: { size, sha256 }, down, peaks }));`,
);

test.each(['the router', 'the fetch handler'])(
  '1 GiB goes up and comes down through %s with flat memory',
  async (host) => {
    const server = startNode([path.join(folder.dir, 'server.mjs'), host]);
    try {
      await expect.poll(() => server.stdout + server.stderr).toMatch(/^\d+\n$/);
      const client = await runNode([
        folder.path('client.mjs'),
        `http://127.0.0.1:${server.stdout.trim()}`,
      ]);
      expect(client.stderr).toBe('');
      const { up, down, peaks } = JSON.parse(client.stdout);
      expect([up.size, down]).toEqual([GIBIBYTE, up]);
      for (const peak of peaks) expect(peak).toBeLessThan(FLAT);
    } finally {
      server.child.kill();
    }
  },
);
