import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { appProject, started } from '../support/app-project.js';
import { startNode } from '../support/cli.js';
import { EFFORT, UNHURRIED } from '../support/effort.js';
import { generate } from '../support/generated.js';
import { scratch } from '../support/scratch.js';

const ROUNDS = 5 * EFFORT;
const VISITS_A_ROUND = 2000;
const CLIENTS = 16;
/** A leak of even 100 bytes a visit would exceed this. */
const ALLOWED_GROWTH = 600_000;

const IDL = `
  type Item { required string name (validate="len($) > 0"); optional int id (path="id") }
  rpc Add(Item) Item { method="POST"; path="/items" }
  rpc Find(Item) Item { method="GET"; path="/items/{id}" }
  rpc Follow() stream<Item> { method="GET"; path="/events" }`;

const serverOf = (generated) => `
  const { createRouter } = await import('gs-toolchain/web');
  const { server } = await import(${JSON.stringify(generated)});
  let streams = 0;
  const router = createRouter().service(server.routes({
    add: (item) => item,
    find: async (item) => item,
    async *follow(_request, { signal }) {
      streams++;
      try {
        for (;;) yield await sleep(2, { name: 'tick' }, { signal });
      } finally {
        streams--;
      }
    },
  }));
  router.post('/upload', async (ctx) => String((await ctx.form()).get('a')));
  router.get('/state', () => {
    gc();
    const { heapUsed, external } = process.memoryUsage();
    return { streams, memory: heapUsed + external, resources: process.getActiveResourcesInfo().length };
  });
  app.object(gs.HttpHandler, router);`;

function visitsTo(url) {
  const { port } = new URL(url);
  const answers = (status, method, path, type, body) => async () => {
    const sent = request(url + path, { method, headers: type && { 'content-type': type } }).end(
      body,
    );
    const [response] = await once(sent, 'response');
    await once(response.resume(), 'end');
    expect([method, path, response.statusCode]).toEqual([method, path, status]);
  };
  const leaves =
    (text, { afterAnswer }) =>
    async () => {
      const socket = connect(port, '127.0.0.1').on('error', () => {});
      await new Promise((sent) => socket.write(text, sent));
      if (afterAnswer) expect(String(await once(socket, 'data'))).toMatch(/^HTTP\/1\.1 [24]/);
      socket.resetAndDestroy();
    };
  const json = 'application/json';
  const multipart = 'multipart/form-data; boundary=b';
  const cutOff = '--b\r\ncontent-disposition: form-data; name="a"; filename="f"\r\n\r\nhalf';
  const head = (path, type) =>
    `POST ${path} HTTP/1.1\r\nhost: a\r\ncontent-type: ${type}\r\ncontent-length: 999\r\n\r\n`;
  return [
    answers(200, 'POST', '/items', json, '{"name":"a"}'),
    answers(200, 'GET', '/items/7?name=a'),
    answers(400, 'POST', '/items', json, '{"name":""}'),
    answers(400, 'POST', '/items', json, '{"name":'),
    answers(400, 'GET', '/items/%zz'),
    answers(400, 'POST', '/upload', multipart, cutOff),
    answers(404, 'GET', '/nowhere'),
    answers(405, 'DELETE', '/items'),
    answers(415, 'POST', '/items', 'image/png', 'x'),
    leaves('GET /events HTTP/1.1\r\nhost: a\r\n\r\n', { afterAnswer: true }),
    leaves('GET /events HTTP/1.1\r\nhost: a\r\n\r\n', { afterAnswer: false }),
    leaves(`${head('/items', json)}{"na`, { afterAnswer: false }),
    leaves(head('/upload', multipart) + cutOff, { afterAnswer: false }),
    leaves('not HTTP\r\n\r\n', { afterAnswer: true }),
  ];
}

test(
  'bad requests and abandoned streams give no 5xx, and leave memory flat',
  UNHURRIED,
  async () => {
    const { folder } = await generate(scratch({ 'soak.idl': IDL }).dir);
    const { dir } = appProject(serverOf(folder.path('dist/index.mjs')));
    const running = startNode(['--expose-gc', 'main.js'], { cwd: dir });
    const url = await started(running);
    const visits = visitsTo(url);
    const state = async () => (await fetch(`${url}/state`)).json();

    async function round() {
      let next = 0;
      const client = async () => {
        while (next < VISITS_A_ROUND) await visits[next++ % visits.length]();
      };
      await Promise.all(Array.from({ length: CLIENTS }, client));
      await expect.poll(async () => (await state()).streams).toBe(0);
      return state();
    }

    // The first rounds load libraries and compile code.
    for (let warming = 0; warming < 3; warming++) await round();
    const before = await round();
    let after;
    for (let count = 0; count < ROUNDS; count++) after = await round();

    expect(after.memory - before.memory).toBeLessThan(ALLOWED_GROWTH);
    expect(after.resources).toBeLessThanOrEqual(before.resources + CLIENTS);
    running.child.kill('SIGTERM');
    expect(await running.exited).toMatchObject({ code: 0, stderr: '' });
  },
);
