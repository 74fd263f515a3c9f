import inspector from 'node:inspector';
import path from 'node:path';
import { counted } from '../../base/counted.js';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { isInside } from '../../base/file-system.js';
import { runOnChange } from '../../base/watch.js';
import { DEFAULT_ARGS_PREFIX } from '../../runtime/conf/load/arguments.js';
import { ACTIVE_PROFILES } from '../../runtime/conf/values/profiles.js';
import { isProjectFile } from '../idl/file-names.js';
import { changedDocumentFiles } from '../importer/document-files.js';
import { precompileDecorators } from '../ts-program/decorator-metadata.js';
import type { Precompiled } from '../ts-program/emit-decorated.js';
import { AppProcess, type Launch, type Port } from './app-process.js';
import { generateHttp } from './generate.js';
import { requireEntry, enterProject, findProject, type ProjectFile } from './project-file.js';
import { RunFolder } from './run-folder.js';
import { Standby } from './standby.js';
import {
  isConfigFile,
  isGenerated,
  isInProjectFolders,
  isOwnSource,
  projectFolders,
} from './watched-files.js';

export interface RunOptions {
  readonly entry: string | undefined;
  readonly defines: readonly string[];
  readonly profiles: readonly string[];
  readonly args: readonly string[];
  /** For Node itself, such as `--inspect`. */
  readonly nodeFlags: readonly string[];
  readonly watch: boolean;
  /** These two are told what `--watch` is doing, and what it has found wrong. */
  readonly notify: (message: string) => void;
  readonly report: (diagnostics: readonly Diagnostic[]) => void;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const TERMINATED = 143;
/** Windows shares sockets between processes in another way, which has not been tested. */
const CAN_PASS_PORTS = process.platform !== 'win32';
/** npm passes on a Ctrl-C that the terminal has sent here as well. */
const ECHO_MILLISECONDS = 200;

/** Runs the app to its end, or with `watch` until a signal, and gives the exit code. */
export async function runApp(options: RunOptions): Promise<number> {
  // NODE_OPTIONS has opened one here too, on the port that the app is about to ask for.
  inspector.close();
  const folder = new RunFolder();
  try {
    return await supervise(options, folder);
  } finally {
    folder.remove();
  }
}

async function supervise(options: RunOptions, folder: RunFolder): Promise<number> {
  const given = options.entry === undefined ? undefined : path.resolve(options.entry);
  const project = enterProject();
  const command = commandFor(given ?? project.main, options);
  const precompile = (): Promise<Precompiled> => precompileDecorators(command.entry, 'node');
  // Until the handlers below are in place, a signal ends this slow step at once.
  const precompiled = options.watch ? {} : await precompile();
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
  if (!options.watch) {
    app = new AppProcess({ ...command, settingsFile: folder.prepare(precompiled, false) });
    return app.exitCode;
  }

  const standby = new Standby();
  function startNext(
    current: Precompiled,
    onConfigFile: (file: string) => void,
    port: Port | undefined,
  ): AppProcess {
    try {
      const settingsFile = folder.prepare(current, true);
      return standby.start(
        { ...command, settingsFile, onConfigFile, keepsPort: CAN_PASS_PORTS },
        port,
      );
    } catch (error) {
      // Left open, it would keep every later start from listening.
      port?.handle.close();
      throw error;
    }
  }

  const watching = { project, folder, signal: stopping.signal };
  await restartOnChange(watching, options, async (onConfigFile, changed) => {
    if (app) options.notify(restartNotice(changed, project.root));
    const current = await precompile();
    const old = (replaced = app);
    const port = await old?.takePort();
    if (!stopping.signal.aborted) old?.signal('SIGTERM');
    await old?.exitCode;
    if (stopping.signal.aborted) return port?.handle.close();
    const started = (app = startNext(current, onConfigFile, port));
    void started.exitCode.then((code) => {
      // One that is replaced before it handles signals ends by ours.
      const isOurDoing = stopping.signal.aborted || (started === replaced && code === TERMINATED);
      if (code !== 0 && !isOurDoing) options.notify(`The app exited with ${code}.`);
    });
  });
  standby.discard();
  return (await app?.exitCode) ?? 0;
}

function restartNotice([first, ...others]: readonly string[], root: string): string {
  if (first === undefined) return 'Restarting.';
  const more = others.length > 0 ? ` and ${counted(others.length, 'other file')}` : '';
  return `Restarting: ${path.relative(root, first)}${more} changed.`;
}

/** While the IDL is broken, the app that is running stays. */
function restartOnChange(
  { project, folder, signal }: { project: ProjectFile; folder: RunFolder; signal: AbortSignal },
  { notify, report }: RunOptions,
  restart: (onConfigFile: (file: string) => void, changed: readonly string[]) => Promise<void>,
): Promise<void> {
  const configFiles = new Set<string>();
  // Code that is generated here is followed by its restart already.
  const generators = project.http.length > 0 ? ['gs mock', 'gs http-gen'] : ['gs mock'];
  const matches = (file: string): boolean =>
    configFiles.has(file) ||
    isConfigFile(file) ||
    isProjectFile(file) ||
    isOwnSource(file, generators);
  const isFollowed = (file: string): boolean =>
    (isInProjectFolders(project, file) && matches(file)) ||
    project.http.some(
      ({ output }) => path.dirname(file) === output && isGenerated(file, ['gs http-gen']),
    );
  const poll = (): string[] => [
    ...folder.changedImports().filter((file) => !isFollowed(file)),
    ...changedDocumentFiles(),
  ];
  const onError = (error: unknown): void =>
    error instanceof DiagnosticError ? report(error.diagnostics) : notify(String(error));

  return runOnChange(
    { ...projectFolders(project), matches, poll, signal, onError },
    async (watchAlso, changed) => {
      report((await generateHttp(findProject(project.root), false)).warnings);
      await restart((file) => {
        configFiles.add(file);
        if (!isInside(project.root, file)) watchAlso([file]);
      }, changed);
    },
  );
}

function commandFor(
  entry: string,
  { defines, profiles, args, nodeFlags }: RunOptions,
): Omit<Launch, 'settingsFile'> {
  requireEntry(entry, 'name it, as in gs run src/server.ts, or set "main" in gs.json');
  const pairs =
    profiles.length > 0 ? [...defines, `${ACTIVE_PROFILES}=${profiles.join()}`] : defines;
  const prefix = process.env.GS_ARGS_PREFIX || DEFAULT_ARGS_PREFIX;
  return { entry, nodeFlags, args: [...pairs.map((pair) => prefix + pair), ...args] };
}
