import fs from 'node:fs';
import path from 'node:path';
import { gs } from './cli.js';
import { scratch } from './scratch.js';

/** Runs `gs gen --check`, and tells whether it loaded a file or a function with `compiler` in its name. */
export async function checkGenerated(cwd: string, compiler: string) {
  const coverage = scratch().dir;
  const env = { NODE_V8_COVERAGE: coverage };
  const { code, stderr } = await gs(['gen', '--check'], { cwd, env });
  const [report = ''] = fs.readdirSync(coverage);
  const loaded = fs.readFileSync(path.join(coverage, report), 'utf8');
  return { code, stderr, loadsCompiler: loaded.includes(compiler) };
}
