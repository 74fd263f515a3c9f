import { setTimeout as sleep } from 'node:timers/promises';

export interface Log {
  info(fields: object, message: string): void;
}

export class Heartbeat {
  beats = 0;
  readonly #interval: number;
  readonly #log: Log;

  constructor(interval: number, log: Log) {
    this.#interval = interval;
    this.#log = log;
  }

  /** When the app stops, the signal ends the sleep, and with it the job. */
  async run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      this.beats += 1;
      this.#log.info({ beats: this.beats }, 'alive');
      await sleep(this.#interval, undefined, { signal });
    }
  }
}
