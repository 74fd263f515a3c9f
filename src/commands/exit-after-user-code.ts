import { flushOutput } from '../lib/base/flush-output.js';

/** The app's modules may have started a timer, which must not keep the command. */
export async function exitAfterUserCode(): Promise<void> {
  await flushOutput();
  setTimeout(() => process.exit()).unref();
}
