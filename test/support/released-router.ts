import { build } from 'esbuild';
import { execaSync } from 'execa';
import { pathToFileURL } from 'node:url';
import { extract } from 'tar';
import { root, scratch } from './scratch.js';

const FIRST_RELEASE = 'f7481c4';

/** The web layer of the first release, built from this repository's history. A tarball has none. */
export async function releasedWeb() {
  const folder = scratch();
  const file = folder.path('source.tar');
  const paths = ['src/lib/base', 'src/lib/runtime/web', 'templates/typescript'];
  const git = execaSync('git', ['archive', '-o', file, FIRST_RELEASE, ...paths], {
    cwd: root,
    reject: false,
  });
  if (git.failed && process.env.CI) throw new Error(`CI needs the commit ${FIRST_RELEASE}`);
  if (git.failed) return undefined;
  await extract({ file, cwd: folder.dir });

  folder.link('cookie');
  folder.write(
    'index.ts',
    `export { createRouter } from './src/lib/runtime/web/router.js';
    export { HttpError } from './src/lib/runtime/web/http-error.js';`,
  );
  // Split, so that the packages of features that no test uses are never loaded.
  const options = {
    bundle: true,
    splitting: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
  };
  await build({
    ...options,
    entryPoints: [folder.path('index.ts')],
    outdir: folder.path('dist'),
    outExtension: { '.js': '.mjs' },
  });
  return import(pathToFileURL(folder.path('dist/index.mjs')).href);
}
