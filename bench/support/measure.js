import { execFileSync } from 'node:child_process';
import path from 'node:path';

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Runs the contenders in turn, round after round, so that a busy moment hits them alike. */
export async function compare(title, unit, contenders, rounds = ROUNDS) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, measure] of Object.entries(contenders)) samples[name].push(await measure());
  }
  return summarize(title, unit, samples);
}

/** Prints each contender's samples, and returns their medians. */
export function summarize(title, unit, samples) {
  const count = Object.values(samples)[0].length;
  console.log(`\n${title} (${unit}; median of ${count}, and the range)`);
  for (const [name, values] of Object.entries(samples)) {
    const range = `${show(Math.min(...values))} to ${show(Math.max(...values))}`;
    console.log(`  ${name.padEnd(28)}${show(median(values)).padStart(9)}   ${range}`);
  }
  return Object.fromEntries(Object.entries(samples).map(([name, all]) => [name, median(all)]));
}

function show(value) {
  return value.toLocaleString('en', { maximumSignificantDigits: 3 });
}

/** Prints a ratio, and whether it is within its target if it has one. */
export function ratio(label, value, { atLeast, atMost } = {}) {
  const target = atLeast === undefined ? `at most ${atMost}` : `at least ${atLeast}`;
  const isMet = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const verdict =
    (atLeast ?? atMost) === undefined ? '' : ` (${target}: ${isMet ? 'met' : 'MISSED'})`;
  console.log(`  => ${label}: ${value.toFixed(2)}${verdict}`);
}

export function runNode(args, options = {}) {
  return execFileSync(process.execPath, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    stdio: 'pipe',
    ...options,
  });
}

/** With these flags, Node reports its CPU time and peak memory. `usageIn` finds them in its output. */
export const REPORT_USAGE = ['--require', path.join(import.meta.dirname, 'report-usage.cjs')];

export function usageIn(output) {
  return JSON.parse(/^usage (.*)$/m.exec(output)[1]);
}

/** The milliseconds that a whole process takes. `check` gets its output. */
export function timeNode(args, options, check) {
  const start = performance.now();
  const output = runNode(args, options);
  const elapsed = performance.now() - start;
  check(output);
  return elapsed;
}
