import { getTsconfig } from 'get-tsconfig';
import { randomUUID } from 'node:crypto';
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

  /** Starts the app, in the waiting process if nothing that it has read has changed. */
  start(launch: Launch, port: Port | undefined): AppProcess {
    const waiting = this.#waiting;
    const isUsable = waiting?.basis === basisOf(launch) && waiting.process.isAlive;
    if (isUsable) this.#waiting = undefined;
    this.discard();
    // A debugger's port can be open only once, and a preload may read files that an edit changes.
    if (launch.nodeFlags.length === 0 && !process.env.NODE_OPTIONS) {
      this.#timer = setTimeout(() => this.#prepare(launch), HEAD_START_MILLISECONDS);
    }
    if (!isUsable && !port) return new AppProcess(launch);
    const app = isUsable ? waiting.process : new AppProcess(launch, { waits: true });
    app.release(launch, port);
    return app;
  }

  discard(): void {
    clearTimeout(this.#timer);
    this.#waiting?.process.signal('SIGKILL');
    this.#waiting = undefined;
  }

  #prepare(launch: Launch): void {
    const basis = basisOf(launch);
    this.#waiting = { basis, process: new AppProcess(launch, { waits: true }) };
  }
}

/** The app that has just started should not share the processor with the next one. */
const HEAD_START_MILLISECONDS = 500;

/** What Node and tsx read before the wait. */
function basisOf({ entry }: Launch): string {
  try {
    const realEntry = fs.realpathSync(entry);
    return JSON.stringify([realEntry, nearestPackage(path.dirname(realEntry)), getTsconfig()]);
  } catch {
    // A new process reports what is wrong.
    return randomUUID();
  }
}
