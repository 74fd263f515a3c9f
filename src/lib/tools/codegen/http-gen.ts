import path from 'node:path';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { fileMessages } from '../../base/diagnostics/catalogue/files.js';
import { displayPath } from '../../base/file-system.js';
import type { GeneratedOutput } from '../../base/generated-files.js';
import type { WatchOptions } from '../../base/watch.js';
import { isProjectFile } from '../idl/file-names.js';
import type { Rpc } from '../idl/model.js';
import { folderOf } from '../idl/project.js';
import { compileInputs } from '../importer/compile-inputs.js';
import { changedDocumentFiles, isDocument } from '../importer/document-files.js';
import { languageOf, TARGETS, type Language, type TargetName } from './targets.js';

const GENERATOR = 'gs http-gen';

const OPENAPI_FILE = 'openapi.json';

export interface HttpGenOptions {
  /** Folders and `.idl` files, or one OpenAPI document. */
  readonly inputs: readonly string[];
  readonly output: string;
  readonly server?: boolean;
  readonly client?: boolean;
  readonly openapi?: boolean;
  /** The default is TypeScript, unless a Go package is named. */
  readonly language?: Language | undefined;
  readonly goPackage?: string | undefined;
  /** Told of each step, if the input is a document. */
  readonly onStep?: (step: string) => void;
}

/** Compiles the IDL and computes the files to write. Throws a `DiagnosticError` for a bad IDL. */
export async function planHttpGen(options: HttpGenOptions): Promise<{
  output: GeneratedOutput;
  warnings: readonly Diagnostic[];
  rpcs: readonly Rpc[];
}> {
  const { inputs } = options;
  const onStep = inputs.some(isDocument) ? options.onStep : undefined;
  const { api, diagnostics } = await compileInputs(inputs, { onStep });
  if (!api) throw new DiagnosticError(diagnostics);

  const folder = path.resolve(options.output);
  const { client = false, openapi = false, goPackage: packageName } = options;
  const server = options.server || !(client || openapi);
  const language = languageOf(options.language, packageName);
  const names: TargetName[] = server || client ? [language] : [];
  if (openapi) names.push('openapi');

  const files = [];
  const warnings = [...diagnostics];
  const warn = (warning: Diagnostic): void => void warnings.push(warning);
  for (const name of names) {
    onStep?.(`Generating ${name}`);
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
  // The input may be an openapi.json that was generated into this folder. It is not a stale file.
  const input = path.join(folder, OPENAPI_FILE);
  const holdsInput = inputs.some((each) => path.resolve(each) === input);
  if (holdsInput && openapi) {
    const hint = 'choose another folder with --output';
    throw new DiagnosticError([
      fileMessages.unwritable({ path: displayPath(input), reason: 'it is the input', hint }),
    ]);
  }
  const swept = Object.entries(TARGETS).filter(([name]) => name !== 'openapi' || !holdsInput);
  const sweep = {
    folder,
    // As text, so that the plan can be cached as JSON.
    names: swept.map(([, target]) => target.files.source).join('|'),
  };
  return { output: { generator: GENERATOR, files, sweep }, warnings, rpcs: api.rpcs };
}

/** What to watch. Folders, since editors replace files, and `meta.json` may yet appear. */
export function watchedInputs(
  inputs: readonly string[],
): Pick<WatchOptions, 'paths' | 'depth' | 'matches' | 'poll'> {
  return {
    paths: inputs.map(folderOf),
    depth: 0,
    matches: isProjectFile,
    poll: () => changedDocumentFiles(inputs),
  };
}
