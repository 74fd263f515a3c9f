// A callback runs in the context of whatever calls it: a socket, a pool, or another request.
import type { ServerResponse } from 'node:http';

/** Runs `work` in some context, and returns its result. */
export type Enter = <Result>(work: () => Result) => Result;

const RESUME = Symbol('resume');

type Resumable = ServerResponse & { [RESUME]?: Enter };

export function setResume(res: Resumable, enter: Enter): void {
  res[RESUME] = enter;
}

/** Runs `work` as a part of the request of `res` again, if that was ever the current request. */
export function resume<Result>(res: Resumable, work: () => Result): Result {
  const enter = res[RESUME];
  return enter ? enter(work) : work();
}
