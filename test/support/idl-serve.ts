import { once } from 'node:events';
import { afterAll } from 'vitest';
import { startGs } from './cli.js';

const started = [];

afterAll(() => {
  for (const { child } of started) child.kill();
});

/** Runs `gs idl serve` on a free port until the test file ends. */
export async function startServing(args: string[], options = {}) {
  const running = startGs(['idl', 'serve', ...args, '--port', '0'], options);
  started.push(running);
  await Promise.race([once(running.child.stdout, 'data'), running.exited]);
  const [, url] = / at (\S+) with docs/.exec(running.stdout) ?? [];
  if (!url) throw new Error(running.stderr);
  return Object.assign(running, { url });
}

/** The JSON of a response, or of each event if it is a stream. */
export function valuesIn(text: string) {
  const events = [...text.matchAll(/^data: (.*)$/gm)].map(([, data]) => data);
  return (events.length > 0 ? events : [text]).map((json) => JSON.parse(json));
}
