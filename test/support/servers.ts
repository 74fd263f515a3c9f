// Real PostgreSQL, Prometheus and HAProxy, each on loopback and with its files in a scratch folder.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { globSync } from 'tinyglobby';
import { afterAll } from 'vitest';
import { freeHosts } from './free-port.js';
import { scratch } from './scratch.js';
import { findTool } from './tools.js';

/** Debian keeps these off the PATH. */
const [debianPostgres] = globSync('/usr/lib/postgresql/*/bin/postgres', { absolute: true });
export const postgresProgram = debianPostgres ?? findTool('postgres');
export const prometheusProgram = findTool('prometheus');
export const haproxyProgram = findTool('haproxy');

/** PostgreSQL refuses to run as root. */
const NOBODY = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

const children = new Set();

afterAll(() => Promise.all([...children].map(stop)));

/** Resolves once the program has printed `readyText`. */
async function launch(program, args, readyText, options = {}) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  children.add(child);
  let output = '';
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => (output += text).includes(readyText) && resolve());
    }
    child.on('error', reject).on('exit', () => reject(new Error(output)));
  });
  return child;
}

async function stop(child) {
  children.delete(child);
  if (child.kill('SIGINT')) await once(child, 'exit');
}

export async function startPostgres() {
  const { dir } = scratch();
  if (NOBODY.uid) fs.chownSync(dir, NOBODY.uid, NOBODY.gid);
  const [host] = await freeHosts(1);
  const options = { ...NOBODY, cwd: dir, env: { LC_ALL: 'C' } };
  const initdb = postgresProgram.replace(/postgres$/, 'initdb');
  execFileSync(initdb, ['-D', 'data', '-U', 'test', '-A', 'trust', '--no-sync'], options);
  const args = ['-D', 'data', '-h', '127.0.0.1', '-p', host.split(':')[1], '-k', '', '-F'];
  let child;
  const postgres = {
    url: `postgres://test@${host}/postgres`,
    async start() {
      child = await launch(postgresProgram, args, 'ready to accept connections', options);
    },
    stop: () => stop(child),
  };
  await postgres.start();
  return postgres;
}

/** Scrapes `target`. The result runs a PromQL query. */
export async function startPrometheus(target) {
  const [host] = await freeHosts(1);
  const job = {
    job_name: 'app',
    scrape_interval: '500ms',
    static_configs: [{ targets: [target] }],
  };
  const { dir } = scratch({ 'prometheus.yml': JSON.stringify({ scrape_configs: [job] }) });
  const flags = ['--config.file=prometheus.yml', '--storage.tsdb.path=data'];
  const args = [...flags, `--web.listen-address=${host}`];
  await launch(prometheusProgram, args, 'Server is ready', { cwd: dir });
  return async (query) => {
    const response = await fetch(`http://${host}/api/v1/query?${new URLSearchParams({ query })}`);
    return (await response.json()).data.result;
  };
}

/** Balances over `backends` by their readiness, and never retries a request. */
export async function startHaproxy(backends) {
  const [host] = await freeHosts(1);
  const servers = backends.map(
    (at, index) => `server s${index} ${at} check inter 100 fall 1 rise 1`,
  );
  const config = `global
      maxconn 500
      nbthread 1
    defaults
      mode http
      retries 0
      retry-on none
      no option redispatch
      timeout connect 10s
      timeout check 10s
      timeout client 30s
      timeout server 30s
    listen app
      bind ${host}
      balance roundrobin
      option httpchk GET /readyz
      ${servers.join('\n')}\n`;
  const { dir } = scratch({ 'haproxy.cfg': config });
  await launch(haproxyProgram, ['-W', '-db', '-f', 'haproxy.cfg'], 'Loading success', { cwd: dir });
  return { url: `http://${host}` };
}
