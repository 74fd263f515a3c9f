import path from 'node:path';
import { compare, ratio, runNode } from '../support/measure.js';

const sample = (count) => () =>
  Number(runNode([path.join(import.meta.dirname, 'sample.js'), String(count)]));

export default async function benchmark() {
  const { small, large } = await compare('Wire 10,000 beans, and 100,000', 'ms', {
    small: sample(10_000),
    large: sample(100_000),
  });
  ratio('time for ten times the beans', large / small, { atMost: 10 });
}
