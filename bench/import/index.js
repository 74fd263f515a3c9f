import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { compare, ratio, runNode } from '../support/measure.js';
import { benchFolder, gsBin, peerBin, writeWork } from '../support/workspace.js';

const CORPUS = path.join(benchFolder, '../../shared/corpus/openapi');
const REPORTER = path.join(import.meta.dirname, 'report-cpu.cjs');

/** The three largest in the folder that BENCH_OPENAPI_FOLDER names, at any depth. */
function largestDocuments() {
  const folder = process.env.BENCH_OPENAPI_FOLDER ?? CORPUS;
  return (fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : [])
    .filter((name) => /\.(ya?ml|json)$/.test(name))
    .map((name) => ({ name, file: path.resolve(folder, name) }))
    .sort((a, b) => fs.statSync(b.file).size - fs.statSync(a.file).size)
    .slice(0, 3);
}

export default async function benchmark() {
  const documents = largestDocuments();
  if (documents.length === 0) console.log('\nimport needs documents: set BENCH_OPENAPI_FOLDER');
  for (const { name, file } of documents) {
    const input = `./openapi${path.extname(file)}`;
    const cwd = writeWork('import', { [input]: fs.readFileSync(file) });
    const cpu = { gs: [], 'hey-api': [] };

    /** Starts from no output, and checks that `client` has been written. */
    const generating = (contender, args, client) => () => {
      fs.rmSync(path.join(cwd, 'out'), { recursive: true, force: true });
      const start = performance.now();
      const output = runNode(['--require', REPORTER, ...args], { cwd });
      const elapsed = performance.now() - start;
      assert.ok(fs.statSync(path.join(cwd, 'out', client)).size > 1000);
      cpu[contender].push(Number(/^cpu (\d+)$/m.exec(output)[1]));
      return elapsed;
    };

    // Its launcher only starts this file in a second process, whose CPU time would be missed.
    const heyApi = [peerBin('@hey-api/openapi-ts', 'dist/run.mjs'), '-i', input, '-o', 'out'];
    const wall = await compare(`A client from ${name}`, 'ms', {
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
