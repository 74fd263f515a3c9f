import path from 'node:path';
import { compare, ratio, runNode } from '../support/measure.js';

const sample = (name, count) => () =>
  Number(runNode([path.join(import.meta.dirname, 'sample.js'), name, String(count)]));

export default async function benchmark() {
  const times = await compare('Wire 10,000 beans', 'ms', {
    gs: sample('gs', 10_000),
    awilix: sample('awilix', 10_000),
    inversify: sample('inversify', 10_000),
    'gs, 100,000 beans': sample('gs', 100_000),
  });
  ratio('times as fast as awilix', times.awilix / times.gs, { atLeast: 2 });
  ratio('time for ten times the beans', times['gs, 100,000 beans'] / times.gs, { atMost: 10 });
}
