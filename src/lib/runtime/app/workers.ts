import { isAbortError } from '../../base/async.js';
import type { Task } from '../container/beans.js';
import type { Runnable, Server } from '../container/definition.js';
import { failure } from './errors.js';

export interface Labelled<Bean> {
  readonly bean: Bean;
  readonly label: string;
}

/** The jobs and servers of one started app, and the barrier at which the servers wait. */
export class Workers {
  readonly #signal: AbortSignal;
  readonly #onFailure: (error: Error) => void;
  readonly #running = new Map<Labelled<unknown>, Promise<void>>();
  readonly #unready = new Set<Labelled<Server>>();
  #servers: readonly Labelled<Server>[] = [];

  constructor(signal: AbortSignal, onFailure: (error: Error) => void) {
    this.#signal = signal;
    this.#onFailure = onFailure;
  }

  /** Resolves when every server is ready, and rejects if the app stops first. */
  start(jobs: readonly Labelled<Runnable>[], servers: readonly Labelled<Server>[]): Promise<void> {
    const signal = this.#signal;
    let open: () => void;
    const barrier = new Promise<void>((resolve, reject) => {
      open = resolve;
      signal.addEventListener('abort', () => reject(signal.reason as Error));
      if (servers.length === 0) resolve();
    });
    const arrive = (server: Labelled<Server>): Promise<void> => {
      this.#unready.delete(server);
      if (this.#unready.size === 0) open();
      return barrier;
    };

    this.#servers = servers;
    for (const server of servers) this.#unready.add(server);
    for (const job of jobs) this.#launch(job, () => job.bean.run(signal));
    for (const server of servers) {
      this.#launch(server, async () => {
        await server.bean.listenAndServe({ triggerAndWait: () => arrive(server) });
        await arrive(server);
      });
    }
    return barrier;
  }

  get hasServers(): boolean {
    return this.#servers.length > 0;
  }

  get awaited(): string {
    return `waiting for ${[...this.#unready].map(({ label }) => label).join(' and ')}`;
  }

  /** Resolves when no job and no server is left. */
  async idle(): Promise<void> {
    await Promise.all(this.#running.values());
  }

  shutdowns(deadline: AbortSignal): Task[] {
    return this.#servers.map(({ bean, label }) => ({
      label: () => `stopping ${label}`,
      run: () => bean.shutdown(deadline),
    }));
  }

  endings(): Task[] {
    return [...this.#running].map(([{ label }, ended]) => ({
      label: () => label,
      run: () => ended,
    }));
  }

  #launch(worker: Labelled<unknown>, work: () => unknown): void {
    const ended = new Promise((resolve) => resolve(work()))
      .catch((error) => {
        if (!isStopping(error, this.#signal)) this.#onFailure(failure(worker.label, error));
      })
      .then(() => void this.#running.delete(worker));
    this.#running.set(worker, ended);
  }
}

/** Whether an error only says that the work obeyed its signal. */
export function isStopping(error: unknown, signal: AbortSignal): boolean {
  return signal.aborted && (error === signal.reason || isAbortError(error));
}
