import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { onTestFinished } from 'vitest';
import { freeHosts } from './free-port.js';
import { until } from './remote.js';
import { scratch } from './scratch.js';
import { findTool } from './tools.js';

export const etcdProgram = findTool('etcd');

const base64 = (text) => Buffer.from(text).toString('base64');

/** A condition for `write`: that `key` has been put just so many times. */
export const putTimes = (key, version) => [{ key: base64(key), target: 'VERSION', version }];

/** Starts a real cluster on loopback, until the test ends. `flags` may be a function of the host. */
export async function etcdCluster(size, flags = []) {
  const hosts = await freeHosts(2 * size);
  const peers = hosts.slice(size).map((host, index) => `m${index}=http://${host}`);
  const members = hosts.slice(0, size).map((host, index) => {
    const [name, peer] = peers[index].split('=');
    return member(host, [
      ...['--name', name, '--initial-cluster', peers.join()],
      ...['--listen-peer-urls', peer, '--initial-advertise-peer-urls', peer],
      ...['--listen-client-urls', `http://${host}`, '--advertise-client-urls', `http://${host}`],
      ...['--heartbeat-interval', '50', '--election-timeout', size === 1 ? '250' : '1000'],
      ...(typeof flags === 'function' ? flags(host) : flags),
    ]);
  });
  await Promise.all(members.map((each) => each.start()));
  return members;
}

export async function startEtcd(flags = []) {
  return (await etcdCluster(1, flags))[0];
}

function member(host, args) {
  const folder = scratch();
  let child;
  const etcd = {
    host,
    data: folder.path('data'),
    token: undefined,
    async start() {
      child = spawn(etcdProgram, ['--data-dir', etcd.data, ...args], { stdio: 'ignore' });
      const health = () =>
        fetch(`http://${host}/health`).then((response) => response.text(), String);
      await until(health).toContain('"true"');
    },
    signal: (name) => child.kill(name),
    async kill() {
      if (child.kill('SIGKILL')) await once(child, 'exit');
    },
    async call(method, body = {}) {
      const headers = etcd.token ? { authorization: etcd.token } : {};
      const request = { method: 'POST', headers, body: JSON.stringify(body) };
      const response = await fetch(`http://${host}/v3/${method}`, request);
      if (!response.ok) throw new Error(await response.text());
      return response.json();
    },
    /** Sets the keys in one transaction, deletes those that are `null`, and gives the revision. */
    async write(values, compare = []) {
      const success = Object.entries(values).map(([key, text]) =>
        text === null
          ? { request_delete_range: { key: base64(key) } }
          : { request_put: { key: base64(key), value: base64(text) } },
      );
      return (await etcd.call('kv/txn', { compare, success })).header.revision;
    },
  };
  onTestFinished(etcd.kill);
  return etcd;
}

/** Passes connections on to `host`. `onRequest` may hold up what a client sends, or drop it. */
export async function tcpProxy(host) {
  const sockets = new Set();
  const server = net.createServer((client) => {
    const upstream = net.connect(Number(proxy.target.split(':')[1]), '127.0.0.1');
    for (const [socket, other] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => other.end());
    }
    upstream.pipe(client);
    let sent = Promise.resolve();
    client.on('data', (chunk) => {
      sent = sent.then(async () => {
        if ((await proxy.onRequest?.(String(chunk))) === 'drop') client.destroy();
        else upstream.write(chunk);
      });
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = {
    host: `127.0.0.1:${server.address().port}`,
    target: host,
    onRequest: undefined,
    /** The open connections stay open, and no answer comes through them any more. */
    silence() {
      for (const socket of sockets) socket.unpipe();
    },
    cut() {
      for (const socket of sockets) socket.destroy();
    },
  };
  onTestFinished(() => {
    server.close();
    proxy.cut();
  });
  return proxy;
}
