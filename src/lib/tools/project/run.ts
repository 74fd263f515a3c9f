import inspector from 'node:inspector';
import path from 'node:path';
import { DEFAULT_ARGS_PREFIX } from '../../runtime/conf/load/arguments.js';
import { ACTIVE_PROFILES } from '../../runtime/conf/values/profiles.js';
import { precompileDecorators } from '../ts-program/decorator-metadata.js';
import { AppProcess, type AppCommand } from './app-process.js';
import { requireEntry, enterProject } from './project-file.js';
import { RunFolder } from './run-folder.js';
import { WatchedApp, type WatchReporter } from './watched-app.js';

export interface RunOptions extends WatchReporter {
  readonly entry: string | undefined;
  readonly defines: readonly string[];
  readonly profiles: readonly string[];
  readonly args: readonly string[];
  /** For Node itself, such as `--inspect`. */
  readonly nodeFlags: readonly string[];
  readonly watch: boolean;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** npm passes on a Ctrl-C that the terminal has sent here as well. */
const ECHO_MILLISECONDS = 200;

/** Runs the app to its end, or with `watch` until a signal, and returns the exit code. */
export async function runApp(options: RunOptions): Promise<number> {
  // NODE_OPTIONS has opened one here too, on the port that the app is about to ask for.
  inspector.close();
  const given = options.entry === undefined ? undefined : path.resolve(options.entry);
  const project = enterProject();
  const command = commandFor(given ?? project.main, options);
  const folder = new RunFolder();
  try {
    if (!options.watch) return await runOnce(command, folder);
    const app = new WatchedApp(project, command, folder, options);
    forwardSignals((name) => app.stop(name));
    return await app.run();
  } finally {
    folder.remove();
  }
}

async function runOnce(command: AppCommand, folder: RunFolder): Promise<number> {
  // Until signals are forwarded, one ends this slow step at once.
  const precompiled = await precompileDecorators(command.entry, 'node');
  const settingsFile = folder.prepare(precompiled, false);
  forwardSignals((name) => app.signal(name));
  const app = new AppProcess({ ...command, settingsFile });
  return app.exitCode;
}

function forwardSignals(forward: (name: NodeJS.Signals) => void): void {
  let lastSignalAt = -Infinity;
  for (const name of SIGNALS) {
    process.on(name, () => {
      if (performance.now() - lastSignalAt < ECHO_MILLISECONDS) return;
      lastSignalAt = performance.now();
      // An app that loses its terminal should stop as gracefully as at any other request.
      forward(name === 'SIGHUP' ? 'SIGTERM' : name);
    });
  }
}

function commandFor(entry: string, { defines, profiles, args, nodeFlags }: RunOptions): AppCommand {
  requireEntry(entry, 'pass the file, as in gs run src/server.ts, or set "main" in gs.json');
  const pairs =
    profiles.length > 0 ? [...defines, `${ACTIVE_PROFILES}=${profiles.join()}`] : defines;
  const prefix = process.env.GS_ARGS_PREFIX || DEFAULT_ARGS_PREFIX;
  return { entry, nodeFlags, args: [...pairs.map((pair) => prefix + pair), ...args] };
}
