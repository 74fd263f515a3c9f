// Puts a server under load with wrk.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';

/** The compiler needs about this long to optimize a server. */
const WARM_UP_SECONDS = 2;
const MICROSECONDS = { us: 1, ms: 1e3, s: 1e6 };

async function runWrk(url, flags, seconds) {
  const args = ['-t1', `-d${seconds}s`, '--timeout', '10s', '--latency', ...flags, url];
  const { stdout } = await promisify(execFile)('wrk', args);
  assert.doesNotMatch(stdout, /Non-2xx|Socket errors/);
  return stdout;
}

function percentileIn(report, share) {
  const [, amount, unit] = new RegExp(`^\\s+${share}%\\s+([\\d.]+)(\\w+)`, 'm').exec(report);
  return Math.round(Number(amount) * MICROSECONDS[unit]);
}

async function cpuTimeOf(server) {
  server.send('cpu');
  const [{ user, system }] = await once(server, 'message');
  return user + system;
}

export async function warmUp(url, flags) {
  await runWrk(url, flags, WARM_UP_SECONDS);
}

/**
 * Returns requests a second, and in microseconds the latencies and the CPU time for each request.
 * `server` is a child process that answers each message with its `cpuUsage()`.
 */
export async function measureLoad(server, url, flags, seconds) {
  const before = await cpuTimeOf(server);
  const report = await runWrk(url, flags, seconds);
  const cpuTime = (await cpuTimeOf(server)) - before;
  return {
    rate: Number(/Requests\/sec:\s*([\d.]+)/.exec(report)[1]),
    p50: percentileIn(report, 50),
    p99: percentileIn(report, 99),
    cpu: cpuTime / Number(/(\d+) requests in/.exec(report)[1]),
  };
}
