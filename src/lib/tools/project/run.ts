import fs from 'node:fs';
import path from 'node:path';
import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../base/file-system.js';
import { runOnChange } from '../../base/watch.js';
import { DEFAULT_ARGS_PREFIX } from '../../runtime/conf/layers/arguments.js';
import { ACTIVE_PROFILES } from '../../runtime/conf/layers/profiles.js';
import { AppProcess, type Launch } from './app-process.js';
import { findProject } from './project-file.js';

export interface RunOptions {
  readonly entry: string | undefined;
  readonly defines: readonly string[];
  readonly profiles: readonly string[];
  readonly args: readonly string[];
  readonly watch: boolean;
  /** Told what `--watch` is doing. */
  readonly notify: (message: string) => void;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** npm passes on a Ctrl-C that the terminal has sent here as well. */
const ECHO_MILLISECONDS = 200;

const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
const TEST_FILE = /\.(test|spec)\.\w+$/;
/** Other JSON and YAML may be data that the app itself writes, which would restart it for ever. */
const SETTINGS_FILE =
  /^(\.env|(package|tsconfig|gs)\.json|(app|application|boot)(-.+)?\.(properties|ya?ml|to?ml|json))$/;
const UNWATCHED_FOLDER = /^(node_modules|dist|coverage|\.git)$/;

/** Runs the app to its end, or with `watch` until a signal, and gives the exit code. */
export async function runApp(options: RunOptions): Promise<number> {
  const launch = prepare(options);
  const stopping = new AbortController();
  let app: AppProcess | undefined;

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

  async function restart(): Promise<void> {
    const old = app;
    if (old) options.notify('Restarting.');
    old?.signal('SIGTERM');
    await old?.exitCode;
    if (stopping.signal.aborted) return;
    const started = (app = new AppProcess(launch));
    void started.exitCode.then((code) => {
      if (code !== 0 && !stopping.signal.aborted) options.notify(`The app exited with ${code}.`);
    });
  }

  await runOnChange(
    {
      paths: [launch.cwd],
      ignored: (file) => file !== launch.cwd && UNWATCHED_FOLDER.test(path.basename(file)),
      matches: (file) =>
        (SOURCE_FILE.test(file) && !TEST_FILE.test(file)) ||
        SETTINGS_FILE.test(path.basename(file)),
      signal: stopping.signal,
      onError: (error) => options.notify(String(error)),
    },
    restart,
  );
  return (await app?.exitCode) ?? 0;
}

function prepare({ entry: given, defines, profiles, args }: RunOptions): Launch {
  const project = findProject(process.cwd());
  const entry = given === undefined ? project.main : path.resolve(given);
  if (!fs.existsSync(entry)) {
    const hint = 'name it, as in gs run src/server.ts, or set "main" in gs.json';
    throw new DiagnosticError([appMessages.noEntry({ path: displayPath(entry), hint })]);
  }
  const pairs =
    profiles.length > 0 ? [...defines, `${ACTIVE_PROFILES}=${profiles.join()}`] : defines;
  const prefix = process.env.GS_ARGS_PREFIX || DEFAULT_ARGS_PREFIX;
  return { entry, cwd: project.root, args: [...pairs.map((pair) => prefix + pair), ...args] };
}
