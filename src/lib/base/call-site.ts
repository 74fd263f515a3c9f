import { fileURLToPath } from 'node:url';
import { displayPath } from './file-system.js';

/** Where a function was called from. It is cheap to make, and is only worked out when it is shown. */
export class CallSite {
  declare private readonly stack?: string;

  /** `entry` is the function that the user called. */
  constructor(entry: (...args: never[]) => unknown) {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 1;
    Error.captureStackTrace(this, entry);
    Error.stackTraceLimit = stackTraceLimit;
  }

  /** `src/app.ts:12` */
  toString(): string {
    const frame = this.stack?.split('\n')[1]?.replace(/^\s*at (async )?/, '') ?? '';
    const place = frame.endsWith(')') ? frame.slice(frame.indexOf('(') + 1, -1) : frame;
    const [, file, line] = /^(.+):(\d+):\d+$/.exec(place) ?? [];
    if (file === undefined) return 'an unknown place';
    return `${displayPath(file.startsWith('file:') ? fileURLToPath(file) : file)}:${line}`;
  }
}
