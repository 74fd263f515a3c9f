import { execa, type ResultPromise } from 'execa';
import { constants } from 'node:os';

export interface Launch {
  readonly entry: string;
  readonly args: readonly string[];
  readonly cwd: string;
}

const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** Runs first in the app. If `gs` is killed outright, its channel closes, and the app stops too. */
const ORPHAN_GUARD = `
  if (process.channel && process.env.GSRUN_PARENT === String(process.ppid)) {
    delete process.env.GSRUN_PARENT;
    process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
    process.channel.unref();
  }`;

/** An app under tsx. It has its own process group, so a Ctrl-C reaches it only through `signal`. */
export class AppProcess {
  /** As a shell gives it: 128 and the signal's number for a process that was killed. */
  readonly exitCode: Promise<number>;
  readonly #child: Pick<ResultPromise, 'pid' | 'kill'>;
  #hasEnded = false;

  constructor({ entry, args, cwd }: Launch) {
    const preloads = [
      import.meta.resolve('tsx'),
      `data:text/javascript,${encodeURIComponent(ORPHAN_GUARD)}`,
    ];
    const child = execa(
      process.execPath,
      [...preloads.flatMap((url) => ['--import', url]), entry, ...args],
      {
        cwd,
        env: { GSRUN_PARENT: String(process.pid) },
        stdio: 'inherit',
        ipc: true,
        detached: HAS_PROCESS_GROUPS,
        cleanup: false,
        reject: false,
        forceKillAfterDelay: false,
      },
    );
    this.#child = child;
    this.exitCode = child.then(({ exitCode, signal }) => {
      this.#hasEnded = true;
      this.#endLeftovers();
      return exitCode ?? (signal ? 128 + constants.signals[signal] : 1);
    });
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
