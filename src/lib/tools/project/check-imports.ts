import { build, type BuildFailure, type Plugin } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { describe } from './bundle/messages.js';
import type { ProjectFile } from './project-file.js';

interface ImportReport {
  readonly diagnostics: readonly Diagnostic[];
  /** The project's own files that the entry point reaches. */
  readonly sources: readonly string[];
}

const IS_RESOLVING = Symbol('resolving');
const SCRIPT = /\.(?:[cm]?[jt]sx?|json)$/;

/** Follows the imports of `main`, or else of `app`, through the project's own files. It runs none of them. */
export async function checkImports({
  root,
  main,
  app,
  external,
}: ProjectFile): Promise<ImportReport> {
  const entry = [main, app].find((file) => fs.existsSync(file));
  if (entry === undefined) return { diagnostics: [], sources: [] };
  try {
    const { metafile } = await build({
      absWorkingDir: root,
      entryPoints: [entry],
      bundle: true,
      platform: 'node',
      format: 'esm',
      external: [...external],
      plugins: [onlyOwnFiles(fs.realpathSync(root))],
      metafile: true,
      write: false,
      logLevel: 'silent',
    });
    const sources = Object.keys(metafile.inputs).map((file) => path.resolve(root, file));
    return { diagnostics: [], sources };
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    const diagnostics = errors.map((message) =>
      projectMessages.brokenImport({ ...describe(message, root), hint: undefined }),
    );
    return { diagnostics, sources: [] };
  }
}

/** A package must exist, but what is inside it is not the project's concern. */
function onlyOwnFiles(root: string): Plugin {
  return {
    name: 'only-own-files',
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, async ({ path: name, kind, resolveDir, pluginData }) => {
        if (pluginData === IS_RESOLVING || kind === 'entry-point') return undefined;
        const found = await bundler.resolve(name, { kind, resolveDir, pluginData: IS_RESOLVING });
        if (found.errors.length > 0 || found.external) return undefined;
        const steps = path.relative(root, found.path).split(path.sep);
        const isPackage = steps.includes('node_modules') || (steps[0] === '..' && name[0] !== '.');
        return isPackage || !SCRIPT.test(found.path) ? { path: name, external: true } : undefined;
      });
    },
  };
}
