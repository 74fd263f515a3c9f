import { createContext, Script, type Context } from 'node:vm';
import { errorCode } from '../../../base/file-system.js';

const script = new Script('work()');
let context: Context | undefined;

/** The result of `work`, or `undefined` if it takes too long. Only `vm` can stop a running pattern. */
export function withinTime<Result>(seconds: number, work: () => Result): Result | undefined {
  context ??= createContext();
  context.work = work;
  try {
    return script.runInContext(context, { timeout: seconds * 1000 }) as Result;
  } catch (error) {
    if (errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  }
}
