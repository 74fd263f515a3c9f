import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { failureReason } from '../../base/file-system.js';
import type { Properties } from '../conf/binding/properties.js';
import type { Log } from '../conf/remote/follower.js';
import type { Choice, LiveSources } from '../conf/remote/live-sources.js';
import { withoutFrames } from '../conf/secrets/locations.js';
import { FileWatch } from './file-watch.js';
import type { LiveConfig } from './live-config.js';

const MAX_LOGGED_KEYS = 100;
const MAX_READINGS = 3;
const NOTHING: Choice = new Map();

/** Brings changes at the sources and in the local files into a running app, and logs them. */
export class Updates {
  readonly #config: LiveConfig;
  readonly #sources: LiveSources | undefined;
  readonly #files: FileWatch | undefined;
  #running: { log: Log; signal: AbortSignal } | undefined;
  #loops: Promise<void>[] = [];
  /** Why the newest configuration is not in force. */
  #rejection: string | undefined;

  constructor(config: LiveConfig, sources: LiveSources | undefined, watchesFiles: boolean) {
    this.#config = config;
    this.#sources = sources;
    this.#files = watchesFiles ? new FileWatch(() => config.inputFiles()) : undefined;
  }

  /** Logs the sources that the start skipped, or read from a saved copy. */
  announce(log: Log): void {
    for (const { message, hint } of this.#sources?.notices ?? []) log.warn({ hint }, message);
  }

  /** Called once the beans are created, which proves that the pulled values are safe to save. */
  start(log: Log, signal: AbortSignal): void {
    this.#running = { log, signal };
    const followers = this.#sources?.followers ?? [];
    const rejected = this.#sources?.pending() ?? NOTHING;
    this.#sources?.save(
      followers.filter((follower) => !rejected.has(follower)),
      log,
    );
    const update = (): Promise<void> => this.#config.inTurn(() => this.#update(log, signal));
    // What was rejected is tried again at each pull, since the cause may have been a local file.
    const afterPull = async (): Promise<void> => {
      if (this.#sources?.pending().size) await update();
    };
    this.#loops = followers.map((follower) => follower.follow(log, signal, afterPull));
    if (this.#files) this.#loops.push(this.#files.follow(signal, update));
  }

  /** After the signal has aborted. */
  async stop(): Promise<void> {
    await Promise.all(this.#loops);
    await this.#sources?.close();
  }

  /** Pulls now, and applies every change. If it rejects, nothing has changed. */
  async refresh(): Promise<void> {
    if (!this.#running) return this.#config.refresh();
    const { log, signal } = this.#running;
    await Promise.all((this.#sources?.followers ?? []).map((each) => each.pull(log, signal)));
    await this.#config.inTurn(async () => {
      await this.#apply(this.#sources?.pending() ?? NOTHING, log);
      this.#rejection = undefined;
    });
  }

  async #update(log: Log, signal: AbortSignal): Promise<void> {
    if (signal.aborted) return;
    const pending = this.#sources?.pending() ?? NOTHING;
    try {
      await this.#apply(pending, log);
      this.#rejection = undefined;
      return;
    } catch (error) {
      const reason =
        error instanceof DiagnosticError
          ? withoutFrames(error.diagnostics).message
          : failureReason(error);
      if (reason !== this.#rejection) log.error({ reason }, 'a configuration change was rejected');
      this.#rejection = reason;
    }
    // One source's bad value must not hold back the other sources, or the files.
    const alone = pending.size > 1 ? [...pending].map((entry) => new Map([entry])) : [];
    const filesAlone = this.#files && pending.size > 0 ? [NOTHING] : [];
    for (const choice of [...alone, ...filesAlone]) {
      await this.#apply(choice, log).catch(() => undefined);
    }
  }

  async #apply(choice: Choice, log: Log): Promise<void> {
    const before = this.#config.properties;
    const commit = await this.#prepare(choice);
    commit();
    this.#sources?.accept(choice);
    const keys = changedKeys(before, this.#config.properties);
    if (keys.length > 0) {
      const sources = [...choice.keys()].map(({ source }) => source.settings.name);
      const more = keys.length > MAX_LOGGED_KEYS ? keys.length - MAX_LOGGED_KEYS : undefined;
      log.info({ keys: keys.slice(0, MAX_LOGGED_KEYS), more, sources }, 'configuration changed');
    }
    this.#sources?.save(choice.keys(), log);
  }

  /** Files that are swapped in the middle of a reading would give a mixture of old and new. */
  async #prepare(choice: Choice): Promise<() => void> {
    for (let reading = 1; ; reading++) {
      const state = this.#files?.state();
      const layer = this.#sources?.layer(choice);
      const prepared = this.#config.prepare({ layer, checksFixedValues: true });
      await prepared.catch(() => undefined);
      if (state === this.#files?.state()) return prepared;
      if (reading === MAX_READINGS) throw new Error('the files kept changing while they were read');
    }
  }
}

function changedKeys(before: Properties, after: Properties): string[] {
  const keys = new Set([...before.keys(), ...after.keys()]);
  return [...keys].filter((key) => textOf(before, key) !== textOf(after, key)).sort();
}

/** A key that nothing binds may have a placeholder that fails. */
function textOf(properties: Properties, key: string): string | null | undefined {
  try {
    return properties.get(key);
  } catch {
    return null;
  }
}
