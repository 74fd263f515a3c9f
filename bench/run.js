// Runs the benchmarks: all of them, or those that are named, as in `npm run bench -- http wiring`.
import fs from 'node:fs';
import os from 'node:os';
import { installPeers, workFolder } from './support/workspace.js';

const SUITES = [
  'loop',
  'generate',
  'import',
  'http',
  'validate',
  'wiring',
  'startup',
  'remote',
  'telemetry',
  'editor',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
const unknown = chosen.find((name) => !SUITES.includes(name));
if (unknown) {
  console.error(`There is no benchmark '${unknown}'. Choose from: ${SUITES.join(', ')}`);
  process.exit(2);
}

// It adds a constant to every start of Node, which would flatter each ratio of start times.
delete process.env.NODE_EXTRA_CA_CERTS;

installPeers();
fs.rmSync(workFolder, { recursive: true, force: true });
console.log(`Node ${process.version}, ${os.cpus().length} cores of ${os.cpus()[0]?.model}`);
for (const name of chosen) await (await import(`./${name}/index.js`)).default();
