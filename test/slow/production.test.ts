// One scaffolded service, bundled once, among the real things that surround it in production.
import fs from 'node:fs';
import { Agent, get } from 'node:http';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { started } from '../support/app-project.js';
import { gs, startGs, startNode } from '../support/cli.js';
import { startCollector } from '../support/collector.js';
import { freeHosts } from '../support/free-port.js';
import { jsonLines } from '../support/running-app.js';
import { root, scratch } from '../support/scratch.js';
import * as servers from '../support/servers.js';

const { postgresProgram, prometheusProgram, haproxyProgram } = servers;
const NO_TELEMETRY = { OTEL_SDK_DISABLED: 'true' };

/** A second service, which calls the first through its generated client. */
const GATEWAY = `import { createApp, HttpHandler } from 'gs-toolchain';
import { telemetry } from 'gs-toolchain/otel';
import { createRouter } from 'gs-toolchain/web';
import { createClient } from './gen/client.js';

const { notes } = createClient({ baseUrl: process.env.NOTES_URL ?? '' });
const router = createRouter().get('/titles/{id}', async (ctx) => {
  return (await notes.get({ id: Number(ctx.params.id) })).title;
});
const app = createApp().use(telemetry({ serviceName: 'gateway' }));
app.object(HttpHandler, router);
await app.run();
`;

let project, bundles, postgres;

async function succeeds(line) {
  const result = await gs(line.split(' '), { cwd: project.dir });
  if (result.code !== 0 || result.stderr.includes('warning')) throw new Error(result.stderr);
}

beforeAll(async () => {
  project = scratch();
  await succeeds('init --name notes --db postgres --telemetry --no-install --no-git');
  const { dependencies } = JSON.parse(project.read('package.json'));
  project.link(...Object.keys(dependencies), 'typescript', 'vitest', '@types/node', '@types/pg');

  // The bundles run where no package can be found.
  bundles = scratch({ 'package.json': '{ "type": "module" }' });
  fs.cpSync(project.path('conf'), bundles.path('conf'), { recursive: true });
  const main = project.read('src/main.ts');
  for (const [name, source] of Object.entries({ gateway: GATEWAY, notes: main })) {
    project.write('src/main.ts', source);
    await succeeds('build');
    bundles.write(`${name}.js`, project.read('dist/main.js'));
  }
  if (postgresProgram) postgres = await servers.startPostgres();
});

async function serve(running) {
  const url = await started(running);
  async function stop() {
    running.child.kill('SIGTERM');
    expect(await running.exited).toMatchObject({ code: 0, stderr: '' });
  }
  return { url, stop, running, lines: () => jsonLines(running.stdout) };
}

function runBundle(name, env) {
  const options = { cwd: bundles.dir, env: { GS_HTTP_SERVER_ADDR: '127.0.0.1:0', ...env } };
  return serve(startNode([`${name}.js`], options));
}

async function addNote({ url }) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(`${url}/notes`, { method: 'POST', headers, body: '{"title":"a"}' });
  return response.json();
}

describe.skipIf(!postgresProgram)('with PostgreSQL', () => {
  test('readiness follows the database down and up again', async () => {
    const env = { ...NO_TELEMETRY, GS_DB_URL: postgres.url, GS_DOCS_ENABLED: 'true' };
    const notes = await runBundle('notes', env);
    async function probe(target) {
      const response = await fetch(notes.url + target);
      return `${response.status} ${await response.text()}`;
    }
    expect(notes.lines()[0]).toMatchObject({ msg: 'started', docs: `${notes.url}/docs` });
    expect(await probe('/readyz')).toBe('200 ok\n');

    await postgres.stop();
    await expect.poll(() => probe('/readyz')).toBe('503 failing: postgres\n');
    expect(await probe('/healthz')).toBe('200 ok\n');
    await postgres.start();
    await expect.poll(() => probe('/readyz')).toBe('200 ok\n');
    expect(await addNote(notes)).toMatchObject({ title: 'a' });
    await notes.stop();

    const changes = notes.lines().filter(({ check }) => check === 'postgres');
    expect(changes.map(({ msg }) => msg)).toEqual([
      'a health check failed',
      'a health check passes again',
    ]);
    expect(notes.running.stdout).toContain('an idle database connection failed');
    expect(notes.running.stdout).not.toContain('secretKey');
  });

  test.each(['its bundle', 'gs run'])(
    'one trace spans a bundled gateway, the service under %s, and its query',
    async (how) => {
      const { spans, env } = await startCollector();
      const own = { ...env, GS_DB_URL: postgres.url, GS_HTTP_SERVER_ADDR: '127.0.0.1:0' };
      const notes = await (how === 'gs run'
        ? serve(startGs(['run'], { cwd: project.dir, env: own }))
        : runBundle('notes', own));
      const gateway = await runBundle('gateway', { ...env, NOTES_URL: notes.url });
      const { id } = await addNote(notes);
      await fetch(`${notes.url}/readyz`);
      expect(await (await fetch(`${gateway.url}/titles/${id}`)).text()).toBe('a');
      await Promise.all([gateway.stop(), notes.stop()]);

      const queries = spans.filter(({ attributes }) =>
        /^select (1|id)/.test(attributes['db.query.text']),
      );
      expect(queries).toHaveLength(1);
      const chain = [];
      for (
        let span = queries[0];
        span;
        span = spans.find((other) => other.spanId === span.parentSpanId)
      ) {
        chain.unshift(span);
      }
      expect(chain.map(({ resource, name }) => `${resource['service.name']}: ${name}`)).toEqual([
        'gateway: GET /titles/{id}',
        'gateway: GET',
        'notes: GET /notes/{id}',
        expect.stringMatching(/^notes: .*SELECT/i),
      ]);
      expect(chain[2].attributes['rpc.method']).toBe('Notes.Get');
      const logged = notes.lines().find(({ route }) => route === '/notes/{id}');
      expect(logged).toMatchObject({
        trace_id: chain[0].traceId,
        rpc: 'Notes.Get',
      });
    },
  );
});

test.skipIf(!prometheusProgram)('Prometheus scrapes it, and answers a query by route', async () => {
  const [target] = await freeHosts(1);
  const [host, port] = target.split(':');
  const notes = await runBundle('notes', {
    OTEL_TRACES_EXPORTER: 'none',
    OTEL_LOGS_EXPORTER: 'none',
    OTEL_METRICS_EXPORTER: 'prometheus',
    OTEL_EXPORTER_PROMETHEUS_HOST: host,
    OTEL_EXPORTER_PROMETHEUS_PORT: port,
  });
  await addNote(notes);
  for (const target of ['/notes/1', '/notes/2', '/notes/3', '/a', '/b']) {
    await fetch(notes.url + target);
  }

  const query = await servers.startPrometheus(target);
  async function countsByRoute() {
    const series = await query('sum by (http_route) (http_server_request_duration_count)');
    return Object.fromEntries(
      series.map(({ metric, value }) => [metric.http_route ?? '', value[1]]),
    );
  }
  await expect.poll(countsByRoute).toEqual({ '/notes': '1', '/notes/{id}': '3', '': '2' });

  const guide = fs.readFileSync(path.join(root, 'docs/guides/production.md'), 'utf8');
  const [errors, slowest] = guide.match(/^.*rate\(http_server.*$/gm);
  await expect.poll(() => query(slowest)).toHaveLength(3);
  expect(await query(errors)).toEqual([]);
  await notes.stop();
  expect(notes.lines().filter(({ name }) => name === 'telemetry')).toEqual([]);
});

test.skipIf(!haproxyProgram)('a rolling restart behind HAProxy loses no request', async () => {
  const hosts = await freeHosts(2);
  const launch = (host) =>
    runBundle('notes', { ...NO_TELEMETRY, GS_HTTP_SERVER_ADDR: host, GS_APP_SHUTDOWN_DELAY: '2s' });
  const instances = await Promise.all(hosts.map(launch));
  const proxy = await servers.startHaproxy(hosts);

  const agent = new Agent({ keepAlive: true });
  const send = () =>
    new Promise((resolve) => {
      const request = get(`${proxy.url}/notes`, { agent }, (response) => {
        response
          .on('close', () => resolve(response.complete ? response.statusCode : 'cut'))
          .resume();
      });
      request.on('error', ({ code }) => resolve(code));
    });
  const outcomes = new Set();
  let isBusy = true;
  const clients = Array.from({ length: 16 }, async () => {
    while (isBusy) outcomes.add(await send());
  });
  const hasServed = ({ running }) =>
    expect.poll(() => running.stdout.includes('"/notes"')).toBe(true);

  try {
    for (const [index, host] of hosts.entries()) {
      await hasServed(instances[index]);
      await instances[index].stop();
      instances[index] = await launch(host);
      await hasServed(instances[index]);
    }
  } finally {
    isBusy = false;
    await Promise.all(clients);
    agent.destroy();
  }
  expect([...outcomes]).toEqual([200]);
  await Promise.all(instances.map(({ stop }) => stop()));
});

test('gs check --types finds a missing handler and swapped arguments', async () => {
  const edit = (file, from, to) => project.write(file, project.read(file).replace(from, to));
  edit('src/notes/service.ts', 'async get(', 'async other(');
  edit('src/app.ts', /\[Notes, (value\(.*?\))\]/, '[$1, Notes]');
  const { code, stderr } = await gs(['check', '--types'], { cwd: project.dir });
  expect(code).toBe(1);
  expect(stderr).toMatch(/^src.app\.ts:\d+:\d+: error GS4114: TS\d+[^]*app\.provide\(NoteService/m);
  expect(stderr).toMatch(/^src.notes.service\.ts:\d+:\d+: error GS4114: .*\n.*'get' is missing/m);
});
