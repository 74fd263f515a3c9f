// Counts how often a start reads the bean definitions, so that the result is the same on any machine.
import { expect, test } from 'vitest';
import * as gs from '../../../../src/lib/runtime/app/index.js';
import { loadConfig } from '../../../../src/lib/runtime/conf/index.js';
import { Beans } from '../../../../src/lib/runtime/container/beans.js';
import { planBeans } from '../../../../src/lib/runtime/container/plan.js';
import { Registry } from '../../../../src/lib/runtime/container/registry.js';

const [Pool, Service] = ['Pool', 'Service'].map(gs.token);
const make = () => ({});
const range = (length) => Array.from({ length }, (_, n) => n);

/** A pool and a service for each tenant, as a group registers them. */
const tenants = (refine) => (app, size) => {
  app.factory(Pool, make).name('main').primary();
  for (const name of range(size).map((n) => `tenant${n}`)) {
    app.factory(Pool, make).name(name);
    refine(app, name).name(name);
  }
};

const GRAPHS = {
  'a token for each bean': (app, size) => {
    const tokens = range(size).map((n) => gs.token(`bean${n}`));
    for (const n of range(size)) {
      app.factory(tokens[n], make, n < 2 ? [] : [tokens[n - 1], tokens[n >> 1]]);
    }
  },
  'beans chosen by name': tenants((app, name) =>
    app.factory(Service, make, [gs.named(Pool, name)]),
  ),
  'a primary among many': tenants((app) => app.factory(Service, make, [Pool])),
  'conditions on named beans': tenants((app, name) =>
    app.factory(Service, make).when(gs.onBean(Pool, name)),
  ),
};

async function readsToStart(register, size) {
  const properties = await loadConfig({ argv: [], env: {} });
  const registry = new Registry();
  register(registry, size);

  let reads = 0;
  const counter = {
    get(definition, key) {
      reads++;
      return definition[key];
    },
  };
  const { definitions } = Registry.expand(registry, properties);
  const counted = definitions.map((definition) => new Proxy(definition, counter));
  await new Beans(planBeans(counted, properties), [], {}).create(new AbortController().signal);
  return reads;
}

test.each(Object.keys(GRAPHS))('the work of wiring grows in proportion: %s', async (name) => {
  const small = await readsToStart(GRAPHS[name], 100);
  const large = await readsToStart(GRAPHS[name], 1000);
  // Sorting by name adds a logarithm. A scan for each bean would give nearly 100 times the reads.
  expect(large / small).toBeLessThan(15);
});
