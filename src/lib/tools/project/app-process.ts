import { execa } from 'execa';
import type { ChildProcess, SendHandle } from 'node:child_process';
import { constants } from 'node:os';
import { preloadUrl } from './preloads.js';

export interface AppCommand {
  readonly entry: string;
  readonly args: readonly string[];
  /** For Node itself, such as `--inspect`. */
  readonly nodeFlags: readonly string[];
}

export interface Launch extends AppCommand {
  /** From `RunFolder.prepare`. */
  readonly settingsFile: string | undefined;
  /** Whether the process can pass its port on, with `takePort`. */
  readonly keepsPort?: boolean;
  /** Told of each local configuration file that the app looks for. */
  readonly onConfigFile?: (file: string) => void;
}

/** The built-in HTTP server's listening socket, on its way from one process to the next. */
export interface Port {
  readonly address: unknown;
  readonly handle: SendHandle & { close(): void };
}

/** What the modules in templates/node send. The app itself may send anything. */
interface Message {
  readonly configFile?: unknown;
  readonly isWaiting?: true;
  readonly usesRawMode?: true;
  readonly hasPort?: true;
  readonly givesPort?: true;
  readonly address?: unknown;
}

const HAS_PROCESS_GROUPS = process.platform !== 'win32';
/** An app that is stuck in a loop, or paused in a debugger, does not answer. */
const ANSWER_MILLISECONDS = 1000;

/** An app under tsx. It has its own process group, so a Ctrl-C reaches it only through `signal`. */
export class AppProcess {
  /** As a shell gives it: 128 and the signal's number for a process that was killed. */
  readonly exitCode: Promise<number>;
  readonly #child: Pick<ChildProcess, 'pid' | 'kill' | 'connected' | 'send'>;
  #onConfigFile: Launch['onConfigFile'];
  #hasEnded = false;
  #isWaiting = false;
  #isReleased = false;
  #hasPort = false;
  #usesRawMode = false;
  /** Stays open here until the process says that it has it. */
  #portToGive: Port | undefined;
  #onPort: ((port: Port | undefined) => void) | undefined;

  /** One that `waits` loads none of the app's code until `release`. */
  constructor(launch: Launch, { waits = false } = {}) {
    const { entry, args, nodeFlags, settingsFile, keepsPort } = launch;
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
          GSRUN_KEEPS_PORT: keepsPort ? '1' : undefined,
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
    child.on('message', (message: Message | null, handle?: Port['handle']) => {
      this.#receive(message ?? {}, handle);
    });
    this.exitCode = child.then(({ exitCode, signal }) => {
      this.#hasEnded = true;
      this.#closePortToGive();
      this.#onPort?.(undefined);
      this.#endLeftovers();
      return exitCode ?? (signal ? 128 + constants.signals[signal] : 1);
    });
  }

  get isAlive(): boolean {
    return !this.#hasEnded && this.#child.connected;
  }

  /** Whether the app has put the terminal in raw mode, as `readline` does. */
  get usesRawMode(): boolean {
    return this.#usesRawMode;
  }

  /** Lets a waiting process run the app, on the previous process's port if there is one. */
  release({ onConfigFile }: Launch, port: Port | undefined): void {
    this.#onConfigFile = onConfigFile;
    this.#portToGive = port;
    this.#isReleased = true;
    if (this.#isWaiting) this.#sendStart();
  }

  /** A second handle on the app's port, which keeps it open after the app has stopped. */
  takePort(): Promise<Port | undefined> {
    const port = this.#portToGive;
    this.#portToGive = undefined;
    if (port || !this.#hasPort || !this.isAlive) return Promise.resolve(port);
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.#onPort?.(undefined), ANSWER_MILLISECONDS);
      this.#onPort = (given) => {
        clearTimeout(timer);
        this.#onPort = undefined;
        resolve(given);
      };
      this.#child.send('gs:give-port', () => undefined);
    });
  }

  signal(name: NodeJS.Signals): void {
    // On Windows the console has sent Ctrl-C to the app already.
    if (!this.#hasEnded && (HAS_PROCESS_GROUPS || name !== 'SIGINT')) this.#child.kill(name);
  }

  #receive(message: Message, handle: Port['handle'] | undefined): void {
    if (typeof message.configFile === 'string') this.#onConfigFile?.(message.configFile);
    if (message.isWaiting && !this.#isWaiting) {
      this.#isWaiting = true;
      if (this.#isReleased) this.#sendStart();
    }
    if (message.usesRawMode) this.#usesRawMode = true;
    if (message.hasPort) {
      this.#hasPort = true;
      this.#closePortToGive();
    }
    if (message.givesPort) {
      if (this.#onPort) this.#onPort(handle && { address: message.address, handle });
      else handle?.close();
    }
  }

  #sendStart(): void {
    const port = this.#portToGive;
    // If it has just died, its exit code says so.
    this.#child.send({ address: port?.address }, port?.handle, () => undefined);
  }

  #closePortToGive(): void {
    this.#portToGive?.handle.close();
    this.#portToGive = undefined;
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
