// Builds dist/. Packages in `dependencies` stay external. Those that the source takes from
// `devDependencies` are bundled, because loading them file by file costs more than most commands.
import { build } from 'esbuild';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { withCommonJsLibrary } from './commonjs.js';
import { libraryEntryPoints, manifest } from './entry-points.js';
import { thirdPartyNotices } from './notices.js';
import { buildStamp, inRoot, root } from './paths.js';
import { runNode } from './run-node.js';
import { wireParts } from './wire-parts.js';

function write(file, text) {
  fs.mkdirSync(path.dirname(inRoot(file)), { recursive: true });
  fs.writeFileSync(inRoot(file), text);
}

function emitDeclarations() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--noCheck'];
  runNode([tsc, ...flags, '--outDir', 'dist/types']);
  write('dist/types/package.json', '{ "type": "commonjs" }\n');
}

/** `moduleResolution: node10` ignores `exports`. `typesVersions` sends it to these files. */
function writeNode10Types() {
  for (const { subpath, types } of libraryEntryPoints.filter((entry) => entry.subpath !== '.')) {
    const file = path.posix.join('dist/node10', `${subpath}.d.ts`);
    const target = path.posix.relative(path.posix.dirname(file), types).replace(/\.d\.ts$/, '.js');
    write(file, `export * from '${target}';\n`);
  }
}

/** oclif loads all of semver at every start. The library's own use of it stays external. */
const bundleSemverForOclif = {
  name: 'bundle-semver-for-oclif',
  setup(bundler) {
    bundler.onResolve({ filter: /^semver$/ }, ({ importer }) => ({
      path: createRequire(importer).resolve('semver'),
    }));
  },
};

fs.rmSync(inRoot('dist'), { recursive: true, force: true });

const { metafile, outputFiles } = await build({
  absWorkingDir: root,
  entryPoints: [
    { in: 'src/cli.ts', out: 'cli' },
    ...libraryEntryPoints.map(({ source, name }) => ({ in: source, out: name })),
  ],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // oclif reaches for `typescript` only to transpile plugins, which is turned off.
  external: [
    ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    'typescript',
  ],
  plugins: [bundleSemverForOclif],
  metafile: true,
  write: false,
  logLevel: 'warning',
});

const entryNames = libraryEntryPoints.map(({ name }) => name);
for (const [name, code] of await withCommonJsLibrary(outputFiles, entryNames)) {
  write(`dist/${name}`, code);
}

write('dist/wire-parts.json', JSON.stringify(wireParts()));
emitDeclarations();
writeNode10Types();
fs.writeFileSync(buildStamp, thirdPartyNotices(Object.keys(metafile.inputs)));
