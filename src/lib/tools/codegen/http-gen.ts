import path from 'node:path';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { GeneratedOutput } from '../../base/generated-files.js';
import type { WatchOptions } from '../../base/watch.js';
import { compileProject, folderOf, isProjectFile } from '../idl/project.js';
import { importExtension } from './import-extension.js';
import { emitTypeScript } from './typescript/index.js';

const GENERATOR = 'gs http-gen';

/** Declaration files that a compiler wrote beside ours carry our header, but are not ours. */
const OWN_FILE_NAMES = /(?<!\.d)\.ts$/;

export interface HttpGenOptions {
  /** Folders and `.idl` files. */
  readonly inputs: readonly string[];
  readonly output: string;
  readonly server?: boolean;
  readonly client?: boolean;
}

/** Compiles the IDL and computes the files to write. Throws a `DiagnosticError` for a bad IDL. */
export function planHttpGen(options: HttpGenOptions): {
  output: GeneratedOutput;
  warnings: readonly Diagnostic[];
} {
  const { api, diagnostics } = compileProject(options.inputs);
  if (!api) throw new DiagnosticError(diagnostics);

  const folder = path.resolve(options.output);
  const client = options.client ?? false;
  const server = options.server || !client;
  const extension = importExtension(folder);
  const emitted = emitTypeScript(api, { generator: GENERATOR, server, client, extension });
  const files = [...emitted].map(([name, content]) => ({ path: path.join(folder, name), content }));
  const sweep = { folder, names: OWN_FILE_NAMES };
  return { output: { generator: GENERATOR, files, sweep }, warnings: diagnostics };
}

/** What to watch. Folders, since editors replace files, and `meta.json` may yet appear. */
export function watchedInputs(
  inputs: readonly string[],
): Pick<WatchOptions, 'paths' | 'depth' | 'matches'> {
  return { paths: inputs.map(folderOf), depth: 0, matches: isProjectFile };
}
