import path from 'node:path';
import { counted } from '../../base/counted.js';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { isInside } from '../../base/file-system.js';
import { runOnChange } from '../../base/watch.js';
import { precompileDecorators } from '../ts-program/decorator-metadata.js';
import type { Precompiled } from '../ts-program/emit-decorated.js';
import type { AppCommand, AppProcess, Port } from './app-process.js';
import { generateHttp } from './generate.js';
import { findProject, type ProjectFile } from './project-file.js';
import type { RunFolder } from './run-folder.js';
import { Standby } from './standby.js';
import { appInputs } from './watched-files.js';

/** Is told what `--watch` is doing, and what it has found wrong. */
export interface WatchReporter {
  readonly notify: (message: string) => void;
  readonly report: (diagnostics: readonly Diagnostic[]) => void;
}

type OnConfigFile = (file: string) => void;

const TERMINATED = 143;
/** Windows shares sockets between processes in another way, which has not been tested. */
const CAN_PASS_PORTS = process.platform !== 'win32';

/** The app under `gs run --watch`, which gets a new process after each change. */
export class WatchedApp {
  readonly #project: ProjectFile;
  readonly #command: AppCommand;
  readonly #folder: RunFolder;
  readonly #reporter: WatchReporter;
  readonly #standby = new Standby();
  readonly #stopping = new AbortController();
  #current: AppProcess | undefined;
  #replaced: AppProcess | undefined;

  constructor(
    project: ProjectFile,
    command: AppCommand,
    folder: RunFolder,
    reporter: WatchReporter,
  ) {
    this.#project = project;
    this.#command = command;
    this.#folder = folder;
    this.#reporter = reporter;
  }

  /** Runs until `stop`, and returns the exit code of the last process. */
  async run(): Promise<number> {
    const { root } = this.#project;
    const { notify, report } = this.#reporter;
    const configFiles = new Set<string>();
    const inputs = appInputs(this.#project, configFiles, () => this.#folder.changedImports());
    const onError = (error: unknown): void =>
      error instanceof DiagnosticError ? report(error.diagnostics) : notify(String(error));

    const options = { ...inputs, signal: this.#stopping.signal, onError };
    await runOnChange(options, async (watchAlso, changed) => {
      // While the IDL is broken, this throws, and the running app stays.
      report((await generateHttp(findProject(root), false)).warnings);
      if (this.#current) notify(restartNotice(changed, root));
      await this.#restart((file) => {
        configFiles.add(file);
        if (!isInside(root, file)) watchAlso([file]);
      });
    });
    this.#standby.discard();
    return (await this.#current?.exitCode) ?? 0;
  }

  stop(signal: NodeJS.Signals): void {
    this.#stopping.abort();
    this.#current?.signal(signal);
  }

  async #restart(onConfigFile: OnConfigFile): Promise<void> {
    const { signal } = this.#stopping;
    const precompiled = await precompileDecorators(this.#command.entry, 'node');
    const old = (this.#replaced = this.#current);
    const port = await old?.takePort();
    if (!signal.aborted) old?.signal('SIGTERM');
    await old?.exitCode;
    if (signal.aborted) return port?.handle.close();
    try {
      this.#start(precompiled, onConfigFile, port);
    } catch (error) {
      // Left open, it would keep every later process from listening.
      port?.handle.close();
      throw error;
    }
  }

  #start(precompiled: Precompiled, onConfigFile: OnConfigFile, port: Port | undefined): void {
    const settingsFile = this.#folder.prepare(precompiled, true);
    const launch = { ...this.#command, settingsFile, onConfigFile, keepsPort: CAN_PASS_PORTS };
    const started = (this.#current = this.#standby.start(launch, port));
    void started.exitCode.then((code) => {
      // A process that is replaced before it handles signals is killed by our SIGTERM.
      const wasReplaced = started === this.#replaced && code === TERMINATED;
      if (code === 0 || wasReplaced || this.#stopping.signal.aborted) return;
      this.#reporter.notify(`The app exited with code ${code}. Waiting for a change.`);
    });
  }
}

function restartNotice([first, ...others]: readonly string[], root: string): string {
  if (first === undefined) return 'Restarting.';
  const more = others.length > 0 ? ` and ${counted(others.length, 'other file')}` : '';
  return `Restarting: ${path.relative(root, first)}${more} changed.`;
}
