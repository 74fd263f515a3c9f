import { pause } from '../../../base/pause.js';
import type { Snapshot } from './content.js';
import { isFailure, type Failure, type Source } from './source.js';
import { backoff, jitter, TimeoutError, within } from './timing.js';

/** A storm of changes, or a watch that never waits, makes no more than one pull in this time. */
const MIN_CYCLE = 100;
/** A watch that ends after this long has worked, and has met a proxy's idle limit or a restart. */
const SOUND_WATCH = 5000;
const POLL_JITTER = 0.1;
/** Reasons that differ each time, as by a request's number, must not fill the log. */
const MAX_REASONS = 20;

/** The part of a pino logger that is used here. */
export type Log = Record<'info' | 'warn' | 'error', (fields: object, message: string) => void>;

/** Keeps the newest content of one source, and logs each kind of failure once. */
export class Follower {
  readonly source: Source;
  /** From the last good pull. */
  latest: Snapshot | undefined;
  /** Why pulls have failed since then. */
  readonly #reasons = new Set<string>();
  #failedPulls = 0;
  #failedWatches = 0;
  #queue: Promise<unknown> = Promise.resolve();

  /** `first` is the outcome of the pull at the start, which the start reports itself. */
  constructor(source: Source, first: Snapshot | Failure) {
    this.source = source;
    this.#note(first);
  }

  /** Until the signal aborts. */
  async follow(log: Log, signal: AbortSignal, afterPull: () => Promise<void>): Promise<void> {
    let began = -Infinity;
    while (!signal.aborted) {
      await this.#untilDue(log, signal);
      if (this.source.canWatch) await pause(began + MIN_CYCLE - performance.now(), signal);
      began = performance.now();
      await this.pull(log, signal);
      await afterPull();
    }
  }

  /** One at a time, so that an older answer never lands after a newer one. */
  async pull(log: Log, signal: AbortSignal): Promise<void> {
    this.#queue = this.#queue.then(async () => {
      if (signal.aborted) return;
      const outcome = await this.source.pull(signal);
      if (signal.aborted) return;
      const source = this.source.settings.name;
      if (!isFailure(outcome)) {
        if (this.#reasons.size > 0) log.info({ source }, 'a configuration source works again');
      } else if (!this.#reasons.has(outcome.reason) && this.#reasons.size < MAX_REASONS) {
        const { reason } = outcome;
        log.warn({ source, reason }, 'a configuration source failed, so its last values are kept');
      }
      this.#note(outcome);
    });
    await this.#queue;
  }

  #note(outcome: Snapshot | Failure): void {
    if (isFailure(outcome)) {
      if (this.#reasons.size < MAX_REASONS) this.#reasons.add(outcome.reason);
      this.#failedPulls = outcome.wasReached ? 0 : this.#failedPulls + 1;
      this.#failedWatches = 0;
    } else {
      this.latest = outcome;
      this.#reasons.clear();
      this.#failedPulls = 0;
    }
  }

  async #untilDue(log: Log, signal: AbortSignal): Promise<void> {
    const { source } = this;
    const { interval, name } = source.settings;
    if (this.#failedPulls > 0) return pause(backoff(this.#failedPulls, interval), signal);
    const period = jitter(interval, POLL_JITTER);
    if (!source.canWatch) return pause(period, signal);

    const began = performance.now();
    try {
      // A connection can die silently, so no watch is trusted for longer than the interval.
      await within(period, signal, (inner) => source.waitForChange(inner));
      this.#failedWatches = 0;
    } catch (error) {
      const hasWorked = error instanceof TimeoutError || performance.now() - began > SOUND_WATCH;
      this.#failedWatches = hasWorked ? 0 : this.#failedWatches + 1;
      if (error instanceof TimeoutError || signal.aborted) return;
      // Only a second failure, with a good pull between, shows that the watch alone is at fault.
      if (this.#failedWatches === 2) {
        const fields = { source: name, reason: source.describe(error) };
        log.warn(fields, 'a configuration source cannot be watched, so it is polled');
      }
      await pause(backoff(Math.max(this.#failedWatches, 1), interval), signal);
    }
  }
}
