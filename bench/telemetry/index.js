import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import path from 'node:path';
import { measureLoad, warmUp } from '../support/load.js';
import { compare, ratio } from '../support/measure.js';
import { newUser } from '../support/user.js';
import { generateApi } from '../support/workspace.js';

const WRK_FLAGS = ['-c32'];
const SECONDS = 3;

const SET_UPS = {
  'no telemetry': {},
  'requestId, no context': { middleware: { context: false } },
  requestId: { middleware: {} },
  'metrics only': { signals: ['metrics'], env: { OTEL_TRACES_EXPORTER: 'none' } },
  'metrics, 10% of traces': {
    signals: ['metrics', 'traces'],
    env: { OTEL_TRACES_SAMPLER: 'parentbased_traceidratio', OTEL_TRACES_SAMPLER_ARG: '0.1' },
  },
  'metrics, all traces': { signals: ['metrics', 'traces'] },
};

/** Takes OTLP on loopback, and notes only which signals arrive. */
async function startCollector() {
  const signals = new Set();
  const server = createServer((req, res) => {
    signals.add(path.basename(req.url));
    req.on('end', () => res.end()).resume();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, signals, url: `http://127.0.0.1:${server.address().port}` };
}

async function cpuPerRequest(service) {
  const [port] = await once(service, 'message');
  const url = `http://127.0.0.1:${port}/users/7?age=40`;
  assert.deepEqual(await (await fetch(url)).json(), { id: 7, ...newUser, age: 40 });
  await warmUp(url, WRK_FLAGS);
  return (await measureLoad(service, url, WRK_FLAGS, SECONDS)).cpu;
}

async function measure({ middleware, signals = [], env }) {
  const collector = await startCollector();
  const options = JSON.stringify({ middleware, usesTelemetry: signals.length > 0 });
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('OTEL_'));
  const service = fork(path.join(import.meta.dirname, 'service.js'), [options], {
    env: { ...Object.fromEntries(inherited), OTEL_EXPORTER_OTLP_ENDPOINT: collector.url, ...env },
  });
  try {
    const microseconds = await cpuPerRequest(service);
    service.disconnect();
    await once(service, 'exit');
    assert.deepEqual([...collector.signals].sort(), signals);
    return microseconds;
  } finally {
    service.kill();
    collector.server.close();
  }
}

export default async function benchmark() {
  generateApi();
  const contenders = Object.fromEntries(
    Object.entries(SET_UPS).map(([name, setUp]) => [name, () => measure(setUp)]),
  );
  const costs = await compare('The cost of telemetry', 'µs of CPU for each GET', contenders);
  ratio('the request context, times the CPU', costs.requestId / costs['requestId, no context']);
  ratio('all telemetry, times the CPU', costs['metrics, all traces'] / costs['no telemetry']);
}
