// Starts a server in a process of its own, sends to it, and reads how much memory it has taken.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { request } from 'node:http';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { text as readText } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { generate } from '../../support/generated.js';
import { goModule, runGo } from '../../support/go.js';
import { root } from '../../support/scratch.js';

const FIXTURE = path.join(root, 'test/fixtures/worst-cases');
const IDL = path.join(FIXTURE, 'idl');

/** The command lines of the Node router and the fetch handler. */
export async function buildTypeScript() {
  const { folder } = await generate(IDL);
  const script = ['--max-old-space-size=512', path.join(FIXTURE, 'server.mjs')];
  const command = (host) => [process.execPath, ...script, host, folder.path('dist/index.mjs')];
  return { node: command('node'), fetch: command('fetch') };
}

export async function buildGo() {
  const module = goModule(FIXTURE);
  await module.generate('orders', [IDL], ['--server']);
  const program = module.path('serve.exe');
  const built = await runGo(module.dir, ['build', '-o', program, '.']);
  if (built.failed) throw new Error(built.all);
  return { go: [program] };
}

/** The server runs until the test ends. */
export async function start([program, ...args]) {
  const child = spawn(program, args);
  onTestFinished(() => void child.kill('SIGKILL'));
  const log = readText(child.stderr);
  const died = once(child, 'exit').then(async () => {
    throw new Error(`The server died: ${(await log).slice(0, 2000)}`);
  });
  const [port] = await Promise.race([once(createInterface(child.stdout), 'line'), died]);

  /** The most memory that it has held so far, in bytes. Only Linux tells. */
  function peakMemory() {
    const status = fs.readFileSync(`/proc/${child.pid}/status`, 'utf8');
    return Number(/VmHWM:\s*(\d+) kB/.exec(status)[1]) * 1024;
  }

  /** A connection may break just before the exit is seen, and the server's last words say more. */
  async function explain(error) {
    await Promise.race([died, setTimeout(1000)]);
    throw error;
  }
  return { peakMemory, send: (route, sent) => send(port, route, sent).catch(explain) };
}

async function send(port, route, { body, headers, isByTheByte }) {
  const outgoing = request({ host: '127.0.0.1', port, method: 'POST', path: route, headers });
  const answered = once(outgoing, 'response');
  // A server that has refused the body may close the connection while it is still being sent.
  outgoing.on('error', () => {});
  if (isByTheByte) await writeByTheByte(outgoing, body);
  else outgoing.end(body);
  const [response] = await answered;
  const text = await readText(response);
  outgoing.destroy();
  return { status: response.statusCode, text };
}

/** Frames the chunks itself, since a write for each would take minutes. */
async function writeByTheByte(outgoing, body) {
  const frame = '1\r\n?\r\n';
  const frames = Buffer.alloc(body.length * frame.length, frame);
  for (let i = 0; i < body.length; i++) frames[i * frame.length + 3] = body[i];
  outgoing.flushHeaders();
  const [socket] = await once(outgoing, 'socket');
  if (socket.connecting) await once(socket, 'connect');
  socket.write(frames);
  outgoing.end();
}
