import { Command } from '@oclif/core';
import { DiagnosticError, type Diagnostic } from '../lib/base/diagnostics/diagnostic.js';
import { formatDiagnostics } from '../lib/base/diagnostics/format.js';

/** What all commands share: how diagnostics are shown, and what they mean for the exit code. */
export abstract class GsCommand extends Command {
  /** Writes diagnostics to stderr. */
  protected report(diagnostics: readonly Diagnostic[]): void {
    if (diagnostics.length === 0) return;
    const colour = process.stderr.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
    process.stderr.write(formatDiagnostics(diagnostics, { colour }));
  }

  /** Writes a result to stdout exactly as given. */
  protected print(text: string): void {
    process.stdout.write(text);
  }

  protected printJson(result: unknown): void {
    this.print(`${JSON.stringify(result, null, 2)}\n`);
  }

  /** Sets the exit code by `ok`, and prints the result: as JSON, or else through `printText`. */
  protected conclude<Result extends { ok: boolean }>(
    result: Result,
    flags: { json: boolean },
    printText: () => void,
  ): void {
    if (!result.ok) process.exitCode = 1;
    if (flags.json) this.printJson(result);
    else printText();
  }

  /** On a terminal, shows the step that `work` has reached, on a line that is erased at the end. */
  protected async showingSteps<Result>(
    work: (onStep: (step: string) => void) => Result | Promise<Result>,
  ): Promise<Result> {
    const { stderr } = process;
    let isShown = false;
    const erase = (): void => void (isShown && stderr.write('\r\x1b[K'));
    try {
      return await work((step) => {
        if (!stderr.isTTY || process.env.TERM === 'dumb') return;
        erase();
        stderr.write(`${step}…`);
        isShown = true;
      });
    } finally {
      erase();
    }
  }

  /** Aborts at the first Ctrl-C or SIGTERM, for commands that run until they are stopped. */
  protected interruption(): AbortSignal {
    const controller = new AbortController();
    process.once('SIGINT', () => controller.abort());
    process.once('SIGTERM', () => controller.abort());
    return controller.signal;
  }

  protected override catch(error: Error): Promise<void> {
    if (!(error instanceof DiagnosticError)) return Promise.reject(error);
    if (this.argv.includes('--json')) this.printJson({ ok: false, diagnostics: error.diagnostics });
    else this.report(error.diagnostics);
    process.exitCode = 1;
    return Promise.resolve();
  }
}
