import { build, type BuildFailure, type Message, type Plugin } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import { DiagnosticError, type Location } from '../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../base/file-system.js';
import { generatedHeader, writeOutput } from '../../base/generated-files.js';
import { jsonProperty, parseJsonTree } from '../../base/parse-json.js';
import { readText } from '../../base/read-text.js';
import type { Generated } from './generate.js';
import { instrumentedPackages } from './instrumented-packages.js';
import { requireEntry, type ProjectFile } from './project-file.js';

const GENERATOR = 'gs build';
const OUTPUT = 'dist/main.js';

/** The header, and what CommonJS packages expect to find. */
const BANNER = [
  `// ${generatedHeader(GENERATOR)}`,
  "import { createRequire as __gsCreateRequire } from 'node:module';",
  'const require = __gsCreateRequire(import.meta.url);',
].join('\n');

/** Its default build is UMD, whose `require` calls no bundler can follow. */
const jsoncAsModule: Plugin = {
  name: 'jsonc-parser',
  setup(bundler) {
    bundler.onResolve({ filter: /^jsonc-parser$/ }, ({ kind, resolveDir }) =>
      bundler.resolve('jsonc-parser/lib/esm/main.js', { kind, resolveDir }),
    );
  },
};

/** Bundles the project's `main`, with its packages, into one file and a source map. */
export async function buildProject({ root, main, external }: ProjectFile): Promise<Generated> {
  requireEntry(main, 'set "main" in gs.json');
  const { outputFiles, warnings } = await build({
    absWorkingDir: root,
    entryPoints: [main],
    outfile: OUTPUT,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20.19',
    external: [...external],
    // A class's name is its bean's name.
    keepNames: true,
    sourcemap: 'linked',
    sourcesContent: false,
    banner: { js: BANNER },
    define: { __dirname: 'import.meta.dirname', __filename: 'import.meta.filename' },
    plugins: [jsoncAsModule, instrumentedPackages(root, external)],
    write: false,
    logLevel: 'silent',
  }).catch((error: BuildFailure) => {
    if (!error.errors) throw error;
    throw new DiagnosticError(
      error.errors.map((message) => projectMessages.bundleError(describe(message, root))),
    );
  });

  const files = outputFiles.map(({ path: file, text }) => ({
    path: file,
    content: file.endsWith('.map') ? withHeader(text) : text,
  }));
  return {
    files: writeOutput({ generator: GENERATOR, files: [...files, ...moduleMarker(root)] }),
    warnings: warnings.map((message) => projectMessages.bundleWarning(describe(message, root))),
  };
}

/** Inside a CommonJS project, Node must be told that the bundle is an ES module. */
function moduleMarker(root: string): { path: string; content: string }[] {
  const manifest = path.join(root, 'package.json');
  if (!fs.existsSync(manifest)) return [];
  if (jsonProperty(parseJsonTree(readText(manifest).text).root, 'type')?.value === 'module')
    return [];
  const content = withHeader('{\n  "type": "module"\n}\n');
  return [{ path: path.join(root, path.dirname(OUTPUT), 'package.json'), content }];
}

function withHeader(json: string): string {
  return json.replace('{', `{\n  "x_generated": "${generatedHeader(GENERATOR)}",`);
}

function describe(
  { text, location }: Message,
  root: string,
): { reason: string; at: Location | undefined; hint: string | undefined } {
  const isPackage = /^Could not resolve "[^.]|"\.node" files/.test(text);
  const hint = 'install it, or leave it out of the bundle with build.external in gs.json';
  return {
    reason: text,
    hint: isPackage ? hint : undefined,
    at: location ? locate(location, root) : undefined,
  };
}

function locate(location: NonNullable<Message['location']>, root: string): Location {
  const { file, line, lineText, length } = location;
  // esbuild counts bytes.
  const column = Buffer.from(lineText).toString('utf8', 0, location.column).length + 1;
  return { path: displayPath(path.resolve(root, file)), line, column, length, lineText };
}
