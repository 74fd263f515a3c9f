// This package as a user gets it: packed or cloned, and installed outside the checkout.
import { execa } from 'execa';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { root, scratch } from './scratch.js';

/** Runs a command line with no quotes in it, and throws with its output if it fails. */
export function sh(line: string, cwd: string, env = {}) {
  const [file, ...args] = line.split(' ');
  // `npm ci` has its own cached lists of versions, which may be older than the lock file.
  const prefersOffline = String(line !== 'npm ci');
  const quiet = {
    npm_config_prefer_offline: prefersOffline,
    npm_config_audit: 'false',
    NO_COLOR: '1',
  };
  // What `npm run` and vitest have set would make the commands take this checkout for theirs.
  const own = /^(npm_(package|lifecycle|config_local_prefix)|VITEST|NODE_ENV)/;
  const inherited = Object.entries(process.env).filter(([name]) => !own.test(name));
  const PATH = process.env.PATH.split(path.delimiter).filter((folder) => !folder.startsWith(root));
  return execa(file, args, {
    cwd,
    stdin: 'ignore',
    extendEnv: false,
    env: { ...Object.fromEntries(inherited), PATH: PATH.join(path.delimiter), ...quiet, ...env },
  });
}

/** A repository of the working tree. Packing here would rebuild dist/ under the other tests. */
export async function repositoryCopy() {
  const { dir } = scratch();
  const { stdout } = await sh('git ls-files -z --cached --others --exclude-standard', root);
  for (const file of stdout
    .split('\0')
    .filter((name) => name && fs.existsSync(path.join(root, name)))) {
    fs.cpSync(path.join(root, file), path.join(dir, file));
  }
  await sh('git init', dir);
  await sh('git add .', dir);
  await sh('git -c user.name=test -c user.email=test@localhost commit -m copy', dir);
  return { dir, url: `git+${pathToFileURL(dir)}` };
}

export async function packTarball(repository: string) {
  fs.symlinkSync(
    path.join(root, 'node_modules'),
    path.join(repository, 'node_modules'),
    'junction',
  );
  await sh('npm pack', repository);
  return path.join(
    repository,
    fs.readdirSync(repository).find((name) => name.endsWith('.tgz')),
  );
}

/** A folder in which `npx gs` is the package of `spec`. */
export async function installToolchain(spec: string) {
  const folder = scratch({
    'package.json': JSON.stringify({ dependencies: { 'gs-toolchain': spec } }),
  });
  await sh('npm install', folder.dir);
  return folder;
}

/** Runs `npx gs init`, and moves the project away, so that only its own packages are in reach. */
export async function initProject(toolchain, name: string, flags = '') {
  await sh(`npx gs init ${name} --yes ${flags}`.trim(), toolchain.dir);
  const folder = scratch();
  fs.rmdirSync(folder.dir);
  fs.renameSync(toolchain.path(name), folder.dir);
  return folder;
}
