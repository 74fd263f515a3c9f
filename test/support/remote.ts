import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { expect, onTestFinished } from 'vitest';
import { createApp, token } from '../../src/lib/runtime/app/index.js';
import { dynamic, t, value } from '../../src/lib/runtime/conf/index.js';
import { scratch } from './scratch.js';
import { findTool } from './tools.js';

/** Serves `centre.text` with an ETag until the test ends, unless `centre.respond` takes over. */
export async function httpCentre(text, { type = 'text/plain', tls = undefined } = {}) {
  function serve(req, res) {
    centre.requests.push({ url: req.url, headers: req.headers, at: performance.now(), res });
    if (centre.respond) return centre.respond(res, req);
    const etag = `"${createHash('sha1').update(centre.text).digest('hex')}"`;
    if (req.headers['if-none-match'] === etag) return res.writeHead(304).end();
    res.writeHead(200, { etag, 'content-type': type }).end(centre.text);
  }
  const server = tls ? https.createServer(tls, serve) : http.createServer(serve);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  const centre = {
    text,
    host,
    url: `${tls ? 'https' : 'http'}://${host}/app.yaml`,
    requests: [],
    respond: undefined,
    /** Waits for so many more requests. */
    async polled(times = 3) {
      const wanted = centre.requests.length + times;
      await until(() => centre.requests.length).toBeGreaterThanOrEqual(wanted);
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
  onTestFinished(centre.close);
  return centre;
}

export function until(read) {
  return expect.poll(read, { interval: 10 });
}

/** `conf/boot.json`, with `settings` under `spring.app.config-remote`. */
export function bootFile(sources, settings = {}) {
  const remote = { sources, interval: '20ms', ...settings };
  return { 'conf/boot.json': JSON.stringify({ 'spring.app.config-remote': remote }) };
}

export function logLines(text, message) {
  const lines = text.match(/^\{.*\}$/gm)?.map((line) => JSON.parse(line)) ?? [];
  return lines.filter(({ msg }) => msg.includes(message));
}

const Limits = t.struct({
  low: t.int().default(0),
  high: t
    .int()
    .default(0)
    .check((high) => high >= 0, 'must not be negative'),
  pin: t.int().secret().optional(),
});

let logs = 0;

/** Starts an app in this process, with a dynamic `limits` and a fixed `pool`, until the test ends. */
export async function service(folder, { env = {}, ...options } = {}) {
  const log = `${++logs}.log`;
  const app = createApp({ defaults: { 'logger.app.file': log }, ...options });
  const Bean = token('Bean');
  app.factory(Bean, (limits, pool) => ({ limits, pool }), [
    dynamic('limits', Limits),
    value('pool', t.int().default(1)),
  ]);
  const running = await app.start({ cwd: folder.dir, env, argv: [] });
  onTestFinished(() => running.stop());
  const { limits, pool } = running.get(Bean);
  const seen = [];
  limits.onChange((next) => seen.push(next));
  const logText = () => (fs.existsSync(folder.path(log)) ? folder.read(log) : '');
  return { running, limits, pool, seen, logText, logged: (part) => logLines(logText(), part) };
}

export function savedCopies(folder, dir = 'conf/remote') {
  const names = fs.existsSync(folder.path(dir)) ? folder.list(dir) : [];
  return names.filter((name) => name.startsWith('source-')).map((name) => `${dir}/${name}`);
}

export const openssl = findTool('openssl');

/** A folder with `ca.pem`, and `server` and `client` certificates that it has signed. */
export function certificates() {
  const folder = scratch();
  function issue(name, subject, ...more) {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes'];
    const files = ['-keyout', `${name}.key`, '-out', `${name}.pem`];
    const args = ['req', '-x509', ...key, ...files, '-subj', subject, ...more];
    execFileSync(openssl, args, { cwd: folder.dir, stdio: 'pipe' });
  }
  const signed = ['-CA', 'ca.pem', '-CAkey', 'ca.key', '-addext', 'basicConstraints=CA:FALSE'];
  issue('ca', '/CN=Test CA');
  issue('server', '/O=server', ...signed, '-addext', 'subjectAltName=IP:127.0.0.1');
  issue('client', '/O=client', ...signed);
  return folder;
}

/** For `appProject`: says each value of `limits`, and runs until it is stopped. */
export const SAYS_LIMITS = `
import { dynamic } from 'gs-toolchain/conf';
const Limits = t.struct({ low: t.int().default(0), high: t.int().default(0) });
app.factory(gs.token('job'), (limits) => {
  const tell = () => say(limits.value.low + '-' + limits.value.high);
  limits.onChange(tell);
  tell();
  return { run: (signal) => once(signal, 'abort') };
}, [dynamic('limits', Limits)]).asJob();`;
