import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export const benchFolder = path.dirname(import.meta.dirname);
export const workFolder = path.join(benchFolder, '.work');
export const gsBin = path.join(benchFolder, '..', 'bin', 'gs.js');
export const corpusFolder = path.join(benchFolder, '../../shared/corpus/openapi');

/** The files at any depth whose names match, largest first. A missing folder has none. */
export function filesBySize(folder, pattern) {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : [];
  const files = names
    .filter((name) => pattern.test(name))
    .map((name) => path.resolve(folder, name));
  return files.sort((a, b) => fs.statSync(b).size - fs.statSync(a).size);
}

export function installPeers() {
  if (fs.existsSync(path.join(benchFolder, 'node_modules', '.package-lock.json'))) return;
  const npm = [process.env.npm_execpath, 'ci', '--ignore-scripts'];
  execFileSync(process.execPath, npm, { cwd: benchFolder, stdio: ['ignore', 2, 2] });
}

export function peerBin(name, file) {
  return path.join(benchFolder, 'node_modules', name, file);
}

/** A folder of scratch files. */
export function writeWork(name, files) {
  const folder = path.join(workFolder, name);
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), text);
  }
  return folder;
}

/** Generates `NAME.idl`, and compiles the result to `.work/NAME`. */
export function generateApi(name = 'api') {
  const output = path.join(workFolder, name);
  execFileSync(process.execPath, [
    gsBin,
    'http-gen',
    path.join(benchFolder, `${name}.idl`),
    '-o',
    output,
  ]);
  buildSync({ entryPoints: [path.join(output, '*.ts')], outdir: output, format: 'esm' });
}
