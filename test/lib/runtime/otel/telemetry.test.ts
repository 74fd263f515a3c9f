import { trace } from '@opentelemetry/api';
import * as gs from 'gs-toolchain';
import { telemetry } from 'gs-toolchain/otel';
import { startTest } from 'gs-toolchain/testing';
import { accessLog, createRouter, currentRequest, HttpError } from 'gs-toolchain/web';
import { once } from 'node:events';
import { afterEach, expect, test } from 'vitest';
import { appProject } from '../../../support/app-project.js';
import { runNode } from '../../../support/cli.js';
import { startCollector } from '../../../support/collector.js';
import { startApp } from '../../../support/running-app.js';

const TRACE_ID = '0af7651916cd43dd8448eb211c80319c';
const [SERVER, CLIENT] = [2, 3];
const ERROR = 2;

afterEach(() => {
  for (const name of Object.keys(process.env)) {
    if (name.startsWith('OTEL_')) delete process.env[name];
  }
});

function createHandler(logger) {
  return createRouter({ logger })
    .use(accessLog({ logger }))
    .get('/books/{id}', () => currentRequest().id)
    .websocket('/socket', () => {})
    .get('/missing', () => Promise.reject(new HttpError(404)))
    .get('/busy', () => Promise.reject(new HttpError(503)))
    .get('/broken', () => JSON.parse('{'))
    .get('/hang', (ctx) => (logger.info('hanging'), once(ctx.signal, 'abort')))
    .get('/relay', async (ctx) =>
      (await fetch(`http://${ctx.header('host')}/books/1?key=s3`)).text(),
    );
}

async function observed(define = () => {}, env = {}, properties = {}) {
  const collector = await startCollector();
  function register(app) {
    app.use(telemetry({ serviceName: 'shop' }));
    app.factory(gs.HttpHandler, createHandler, [gs.logger()]);
    define(app);
  }
  const options = { env: { ...collector.env, ...env } };
  return { ...collector, ...(await startApp(register, properties, options)) };
}

test('spans and the histogram follow the conventions, and are flushed at the stop', async () => {
  const { get, send, raw, running, spans, points, lines } = await observed();
  const traceparent = `00-${TRACE_ID}-b7ad6b7169203331-01`;
  const { text: id } = await get('/books/7?token=s3cret&s3cret', {
    traceparent,
    'user-agent': 'me',
  });
  for (const path of ['/books/8', '/missing', '/busy', '/broken', '/no/such/1', '/readyz']) {
    await get(path, { traceparent: 'nonsense' });
  }
  await send('PURGE', '/books/7');
  const leaving = raw('GET /hang HTTP/1.1\r\nHost: a\r\n\r\n');
  await expect.poll(() => lines().at(-1).msg).toBe('hanging');
  leaving.destroy();
  expect(spans).toEqual([]);
  await running.stop();

  const outcomes = spans.map(({ name, attributes, status }) => [
    name,
    attributes['http.response.status_code'],
    attributes['error.type'],
    status.code === ERROR,
  ]);
  expect(outcomes).toEqual([
    ['GET /books/{id}', 200, undefined, false],
    ['GET /books/{id}', 200, undefined, false],
    ['GET /missing', 404, undefined, false],
    ['GET /busy', 503, '503', true],
    ['GET /broken', 500, 'SyntaxError', true],
    ['GET', 404, undefined, false],
    ['HTTP', 405, undefined, false],
    ['GET /hang', undefined, undefined, false],
  ]);
  expect(spans[0]).toMatchObject({
    kind: SERVER,
    traceId: TRACE_ID,
    parentSpanId: 'b7ad6b7169203331',
    resource: { 'service.name': 'shop' },
    attributes: {
      'http.request.method': 'GET',
      'http.route': '/books/{id}',
      'url.path': '/books/7',
      'url.query': 'token=REDACTED&REDACTED',
      'url.scheme': 'http',
      'server.address': '127.0.0.1',
      'client.address': '127.0.0.1',
      'user_agent.original': 'me',
    },
  });
  expect(spans[0].resource).not.toHaveProperty(['process.command_args']);
  expect(spans[4].events).toMatchObject([{ name: 'exception' }]);
  expect(spans[6].attributes).toMatchObject({
    'http.request.method': '_OTHER',
    'http.request.method_original': 'PURGE',
  });
  expect(lines()[0]).toMatchObject({ requestId: id, trace_id: TRACE_ID, span_id: spans[0].spanId });
  expect(lines().at(-1)).toMatchObject({ aborted: true, trace_id: spans[7].traceId });

  expect(points[0]).toMatchObject({ name: 'http.server.request.duration', unit: 's', count: 2 });
  expect(points[0].explicitBounds).toHaveLength(14);
  expect(points[0].attributes).toEqual({
    'http.request.method': 'GET',
    'http.response.status_code': 200,
    'http.route': '/books/{id}',
    'network.protocol.version': '1.1',
    'url.scheme': 'http',
  });
  expect(JSON.stringify(points)).not.toMatch(/no.such|books.[78]|PURGE/);
});

test('fetch carries the trace on, and beans are traced from first to last, but not their checks', async () => {
  const work = (name) => () => trace.getTracer('test').startSpan(name).end();
  const { get, running, spans } = await observed(
    (app) =>
      app
        .object(gs.HealthCheck, { check: work('check') })
        .name('A bean that sorts first')
        .init(work('init'))
        .destroy(work('destroy')),
    { OTEL_SERVICE_NAME: 'renamed' },
  );
  await get('/readyz');
  await get('/relay');
  await running.stop();

  const [inner, client, outer] = ['GET /books/{id}', 'GET', 'GET /relay'].map((name) =>
    spans.find((span) => span.name === name),
  );
  expect(inner).toMatchObject({ traceId: outer.traceId, parentSpanId: client.spanId });
  expect(client).toMatchObject({ kind: CLIENT, parentSpanId: outer.spanId });
  expect(JSON.stringify(spans)).not.toContain('key=s3');
  expect(spans.map(({ name }) => name).filter((name) => !name.startsWith('GET'))).toEqual([
    'init',
    'destroy',
  ]);
  expect(outer.resource['service.name']).toBe('renamed');
});

test("a WebSocket's span ends with its handshake", async () => {
  const { open, running, spans } = await observed();
  await open('/socket');
  await running.stop();
  expect(spans).toMatchObject([
    { name: 'GET /socket', attributes: { 'http.response.status_code': 101 } },
  ]);
});

test('the trace and the id outlast middleware that goes on from a callback', async () => {
  const { env, spans } = await startCollector();
  let release;
  const wait = (_req, _res, next) => (release = next);
  const createHandler = (logger) =>
    createRouter()
      .use(accessLog({ logger }))
      .get('/late', { use: [wait] }, () => logger.info('handling'))
      .get('/quiet', () => 'nothing logged');
  const { get, running, lines } = await startApp(
    (app) => app.use(telemetry()).factory(gs.HttpHandler, createHandler, [gs.logger()]),
    {},
    { env },
  );
  const late = get('/late');
  await expect.poll(() => release).toBeDefined();
  release();
  await late;
  await get('/quiet');
  await running.stop();
  const [handling, ...accesses] = lines().filter(({ name }) => name === 'app');
  expect(handling).toMatchObject({ span_id: spans[0].spanId, requestId: accesses[0].requestId });
  expect(accesses.map(({ requestId }) => typeof requestId)).toEqual(['string', 'string']);
});

test('a plain listener is traced too, and its failure is logged in the trace', async () => {
  const { env, spans } = await startCollector();
  const fail = () => Promise.reject(new RangeError('no'));
  const { get, running, lines } = await startApp(
    (app) => app.use(telemetry()).object(gs.HttpHandler, fail),
    {},
    { env },
  );
  await get('/any/1');
  await running.stop();
  expect(spans).toMatchObject([{ name: 'GET', attributes: { 'error.type': 'RangeError' } }]);
  expect(lines().at(-1)).toMatchObject({ msg: 'GET /any/1 failed', trace_id: spans[0].traceId });
});

test('apps in one process share the SDK until the last one stops', async () => {
  const { app, running, get, env, spans } = await observed();
  const second = await app.start({ argv: [], env, properties: { 'logger.app.file': null } });
  await second.stop();
  await get('/relay');
  await running.stop();
  expect(spans).toHaveLength(3);
});

test('a collector that is down is logged, and fails neither requests nor the stop', async () => {
  const { get, running, lines } = await observed(undefined, {
    OTEL_EXPORTER_OTLP_ENDPOINT: 'http://127.0.0.1:1',
    OTEL_EXPORTER_OTLP_TIMEOUT: '100',
  });
  expect((await get('/books/1')).status).toBe(200);
  await running.stop();
  const warnings = lines().filter(({ name }) => name === 'telemetry');
  expect(warnings.map(({ msg }) => msg).join()).toMatch(/not sent: .*ECONNREFUSED/);
});

test('nothing is exported under startTest, or when it is turned off', async () => {
  const { app, running, get, env, spans, lines } = await observed(
    undefined,
    {},
    { 'telemetry.enabled': false },
  );
  await get('/missing');
  await running.stop();
  expect(lines()[0].msg).toMatch(/no effect, because telemetry.enabled is false/);

  const run = await startTest(app, {
    env,
    properties: { 'logger.app.file': null, 'logger.app.level': 'silent' },
  });
  expect(await (await run.fetch('/books/1')).text()).toMatch(/^[\da-f-]{36}$/);
  await run.stop();
  expect(spans).toEqual([]);
});

test.each([
  ['without telemetry()', '', {}],
  ['with OTEL_SDK_DISABLED', 'app.use(telemetry());', { OTEL_SDK_DISABLED: 'true' }],
])('an app %s loads none of OpenTelemetry', async (_, use, env) => {
  const project = appProject(`import { createRequire } from 'node:module';
    import { telemetry } from 'gs-toolchain/otel';
    ${use}
    const loaded = () => Object.keys(createRequire(import.meta.url).cache);
    bean('Report', { run: () => say(loaded().join()) }).asRunner();`);
  const { stdout } = await runNode(['main.js'], { cwd: project.dir, env });
  expect(stdout).toContain('pino');
  expect(stdout).not.toMatch(/opentelemetry|semver/);
});

test('a misspelt option is refused', () => {
  expect(() => telemetry({ instrumentation: [] })).toThrow("no option 'instrumentation'");
});
