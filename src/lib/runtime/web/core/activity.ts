/** A stream or a socket, which would stay open for ever if nothing ended it. */
export interface Connection {
  /** Ends it for a shutdown. */
  close(): void;
}

/** The work that a router has in hand, so that a shutdown can end it or wait for it. */
export class Activity {
  isClosed = false;
  readonly #connections = new Set<Connection>();
  readonly #waiters = new Set<() => void>();
  #handlers = 0;
  #feeders = 0;

  /** A handler has started. `leave` must follow. */
  enter(): void {
    this.#handlers++;
  }

  leave(): void {
    this.#handlers--;
    if (this.isClosed) this.#notify();
  }

  /** Counts `work` as a handler until it settles. */
  track(work: PromiseLike<unknown>): void {
    const leave = (): void => this.leave();
    this.enter();
    work.then(leave, leave);
  }

  /** Keeps `connection` for the shutdown until `ended` aborts or `feeder`, its handler, is done. */
  hold(connection: Connection, ended: AbortSignal, feeder: Promise<unknown>): void {
    const forget = (): void => void this.#connections.delete(connection);
    const finish = (): void => {
      forget();
      this.#feeders--;
      this.#notify();
    };
    if (!ended.aborted) this.#connections.add(connection);
    ended.addEventListener('abort', forget);
    this.#feeders++;
    feeder.then(finish, finish);
  }

  /**
   * Ends the connections and waits for the handlers. Those that fed a connection get `patience`
   * milliseconds, because one that waits for an event and ignores its signal never ends.
   */
  close(patience: number): Promise<void> {
    this.isClosed = true;
    for (const connection of this.#connections) connection.close();
    this.#connections.clear();
    return new Promise((resolve) => {
      let isPatient = true;
      const check = (): void => {
        if (this.#handlers > 0 || (this.#feeders > 0 && isPatient)) return;
        clearTimeout(timer);
        this.#waiters.delete(check);
        resolve();
      };
      const timer = setTimeout(() => {
        isPatient = false;
        check();
      }, patience);
      this.#waiters.add(check);
      check();
    });
  }

  #notify(): void {
    for (const check of this.#waiters) check();
  }
}
