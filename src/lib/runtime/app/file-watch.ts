import fs from 'node:fs';
import { errorCode } from '../../base/file-system.js';
import { pause } from '../../base/pause.js';

const POLL_MILLISECONDS = 250;
/** Editors save in several steps, so the files must have been still for this long. */
const QUIET_MILLISECONDS = 100;

/**
 * Follows configuration files by polling. Events would miss a symbolic link that is swapped further
 * up, as Kubernetes does it, and any change on a network drive or in some containers' mounts.
 */
export class FileWatch {
  readonly #list: () => readonly string[];

  constructor(list: () => readonly string[]) {
    this.#list = list;
  }

  /** Differs whenever a file has changed, come or gone. */
  state(): string {
    return JSON.stringify(this.#list().map((file) => [file, stateOf(file)]));
  }

  /** Until the signal aborts. The first call covers any edit that was made during the start. */
  async follow(signal: AbortSignal, onChange: () => Promise<void>): Promise<void> {
    let handled: string | undefined;
    while (!signal.aborted) {
      const state = this.state();
      await pause(state === handled ? POLL_MILLISECONDS : QUIET_MILLISECONDS, signal);
      if (state === handled || state !== this.state()) continue;
      handled = state;
      await onChange();
    }
  }
}

function stateOf(file: string): unknown {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    return stats && [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs];
  } catch (error) {
    return errorCode(error);
  }
}
