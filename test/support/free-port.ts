import { once } from 'node:events';
import { createServer } from 'node:net';

/** Different ports on loopback that were free a moment ago. */
async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

export async function freePort() {
  const [port] = await freePorts(1);
  return port;
}

export async function freeHosts(count) {
  return (await freePorts(count)).map((port) => `127.0.0.1:${port}`);
}
