import { gs } from './cli.js';
import { STRICTEST } from './generated.js';
import { scratch } from './scratch.js';

export function tsconfig(options = {}, more = {}) {
  return JSON.stringify({
    compilerOptions: { ...STRICTEST, target: 'esnext', types: ['node'], ...options },
    ...more,
  });
}

/** A project that can import this package, with `mock(...args)` to run `gs mock` in it. */
export function mockProject(files = {}) {
  const folder = scratch({ 'package.json': '{ "type": "module" }', ...files });
  folder.link('gs-toolchain', '@types/node');
  return { ...folder, mock: (...args) => gs(['mock', ...args], { cwd: folder.dir }) };
}
