import { getTsconfig, parseTsconfig } from 'get-tsconfig';
import fs from 'node:fs';
import path from 'node:path';
import { nearestPackage } from '../ts-program/package-json.js';
import { AppProcess, type Launch, type Port } from './app-process.js';

/**
 * Under `--watch`, the next process is started ahead of the edit, and waits before it loads any of the
 * app's code. That takes the start of Node and of tsx out of a restart.
 */
export class Standby {
  #waiting: { readonly process: AppProcess; readonly basis: string } | undefined;
  #timer: NodeJS.Timeout | undefined;
  #latest: AppProcess | undefined;

  /** Starts the app, in the waiting process if nothing that it has read has changed. */
  start(launch: Launch, port: Port | undefined): AppProcess {
    const waiting = this.#waiting;
    const isUsable = waiting?.process.isAlive && waiting.basis === this.#basisFor(launch);
    if (isUsable) this.#waiting = undefined;
    this.discard();
    // A debugger's port can be open only once, and a preload may read files that an edit changes.
    if (launch.nodeFlags.length === 0 && !process.env.NODE_OPTIONS) {
      this.#timer = setTimeout(() => this.#prepare(launch), HEAD_START_MILLISECONDS);
    }
    const waits = port !== undefined;
    this.#latest = isUsable ? waiting.process : new AppProcess(launch, { waits });
    if (isUsable || waits) this.#latest.release(launch, port);
    return this.#latest;
  }

  discard(): void {
    clearTimeout(this.#timer);
    this.#waiting?.process.signal('SIGKILL');
    this.#waiting = undefined;
  }

  #prepare(launch: Launch): void {
    const basis = this.#basisFor(launch);
    if (basis === undefined) return;
    this.#waiting = { basis, process: new AppProcess(launch, { waits: true }) };
  }

  /**
   * When Node exits, it restores the terminal mode that it started with. A process that started while
   * the app had set raw mode would leave the terminal in it, and Ctrl-C would no longer stop `gs`.
   */
  #basisFor(launch: Launch): string | undefined {
    return this.#latest?.usesRawMode ? undefined : basisOf(launch);
  }
}

/** The app that has just started should not share the processor with the next one. */
const HEAD_START_MILLISECONDS = 500;

/** What Node and tsx read before the wait. If any of it is broken, a new process must report that. */
function basisOf({ entry }: Launch): string | undefined {
  try {
    const realEntry = fs.realpathSync(entry);
    const named = process.env.TSX_TSCONFIG_PATH;
    const tsconfig = named ? parseTsconfig(named) : getTsconfig();
    return JSON.stringify([realEntry, nearestPackage(path.dirname(realEntry)), tsconfig]);
  } catch {
    return undefined;
  }
}
