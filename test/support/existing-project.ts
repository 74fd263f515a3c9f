// One install of this package beside the tools that existing projects have, shared by a test file.
import fs from 'node:fs';
import path from 'node:path';
import { toolchainSource } from '../../src/lib/tools/scaffold/toolchain-source.js';
import { gs, runNode } from './cli.js';
import { sh } from './installed.js';
import { scratch } from './scratch.js';

export async function installBeside(packages: Record<string, string>) {
  const { spec, vendored } = await toolchainSource(undefined, '.');
  const [tarball] = vendored;
  const top = scratch({
    'package.json': JSON.stringify({ dependencies: { ...packages, 'gs-toolchain': spec } }),
    [tarball.name]: tarball.content,
  });
  await sh('npm install --ignore-scripts --legacy-peer-deps', top.dir);

  /** A CommonJS project in a folder below the install. */
  function project(files: Record<string, string>) {
    const dir = fs.mkdtempSync(top.path('project-'));
    const name = path.basename(dir);
    for (const [file, text] of Object.entries({ 'package.json': '{}', ...files })) {
      top.write(`${name}/${file}`, text);
    }
    const options = { cwd: dir, env: { NO_COLOR: '1', NODE_ENV: undefined } };
    return {
      dir,
      read: (file) => top.read(`${name}/${file}`),
      gs: (...args) => gs(args, options),
      /** Runs a script of an installed package, such as `jest/bin/jest.js`. */
      run: (script, ...args) => runNode([top.path(`node_modules/${script}`), ...args], options),
    };
  }
  return { tarball: top.path(tarball.name), project };
}
