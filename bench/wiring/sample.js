// Prints the milliseconds that one container takes to register and make a graph of singletons.
import assert from 'node:assert/strict';

const [name, count] = process.argv.slice(2);
const needsOf = (n) => (n < 3 ? [] : [n >> 1, Math.floor(n / 3)]);
const make = (a, b) => ({ a, b });

/** Each loads its library, and gives a function that wires `size` beans and finds any of them. */
const CONTAINERS = {
  async gs() {
    const { createApp, token } = await import('gs-toolchain');
    return async (size) => {
      const app = createApp();
      const tokens = Array.from({ length: size }, (_, n) => token(`bean${n}`));
      for (let n = 0; n < size; n++)
        app.factory(
          tokens[n],
          make,
          needsOf(n).map((need) => tokens[need]),
        );
      const running = await app.start({ argv: [], env: {} });
      return (n) => running.get(tokens[n]);
    };
  },

  async awilix() {
    const { asFunction, createContainer } = await import('awilix');
    return (size) => {
      const container = createContainer();
      for (let n = 0; n < size; n++) {
        const [a, b] = needsOf(n).map((need) => `bean${need}`);
        const factory = (beans) => make(a && beans[a], b && beans[b]);
        container.register(`bean${n}`, asFunction(factory).singleton());
      }
      for (let n = 0; n < size; n++) container.resolve(`bean${n}`);
      return (n) => container.resolve(`bean${n}`);
    };
  },

  async inversify() {
    const { Container } = await import('inversify');
    return (size) => {
      const container = new Container({ defaultScope: 'Singleton' });
      for (let n = 0; n < size; n++) {
        container.bind(`bean${n}`).toResolvedValue(
          make,
          needsOf(n).map((need) => `bean${need}`),
        );
      }
      for (let n = 0; n < size; n++) container.get(`bean${n}`);
      return (n) => container.get(`bean${n}`);
    };
  },
};

const wire = await CONTAINERS[name]();
// This loads whatever a library loads lazily, so that no import is timed.
await wire(1);

const size = Number(count);
const start = performance.now();
const beanAt = await wire(size);
const elapsed = performance.now() - start;

for (let n = 3; n < size; n++) {
  const [a, b] = needsOf(n).map(beanAt);
  assert.ok(beanAt(n).a === a && beanAt(n).b === b);
}
console.log(elapsed);
