import { build, type BuildFailure, type Metafile, type Plugin } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { compareText } from '../../base/compare-text.js';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import { DiagnosticError, hasErrors, inReadingOrder } from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { generatedHeader, hasGeneratedHeader, writeOutput } from '../../base/generated-files.js';
import { precompileDecorators } from '../ts-program/decorator-metadata.js';
import { packageOf, readPackage, type Package } from '../ts-program/package-json.js';
import { distManifest } from './bundle/dist-manifest.js';
import { Entries } from './bundle/entries.js';
import { Externals } from './bundle/externals.js';
import { describe } from './bundle/messages.js';
import { OwnSources } from './bundle/own-sources.js';
import { packagesThatOpenFiles } from './bundle/package-files.js';
import { isToolchain } from './bundle/packages.js';
import { PinoTransports } from './bundle/pino-transports.js';
import type { Generated } from './generate.js';
import { instrumentedPackages } from './instrumented-packages.js';
import { requireEntry, type ProjectFile } from './project-file.js';

const GENERATOR = 'gs build';
const OUTPUT_FOLDER = 'dist';

/** A line for code that is known only once all is bundled. Filling it moves no line of the source map. */
const LATE_SETUP = '/* set-up */';

/** The header, and what CommonJS packages expect to find. */
const BANNER = [
  `// ${generatedHeader(GENERATOR)}`,
  "import { createRequire as __gsCreateRequire } from 'node:module';",
  'const require = __gsCreateRequire(import.meta.url);',
  LATE_SETUP,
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

interface OutputFile {
  readonly path: string;
  readonly content: string;
}

interface Bundle {
  readonly files: readonly OutputFile[];
  readonly inputs: Metafile['inputs'];
  readonly warnings: readonly Diagnostic[];
}

/** Bundles the project's `main` with its packages, and likewise each script that it starts. */
export async function buildProject(project: ProjectFile): Promise<Generated> {
  const { root, main, external } = project;
  requireEntry(main, 'set "main" in gs.json');
  const entries = new Entries(root);
  entries.add(fs.realpathSync(main), 'main');
  const externals = new Externals(external, root);
  const precompiled = await precompileDecorators(main, 'bundler');
  const sources = new OwnSources(root, precompiled, entries);
  const transports = new PinoTransports(entries, externals);

  const bundles: Bundle[] = [];
  for (const [source, name] of entries) {
    const made = await bundle(project, source, name, [externals.plugin, sources.plugin]);
    bundles.push(made);
    const targets = sources.transportTargets.splice(0);
    const pino = pinoOfUser(made, root);
    if (pino && sources.mentionsTransports) transports.addWorkersOf(pino);
    if (pino || externals.has('pino')) targets.forEach((target) => transports.addTarget(target));
  }

  const dist = distManifest(externals.uses, root);
  const inputs = bundles.flatMap((each) => Object.keys(each.inputs));
  const diagnostics = inReadingOrder([
    ...bundles.flatMap((each) => each.warnings),
    ...sources.diagnostics,
    ...transports.warnings,
    ...dist.warnings,
    ...packagesThatOpenFiles(new Set(inputs.sort().map((file) => path.resolve(root, file)))),
  ]);
  if (hasErrors(diagnostics)) throw new DiagnosticError(diagnostics);

  const setup = transports.setupCode();
  const files = bundles
    .flatMap((each) => each.files)
    .sort((a, b) => compareText(a.path, b.path))
    .map((file) => ({ ...file, content: file.content.replace(LATE_SETUP, () => setup) }));
  const sweep = { folder: path.join(root, OUTPUT_FOLDER), names: /\.js(\.map)?$/ };
  return {
    files: writeOutput({
      generator: GENERATOR,
      files: [...files, ...manifestFile(root, dist.manifest)],
      sweep,
    }),
    warnings: diagnostics,
  };
}

async function bundle(
  { root, external }: ProjectFile,
  source: string,
  name: string,
  plugins: readonly Plugin[],
): Promise<Bundle> {
  const { outputFiles, metafile, warnings } = await build({
    absWorkingDir: root,
    entryPoints: [source],
    outfile: path.join(OUTPUT_FOLDER, name),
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
    plugins: [jsoncAsModule, instrumentedPackages(root, external), ...plugins],
    metafile: true,
    write: false,
    logLevel: 'silent',
  }).catch((error: BuildFailure) => {
    if (!error.errors) throw error;
    throw new DiagnosticError(
      error.errors.map((message) => projectMessages.bundleError(describe(message, root))),
    );
  });
  return {
    files: outputFiles.map(({ path: file, text }) => ({
      path: file,
      content: file.endsWith('.map') ? withHeader(text) : text,
    })),
    inputs: metafile.inputs,
    warnings: warnings.map((message) => projectMessages.bundleWarning(describe(message, root))),
  };
}

/** The bundled pino that other code than ours imports. Our own loggers start no transport. */
function pinoOfUser({ inputs }: Bundle, root: string): Package | undefined {
  const imported = Object.entries(inputs)
    .filter(([file]) => !isToolchain(path.resolve(root, file)))
    .flatMap(([, { imports }]) => imports)
    .find(({ original, external }) => original === 'pino' && !external);
  const found = imported && packageOf(path.resolve(root, imported.path));
  return found?.manifest.name === 'pino' ? found : undefined;
}

/** A dist/package.json that the user wrote stays, if the bundle can run under it. */
function manifestFile(root: string, manifest: object): OutputFile[] {
  const file = path.join(root, OUTPUT_FOLDER, 'package.json');
  const isUsers =
    fs.existsSync(file) && !hasGeneratedHeader(fs.readFileSync(file, 'utf8'), GENERATOR);
  const isModule = readPackage(path.dirname(file))?.manifest.type === 'module';
  if (isUsers && isModule) return [];
  return [{ path: file, content: withHeader(`${JSON.stringify(manifest, null, 2)}\n`) }];
}

function withHeader(json: string): string {
  return json.replace('{', `{\n  "x_generated": "${generatedHeader(GENERATOR)}",`);
}
