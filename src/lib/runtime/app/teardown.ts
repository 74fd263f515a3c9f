import type { Task } from '../container/beans.js';
import { failure } from './errors.js';

/** Once the deadline has passed, each further step still gets this long. */
const GRACE_MILLISECONDS = 1000;

/** Runs the steps of a stop under one deadline, going on past failures and hangs. */
export class Teardown {
  readonly #errors: Error[];
  readonly #timeout: number;
  readonly #endsAt: number;
  readonly #expiry = new AbortController();

  /** A `timeout` of 0 is none. */
  constructor(timeout: number, errors: Error[]) {
    this.#errors = errors;
    this.#timeout = timeout;
    this.#endsAt = performance.now() + timeout;
  }

  /** Aborts when the time has run out. */
  get signal(): AbortSignal {
    return this.#expiry.signal;
  }

  async together(tasks: readonly Task[]): Promise<void> {
    const pending = new Set(tasks);
    const runs = tasks.map(async (task) => {
      try {
        await task.run();
      } catch (error) {
        this.#errors.push(failure(task.label(), error));
      }
      pending.delete(task);
    });

    let timer: NodeJS.Timeout | undefined;
    const left = this.signal.aborted
      ? Math.min(this.#timeout, GRACE_MILLISECONDS)
      : this.#endsAt - performance.now();
    const expired = new Promise((resolve) => {
      if (this.#timeout > 0) timer = setTimeout(resolve, Math.max(left, 1));
    });
    await Promise.race([Promise.all(runs), expired]);
    clearTimeout(timer);
    if (pending.size === 0) return;
    for (const { label } of pending) {
      this.#errors.push(
        new Error(`${label()} did not finish within app.shutdown.timeout (${this.#timeout} ms)`),
      );
    }
    this.#expiry.abort();
  }
}
