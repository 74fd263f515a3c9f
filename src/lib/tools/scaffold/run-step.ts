import { execa } from 'execa';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { Progress } from './progress.js';

/**
 * Runs a program, and passes its output on to stderr. Messages call it `command`. An install can be
 * silent for a long time, so a terminal also shows progress.
 */
export async function runStep(
  command: string,
  [file = '', ...args]: readonly string[],
  cwd: string,
  hint: string,
): Promise<void> {
  const isTerminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const progress = isTerminal ? new Progress(process.stderr, command) : undefined;
  // eslint-disable-next-line require-yield -- execa gives it each line, and keeps what it yields
  function* print(line: unknown): Generator<never> {
    progress?.print(String(line));
  }
  const output = progress ? print : 2;
  const result = await execa(file, args, { cwd, reject: false, stdio: ['ignore', output, output] });
  progress?.end();
  if (!result.failed) return;
  const reason =
    result.code === 'ENOENT'
      ? `could not start: ${file} is not installed`
      : `failed with ${result.signal ?? `exit code ${result.exitCode}`}`;
  throw new DiagnosticError([projectMessages.stepFailed({ command, reason, hint })]);
}
