// Builds dist/. Packages in `dependencies` stay external. Those that the source takes from
// `devDependencies` are bundled, because loading them file by file costs more than most commands.
import { build } from 'esbuild';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { thirdPartyNotices } from './notices.js';
import { buildStamp, inRoot, root } from './paths.js';
import { runNode } from './run-node.js';
import { wireParts } from './wire-parts.js';

const manifest = JSON.parse(fs.readFileSync(inRoot('package.json'), 'utf8'));

/** Each export's `types` path mirrors its source file, so package.json is the only list. */
function libraryEntryPoints() {
  const libraries = Object.values(manifest.exports).filter((target) => target.types);
  return libraries.map((target) => ({
    in: target.types.replace('./dist/types/', '').replace(/\.d\.ts$/, '.ts'),
    out: path.basename(target.default, '.js'),
  }));
}

function emitDeclarations() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--noCheck'];
  runNode([tsc, ...flags, '--outDir', 'dist/types']);
}

fs.rmSync(inRoot('dist'), { recursive: true, force: true });

const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: [{ in: 'src/cli.ts', out: 'cli' }, ...libraryEntryPoints()],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // oclif reaches for `typescript` only to transpile plugins, which is turned off.
  external: [...Object.keys(manifest.dependencies), 'typescript'],
  metafile: true,
  logLevel: 'warning',
});

// Bundled CommonJS packages call `require`. esbuild has every file import the chunk that holds its
// helpers, even one that uses none of them. Those imports go, so that such a file loads anywhere.
const outputs = Object.keys(metafile.outputs).map((output) => inRoot(output));
const helperChunks = outputs.filter((file) =>
  fs.readFileSync(file, 'utf8').includes('var __require = '),
);
const preamble = `import { createRequire as __createRequire } from 'node:module';\nconst require = __createRequire(import.meta.url);\n`;
for (const file of outputs) {
  let code = fs.readFileSync(file, 'utf8');
  for (const chunk of helperChunks)
    code = code.replace(`import "./${path.basename(chunk)}";\n`, '');
  fs.writeFileSync(file, helperChunks.includes(file) ? preamble + code : code);
}

fs.writeFileSync(inRoot('dist', 'wire-parts.json'), JSON.stringify(wireParts()));
emitDeclarations();
fs.writeFileSync(buildStamp, thirdPartyNotices(Object.keys(metafile.inputs)));
