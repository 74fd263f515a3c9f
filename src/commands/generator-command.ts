import { Flags } from '@oclif/core';
import { DiagnosticError, hasErrors, type Diagnostic } from '../lib/base/diagnostics/diagnostic.js';
import { displayPath } from '../lib/base/file-system.js';
import {
  compareOutput,
  driftDiagnostics,
  writeOutput,
  type FileState,
  type GeneratedOutput,
} from '../lib/base/generated-files.js';
import { runOnChange, type WatchOptions, type WatchTask } from '../lib/base/watch.js';
import { GsCommand } from './gs-command.js';
import { jsonFlag } from './json-flag.js';

const ACTIONS = { current: 'unchanged', stale: 'updated', missing: 'created', orphaned: 'removed' };

export const generatorFlags = {
  check: Flags.boolean({
    description:
      'Write nothing. Exit with code 1 if a generated file is out of date, missing or no longer generated.',
  }),
  watch: Flags.boolean({
    description: 'Regenerate whenever an input file changes.',
    // With `exclusive`, the usage line would also set --check against --json.
    relationships: [{ type: 'none', flags: ['check', 'json'] }],
  }),
  json: jsonFlag,
};

interface GeneratorResult {
  readonly files: readonly FileState[];
  readonly warnings: readonly Diagnostic[];
}

interface ReportFlags {
  readonly check: boolean;
  readonly json: boolean;
}

/** A command that writes generated files, and so has `--check`, `--watch` and `--json`. */
export abstract class GeneratorCommand extends GsCommand {
  /** Writes the output, or with `--check` only compares it, and reports on its files. */
  protected deliver(
    output: GeneratedOutput,
    warnings: readonly Diagnostic[],
    flags: ReportFlags,
  ): void {
    const files = flags.check ? compareOutput(output) : writeOutput(output);
    this.reportFiles({ files, warnings }, flags);
  }

  protected reportFiles(result: GeneratorResult, flags: ReportFlags): void {
    const drift = flags.check ? driftDiagnostics(result.files, 'run again without --check') : [];
    const diagnostics = [...result.warnings, ...drift];
    const files = result.files.map(({ path, state }) => ({ path: displayPath(path), state }));
    const ok = !hasErrors(diagnostics);
    this.conclude({ ok, files, diagnostics }, flags, () => {
      this.report(diagnostics);
      if (!flags.check) {
        for (const { path, state } of files) this.print(`${ACTIONS[state].padEnd(9)} ${path}\n`);
      } else if (ok) {
        this.print('Generated files are up to date.\n');
      }
    });
  }

  /** Runs `task` now and after each change, until interrupted. A failed run is only reported. */
  protected async watch(
    inputs: Omit<WatchOptions, 'signal' | 'onError'>,
    task: WatchTask,
  ): Promise<void> {
    const onError = (error: unknown): void => {
      if (error instanceof DiagnosticError) this.report(error.diagnostics);
      else console.error(error);
    };
    await runOnChange(
      { ...inputs, signal: this.interruption(), onError },
      async (watchAlso, changed) => {
        try {
          await task(watchAlso, changed);
        } catch (error) {
          onError(error);
        }
        this.logToStderr('Watching for changes. Press Ctrl-C to stop.');
      },
    );
  }
}
