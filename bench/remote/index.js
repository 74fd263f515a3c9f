// How long three services take to see a change in etcd. Needs `etcd` on the PATH.
import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ratio } from '../support/measure.js';

const SERVICES = 3;
const KEYS = 100;
const ROUNDS = 50;
const GAP_MILLISECONDS = 200;

const base64 = (text) => Buffer.from(text).toString('base64');

async function freeHost() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return `127.0.0.1:${port}`;
}

async function measure(folder, children) {
  const [host, peer] = [await freeHost(), `http://${await freeHost()}`];
  const flags = [
    ...['--listen-client-urls', `http://${host}`, '--advertise-client-urls', `http://${host}`],
    ...['--listen-peer-urls', peer, '--initial-advertise-peer-urls', peer],
    ...['--initial-cluster', `default=${peer}`],
  ];
  children.push(spawn('etcd', flags, { cwd: folder, stdio: 'ignore' }));
  while (!(await fetch(`http://${host}/health`).catch(() => undefined))?.ok) await sleep(50);
  const call = (method, key, value = '') =>
    fetch(`http://${host}/v3/kv/${method}`, {
      method: 'POST',
      body: JSON.stringify({ key: base64(`/shop/${key}`), value: base64(value) }),
    });
  for (let key = 0; key < KEYS; key++) await call('put', `key${key}`, 'some value');

  const args = [`-Dspring.app.config-remote.sources=etcd://${host}/shop`];
  const services = Array.from({ length: SERVICES }, () =>
    fork(path.join(import.meta.dirname, 'service.js'), args, {
      cwd: fs.mkdtempSync(path.join(folder, 'service-')),
    }),
  );
  children.push(...services);
  const allHeard = () => Promise.all(services.map((service) => once(service, 'message')));
  await allHeard();

  const times = { put: [], deleterange: [] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const method of Object.keys(times)) {
      await sleep(GAP_MILLISECONDS);
      const began = performance.now();
      await Promise.all([allHeard(), call(method, 'limit', '1')]);
      times[method].push(Math.round(performance.now() - began));
    }
  }
  return Object.values(times)
    .flat()
    .sort((a, b) => a - b);
}

export default async function benchmark() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gs-bench-'));
  const children = [];
  try {
    const times = await measure(folder, children);
    console.log(
      `\nA put or a delete in etcd reaches ${SERVICES} services (ms; ${times.length} changes)`,
    );
    ratio('median', times[times.length >> 1]);
    ratio('slowest', times.at(-1), { atMost: 1000 });
  } finally {
    await Promise.all(children.map((child) => child.kill('SIGKILL') && once(child, 'exit')));
    fs.rmSync(folder, { recursive: true });
  }
}
