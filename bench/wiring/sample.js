// Prints the milliseconds that an app takes to register and create a graph of beans.
import { createApp, token } from 'gs-toolchain';
import assert from 'node:assert/strict';

const needsOf = (n) => (n < 3 ? [] : [n >> 1, Math.floor(n / 3)]);
const make = (a, b) => ({ a, b });

/** Returns a function that finds any of the beans. */
async function wire(size) {
  const app = createApp();
  const tokens = Array.from({ length: size }, (_, n) => token(`bean${n}`));
  for (let n = 0; n < size; n++) {
    const needs = needsOf(n).map((need) => tokens[need]);
    app.factory(tokens[n], make, needs);
  }
  const running = await app.start({ argv: [], env: {} });
  return (n) => running.get(tokens[n]);
}

// This loads whatever is loaded lazily, so that no import is timed.
await wire(1);

const size = Number(process.argv[2]);
const start = performance.now();
const beanAt = await wire(size);
const elapsed = performance.now() - start;

for (let n = 3; n < size; n++) {
  const [a, b] = needsOf(n).map(beanAt);
  assert.ok(beanAt(n).a === a && beanAt(n).b === b);
}
console.log(elapsed);
