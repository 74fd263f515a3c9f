import type { FSWatcher } from 'chokidar';
import { once } from 'node:events';
import { existsSync, statSync } from 'node:fs';

/** Editors save in several steps; a run starts once the files have been quiet for this long. */
const QUIET_MILLISECONDS = 80;
const RECHECK_MILLISECONDS = 500;

export interface WatchOptions {
  /** Files and folders to watch. */
  readonly paths: readonly string[];
  /** How many levels of subfolders count. All of them by default. */
  readonly depth?: number;
  /** Files and folders to leave out, with all that is below them. */
  readonly ignored?: (path: string) => boolean;
  /** Whether a change to this file calls for a run. */
  readonly matches: (path: string) => boolean;
  /** Asked twice a second for other files that have changed. */
  readonly poll?: () => readonly string[];
  readonly signal: AbortSignal;
  /** Told of a failed run or a failed watch. Watching goes on. */
  readonly onError: (error: unknown) => void;
}

/**
 * The task may call `watchAlso` with inputs that it has found while running. `changed` has the files
 * that called for this run.
 */
export type WatchTask = (
  watchAlso: (paths: readonly string[]) => void,
  changed: readonly string[],
) => void | Promise<void>;

/** Runs `task` now and after each change, never two at once, until the signal aborts. */
export async function runOnChange(options: WatchOptions, task: WatchTask): Promise<void> {
  const { paths, depth, ignored, matches, poll, signal, onError } = options;
  const { watch } = await import('chokidar');
  const watched = new Set(paths);
  const changed = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let running: Promise<void> = Promise.resolve();
  let isQueued = false;

  function enqueue(): void {
    if (isQueued) return;
    isQueued = true;
    running = running.then(runOnce).catch(onError);
  }

  async function runOnce(): Promise<void> {
    isQueued = false;
    const files = [...changed];
    changed.clear();
    if (!signal.aborted) await task(watchAlso, files);
  }

  function onChange(path: string): void {
    changed.add(path);
    clearTimeout(timer);
    timer = setTimeout(enqueue, QUIET_MILLISECONDS);
  }

  function watchAlso(more: readonly string[]): void {
    watcher.add(more.filter((path) => !watched.has(path)));
    for (const path of more) watched.add(path);
  }

  function start(): FSWatcher {
    const settings = { ...(depth !== undefined && { depth }), ...(ignored && { ignored }) };
    return (
      watch([...watched], { ignoreInitial: true, ...settings })
        .on('error', onError)
        // Running only once the watch is in place means that no edit slips between the two.
        .once('ready', enqueue)
        .on('all', (_event, path) => {
          if (matches(path)) onChange(path);
        })
    );
  }

  let identity = identityOf(paths);
  let watcher = start();
  // A watch dies with its folder, which a change of branch can remove and make again.
  const recheck = setInterval(() => {
    poll?.().forEach(onChange);
    const current = identityOf(paths);
    if (current === identity) return;
    identity = current;
    watcher.close().catch(onError);
    watcher = start();
  }, RECHECK_MILLISECONDS);

  if (!signal.aborted) await once(signal, 'abort');
  clearInterval(recheck);
  clearTimeout(timer);
  await running;
  await watcher.close();
}

/** Changes when any of the paths is removed or replaced. */
function identityOf(paths: readonly string[]): string {
  const identities = paths.map((path) => {
    const stats = existsSync(path) ? statSync(path, { throwIfNoEntry: false }) : undefined;
    return `${stats?.ino}/${stats?.birthtimeMs}`;
  });
  return identities.join();
}
