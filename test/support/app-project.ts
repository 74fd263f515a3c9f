import { afterAll, expect } from 'vitest';
import { scratch } from './scratch.js';

const PRELUDE = `import * as gs from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
const app = gs.createApp({ defaults: { 'http.server.addr': '127.0.0.1:0' } });
const say = (text) => console.log('> ' + text);
const bean = (name, instance = {}) => app.object(gs.token(name), instance);
`;

/** A project whose entry registers `beans` and runs them. They call `say` to report. */
export function appProject(beans, { entry = 'main.js', ...files } = {}) {
  const main = `${PRELUDE}${beans}\nawait app.run();`;
  const folder = scratch({ 'package.json': '{ "type": "module" }', [entry]: main, ...files });
  folder.link('gs-toolchain');
  return folder;
}

export function said({ stdout }) {
  return stdout.match(/(?<=> )[^\r\n]*/g) ?? [];
}

const children = [];

afterAll(() => {
  for (const child of children) child.kill('SIGKILL');
});

/** Waits for the app's nth start, and gives its URL. */
export async function started(running, nth = 1) {
  children.push(running.child);
  const lines = () => running.stdout.match(/\{.*"started"\}/g) ?? [];
  await expect.poll(() => lines().length >= nth || running.stderr + running.stdout).toBe(true);
  return `http://127.0.0.1:${JSON.parse(lines()[nth - 1]).port}`;
}
