import path from 'node:path';
import { compare, ratio, runNode } from '../support/measure.js';
import { generateApi } from '../support/workspace.js';

const sample = (name) => () => Number(runNode([path.join(import.meta.dirname, 'sample.js'), name]));

export default async function benchmark() {
  generateApi();
  const rates = await compare('Check one parsed seven-field object', 'millions a second', {
    gs: sample('gs'),
    zod: sample('zod'),
    ajv: sample('ajv'),
  });
  ratio('times zod', rates.gs / rates.zod, { atLeast: 5 });
  ratio('times Ajv, which copies nothing', rates.gs / rates.ajv, { atLeast: 1 });
}
