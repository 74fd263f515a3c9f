import path from 'node:path';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { GeneratedOutput } from '../../base/generated-files.js';
import type { WatchOptions } from '../../base/watch.js';
import { isProjectFile } from '../idl/file-names.js';
import { compileProject, folderOf } from '../idl/project.js';
import { TARGETS, type Language, type TargetName } from './targets.js';

const GENERATOR = 'gs http-gen';

const FILE_PATTERNS = Object.values(TARGETS).map(({ files }) => files.source);
const OWN_FILE_NAMES = new RegExp(FILE_PATTERNS.join('|'));

export interface HttpGenOptions {
  /** Folders and `.idl` files. */
  readonly inputs: readonly string[];
  readonly output: string;
  readonly server?: boolean;
  readonly client?: boolean;
  readonly openapi?: boolean;
  /** The default is TypeScript, unless a Go package is named. */
  readonly language?: Language | undefined;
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
  const { client = false, openapi = false, goPackage: packageName } = options;
  const server = options.server || !(client || openapi);
  const language = options.language ?? (packageName === undefined ? 'typescript' : 'go');
  const names: TargetName[] = server || client ? [language] : [];
  if (openapi) names.push('openapi');

  const files = [];
  const warnings = [...diagnostics];
  const warn = (warning: Diagnostic): void => void warnings.push(warning);
  for (const name of names) {
    const { target } = await TARGETS[name].load();
    const emitted = target.emit(api, {
      generator: GENERATOR,
      folder,
      server,
      client,
      packageName,
      warn,
    });
    for (const [file, content] of emitted) files.push({ path: path.join(folder, file), content });
  }
  const sweep = { folder, names: OWN_FILE_NAMES };
  return { output: { generator: GENERATOR, files, sweep }, warnings };
}

/** What to watch. Folders, since editors replace files, and `meta.json` may yet appear. */
export function watchedInputs(
  inputs: readonly string[],
): Pick<WatchOptions, 'paths' | 'depth' | 'matches'> {
  return { paths: inputs.map(folderOf), depth: 0, matches: isProjectFile };
}
