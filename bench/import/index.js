import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { compare, ratio, REPORT_USAGE, runNode, usageIn } from '../support/measure.js';
import { corpusFolder, filesBySize, gsBin, peerBin, writeWork } from '../support/workspace.js';

export default async function benchmark() {
  const folder = process.env.BENCH_OPENAPI_FOLDER ?? corpusFolder;
  const documents = filesBySize(folder, /\.(ya?ml|json)$/).slice(0, 3);
  if (documents.length === 0) console.log('\nimport needs documents: set BENCH_OPENAPI_FOLDER');
  for (const file of documents) {
    const input = `./openapi${path.extname(file)}`;
    const cwd = writeWork('import', { [input]: fs.readFileSync(file) });
    const cpu = { gs: [], 'hey-api': [] };

    /** Starts from no output, and checks that `client` has been written. */
    const generating = (contender, args, client) => () => {
      fs.rmSync(path.join(cwd, 'out'), { recursive: true, force: true });
      const start = performance.now();
      const output = runNode([...REPORT_USAGE, ...args], { cwd });
      const elapsed = performance.now() - start;
      assert.ok(fs.statSync(path.join(cwd, 'out', client)).size > 1000);
      cpu[contender].push(usageIn(output).cpuMilliseconds);
      return elapsed;
    };

    // Its launcher only starts this file in a second process, whose CPU time would be missed.
    const heyApi = [peerBin('@hey-api/openapi-ts', 'dist/run.mjs'), '-i', input, '-o', 'out'];
    const wall = await compare(`A client from ${path.relative(folder, file)}`, 'ms', {
      gs: generating('gs', [gsBin, 'http-gen', input, '--client', '-o', 'out'], 'client.ts'),
      'hey-api': generating('hey-api', heyApi, 'sdk.gen.ts'),
    });
    ratio('times as fast as hey-api', wall['hey-api'] / wall.gs, { atLeast: 1 });
    const used = await compare('The same runs', 'ms of CPU', {
      gs: () => cpu.gs.shift(),
      'hey-api': () => cpu['hey-api'].shift(),
    });
    ratio('times as fast as hey-api', used['hey-api'] / used.gs, { atLeast: 1 });
  }
}
