import * as gs from 'gs-toolchain';
import { onTestFinished } from 'vitest';
import { scratch } from './scratch.js';
import { clientOf } from './web.js';

/** Starts an app in this process until the test ends. `lines()` is what it has logged. */
export async function startApp(define, properties = {}, options = {}) {
  const folder = scratch({ 'log.json': '' });
  const app = gs.createApp({
    defaults: { 'http.server.addr': '127.0.0.1:0', 'logger.app.file': 'log.json' },
  });
  define(app);
  const running = await app.start({ argv: [], env: {}, cwd: folder.dir, properties, ...options });
  onTestFinished(() => running.stop().catch(() => {}));
  return {
    app,
    running,
    lines: () => jsonLines(folder.read('log.json')),
    logText: () => folder.read('log.json'),
    ...clientOf(`http://127.0.0.1:${running.httpAddress?.port ?? 0}`),
  };
}

export function jsonLines(text: string) {
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}
