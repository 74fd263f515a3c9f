import { execa, type ResultPromise } from 'execa';
import { constants } from 'node:os';
import { preloadUrl } from './preloads.js';

export interface Launch {
  readonly entry: string;
  readonly args: readonly string[];
  /** For Node itself, such as `--inspect`. */
  readonly nodeFlags: readonly string[];
  /** From `RunFolder.prepare`. */
  readonly settingsFile: string | undefined;
  /** Told of each local configuration file that the app looks for. */
  readonly onConfigFile?: (file: string) => void;
}

const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** An app under tsx. It has its own process group, so a Ctrl-C reaches it only through `signal`. */
export class AppProcess {
  /** As a shell gives it: 128 and the signal's number for a process that was killed. */
  readonly exitCode: Promise<number>;
  readonly #child: Pick<ResultPromise, 'pid' | 'kill' | 'connected' | 'send'>;
  #onConfigFile: Launch['onConfigFile'];
  #hasEnded = false;

  /** One that `waits` loads none of the app's code until `release`. */
  constructor(launch: Launch, { waits = false } = {}) {
    const { entry, args, nodeFlags, settingsFile } = launch;
    const standby = waits ? [preloadUrl('standby')] : [];
    const preloads = [preloadUrl('typescript'), ...standby, preloadUrl('gs-run-link')];
    const child = execa(
      process.execPath,
      [...nodeFlags, ...preloads.flatMap((url) => ['--import', url]), entry, ...args],
      {
        env: {
          GSRUN_PARENT: String(process.pid),
          GSRUN_SETTINGS: settingsFile,
          GSRUN_WAITS: waits ? '1' : undefined,
        },
        stdio: 'inherit',
        ipc: true,
        buffer: false,
        detached: HAS_PROCESS_GROUPS,
        cleanup: false,
        reject: false,
        forceKillAfterDelay: false,
      },
    );
    this.#child = child;
    this.#onConfigFile = launch.onConfigFile;
    child.on('message', (message: { configFile?: unknown } | null) => {
      if (typeof message?.configFile === 'string') this.#onConfigFile?.(message.configFile);
    });
    this.exitCode = child.then(({ exitCode, signal }) => {
      this.#hasEnded = true;
      this.#endLeftovers();
      return exitCode ?? (signal ? 128 + constants.signals[signal] : 1);
    });
  }

  /** Lets a waiting process run the app. Tells whether it is still there to do so. */
  release({ onConfigFile }: Launch): boolean {
    if (this.#hasEnded || !this.#child.connected) return false;
    this.#onConfigFile = onConfigFile;
    // If it has just died, its exit code says so.
    this.#child.send('start', () => undefined);
    return true;
  }

  signal(name: NodeJS.Signals): void {
    // On Windows the console has sent Ctrl-C to the app already.
    if (!this.#hasEnded && (HAS_PROCESS_GROUPS || name !== 'SIGINT')) this.#child.kill(name);
  }

  #endLeftovers(): void {
    const { pid } = this.#child;
    try {
      if (HAS_PROCESS_GROUPS && pid) process.kill(-pid, 'SIGTERM');
    } catch {
      // The app left nothing running.
    }
  }
}
