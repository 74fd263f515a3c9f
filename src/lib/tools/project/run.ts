import path from 'node:path';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { isInside } from '../../base/file-system.js';
import { runOnChange } from '../../base/watch.js';
import { DEFAULT_ARGS_PREFIX } from '../../runtime/conf/load/arguments.js';
import { ACTIVE_PROFILES } from '../../runtime/conf/values/profiles.js';
import { isProjectFile } from '../idl/file-names.js';
import { AppProcess, type Launch } from './app-process.js';
import { generateHttp } from './generate.js';
import { requireEntry, enterProject, findProject, type ProjectFile } from './project-file.js';
import { isConfigFile, isOwnSource, projectFolders } from './watched-files.js';

export interface RunOptions {
  readonly entry: string | undefined;
  readonly defines: readonly string[];
  readonly profiles: readonly string[];
  readonly args: readonly string[];
  readonly watch: boolean;
  /** These two are told what `--watch` is doing, and what it has found wrong. */
  readonly notify: (message: string) => void;
  readonly report: (diagnostics: readonly Diagnostic[]) => void;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const TERMINATED = 143;
/** npm passes on a Ctrl-C that the terminal has sent here as well. */
const ECHO_MILLISECONDS = 200;

/** Runs the app to its end, or with `watch` until a signal, and gives the exit code. */
export async function runApp(options: RunOptions): Promise<number> {
  const given = options.entry === undefined ? undefined : path.resolve(options.entry);
  const project = enterProject();
  const launch = prepare(given ?? project.main, options);
  const stopping = new AbortController();
  let app: AppProcess | undefined;
  let replaced: AppProcess | undefined;

  let lastSignalAt = -Infinity;
  for (const name of SIGNALS) {
    process.on(name, () => {
      if (performance.now() - lastSignalAt < ECHO_MILLISECONDS) return;
      lastSignalAt = performance.now();
      stopping.abort();
      // An app that loses its terminal should stop as gracefully as at any other request.
      app?.signal(name === 'SIGHUP' ? 'SIGTERM' : name);
    });
  }
  if (!options.watch) return (app = new AppProcess(launch)).exitCode;

  await restartOnChange(project, options, stopping.signal, async (onConfigFile) => {
    const old = (replaced = app);
    if (old) options.notify('Restarting.');
    old?.signal('SIGTERM');
    await old?.exitCode;
    if (stopping.signal.aborted) return;
    const started = (app = new AppProcess({ ...launch, onConfigFile }));
    void started.exitCode.then((code) => {
      // One that is replaced before it handles signals ends by ours.
      const isOurDoing = stopping.signal.aborted || (started === replaced && code === TERMINATED);
      if (code !== 0 && !isOurDoing) options.notify(`The app exited with ${code}.`);
    });
  });
  return (await app?.exitCode) ?? 0;
}

/** While the IDL is broken, the app that is running stays. */
function restartOnChange(
  project: ProjectFile,
  { notify, report }: RunOptions,
  signal: AbortSignal,
  restart: (onConfigFile: (file: string) => void) => Promise<void>,
): Promise<void> {
  const configFiles = new Set<string>();
  // Code that is generated here is followed by its restart already.
  const generators = project.http.length > 0 ? ['gs mock', 'gs http-gen'] : ['gs mock'];
  const matches = (file: string): boolean =>
    configFiles.has(file) ||
    isConfigFile(file) ||
    isProjectFile(file) ||
    isOwnSource(file, generators);
  const onError = (error: unknown): void =>
    error instanceof DiagnosticError ? report(error.diagnostics) : notify(String(error));

  return runOnChange(
    { ...projectFolders(project), matches, signal, onError },
    async (watchAlso) => {
      report((await generateHttp(findProject(project.root), false)).warnings);
      await restart((file) => {
        configFiles.add(file);
        if (!isInside(project.root, file)) watchAlso([file]);
      });
    },
  );
}

function prepare(entry: string, { defines, profiles, args }: RunOptions): Launch {
  requireEntry(entry, 'name it, as in gs run src/server.ts, or set "main" in gs.json');
  const pairs =
    profiles.length > 0 ? [...defines, `${ACTIVE_PROFILES}=${profiles.join()}`] : defines;
  const prefix = process.env.GS_ARGS_PREFIX || DEFAULT_ARGS_PREFIX;
  return { entry, args: [...pairs.map((pair) => prefix + pair), ...args] };
}
