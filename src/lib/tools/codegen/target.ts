import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { Api } from '../idl/model.js';

export interface TargetOptions {
  /** The command that each file's header names. */
  readonly generator: string;
  /** Where the files will go, for a target that follows the settings of the project there. */
  readonly folder: string;
  readonly server: boolean;
  readonly client: boolean;
  readonly packageName: string | undefined;
  /** Gets what the target leaves out, where that need not stop the run. */
  readonly warn?: (warning: Diagnostic) => void;
}

/** Turns the model into files of one language or format. */
export interface Target {
  /** The files, by name. Throws a `DiagnosticError` for what the target cannot express. */
  emit(api: Api, options: TargetOptions): Map<string, string>;
}
