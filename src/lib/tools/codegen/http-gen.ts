import path from 'node:path';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { GeneratedOutput } from '../../base/generated-files.js';
import type { WatchOptions } from '../../base/watch.js';
import { isProjectFile } from '../idl/file-names.js';
import type { Api } from '../idl/model.js';
import { compileProject, folderOf } from '../idl/project.js';
import { importExtension } from '../ts-program/import-extension.js';
import { emitTypeScript } from './typescript/index.js';

const GENERATOR = 'gs http-gen';

/** Declaration files that a compiler wrote beside ours carry our header, but are not ours. */
const OWN_FILE_NAMES = /(?<!\.d)\.ts$|\.go$|^openapi\.json$/;

export interface HttpGenOptions {
  /** Folders and `.idl` files. */
  readonly inputs: readonly string[];
  readonly output: string;
  readonly server?: boolean;
  readonly client?: boolean;
  readonly openapi?: boolean;
  /** The default is TypeScript, unless a Go package is named. */
  readonly language?: 'typescript' | 'go' | undefined;
  readonly goPackage?: string | undefined;
}

/** Compiles the IDL and computes the files to write. Throws a `DiagnosticError` for a bad IDL. */
export async function planHttpGen(options: HttpGenOptions): Promise<{
  output: GeneratedOutput;
  warnings: readonly Diagnostic[];
}> {
  const { api, diagnostics } = compileProject(options.inputs);
  if (!api) throw new DiagnosticError(diagnostics);

  const folder = path.resolve(options.output);
  const emitted = await emitCode(api, folder, options);
  if (options.openapi) {
    const { emitOpenApi } = await import('./openapi/index.js');
    emitted.set('openapi.json', emitOpenApi(api, { generator: GENERATOR }));
  }
  const files = [...emitted].map(([name, content]) => ({ path: path.join(folder, name), content }));
  const sweep = { folder, names: OWN_FILE_NAMES };
  return { output: { generator: GENERATOR, files, sweep }, warnings: diagnostics };
}

async function emitCode(
  api: Api,
  folder: string,
  options: HttpGenOptions,
): Promise<Map<string, string>> {
  const { client = false, goPackage } = options;
  const server = options.server || !(client || options.openapi);
  if (!server && !client) return new Map();

  const sides = { generator: GENERATOR, server, client };
  const language = options.language ?? (goPackage === undefined ? 'typescript' : 'go');
  if (language === 'go') {
    const { emitGo } = await import('./go/index.js');
    return emitGo(api, { ...sides, packageName: goPackage ?? 'proto' });
  }
  return emitTypeScript(api, { ...sides, extension: importExtension(folder) });
}

/** What to watch. Folders, since editors replace files, and `meta.json` may yet appear. */
export function watchedInputs(
  inputs: readonly string[],
): Pick<WatchOptions, 'paths' | 'depth' | 'matches'> {
  return { paths: inputs.map(folderOf), depth: 0, matches: isProjectFile };
}
