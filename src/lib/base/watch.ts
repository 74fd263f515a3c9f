import { once } from 'node:events';

/** Editors save in several steps; a run starts once the files have been quiet for this long. */
const QUIET_MILLISECONDS = 80;

export interface WatchOptions {
  /** Files and folders to watch. */
  readonly paths: readonly string[];
  /** How many levels of subfolders count. All of them by default. */
  readonly depth?: number;
  /** Files and folders to leave out, with all that is below them. */
  readonly ignored?: (path: string) => boolean;
  /** Whether a change to this file calls for a run. */
  readonly matches: (path: string) => boolean;
  readonly signal: AbortSignal;
  /** Told of a failed run or a failed watch. Watching goes on. */
  readonly onError: (error: unknown) => void;
}

/** The task may call `watchAlso` with inputs that it has found while running. */
export type WatchTask = (watchAlso: (paths: readonly string[]) => void) => void | Promise<void>;

/** Runs `task` now and after each change, never two at once, until the signal aborts. */
export async function runOnChange(options: WatchOptions, task: WatchTask): Promise<void> {
  const { paths, depth, ignored, matches, signal, onError } = options;
  const { watch } = await import('chokidar');
  const watcher = watch([...paths], {
    ignoreInitial: true,
    ...(depth !== undefined && { depth }),
    ...(ignored && { ignored }),
  });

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
    if (!signal.aborted) await task((more) => watcher.add([...more]));
  }

  watcher.on('error', onError);
  // Starting only once the watch is in place means that no edit slips between the two.
  watcher.once('ready', enqueue);
  watcher.on('all', (_event, path) => {
    if (!matches(path)) return;
    clearTimeout(timer);
    timer = setTimeout(enqueue, QUIET_MILLISECONDS);
  });

  if (!signal.aborted) await once(signal, 'abort');
  clearTimeout(timer);
  await running;
  await watcher.close();
}
