import { beforeAll, describe, expect, test } from 'vitest';
import { GO_TIMEOUT, lacksGo } from '../support/go.js';
import { CASES, MEBIBYTE } from './worst-cases/cases.js';
import { buildGo, buildTypeScript, start } from './worst-cases/servers.js';

/** What a server may take whatever the body: the budget's base, a young generation, lazy modules. */
const FIXED_MEMORY = 96 * MEBIBYTE;
const USUAL_MEMORY_PER_BYTE = 12;

/** It only catches a hang. Ten million chunks take a minute on a busy machine. */
const TIMEOUT = 600_000;

const HOSTS = {
  order: ['node', 'fetch', 'go'],
  wide: ['node', 'fetch', 'go'],
  plain: ['node'],
  schema: ['node'],
  zod: ['node'],
};

const SMALL = { body: '{}', headers: { 'content-type': 'application/json' } };

let commands;

beforeAll(async () => {
  commands = { ...(await buildTypeScript()), ...(lacksGo ? {} : await buildGo()) };
}, GO_TIMEOUT);

function targetsOf({ answers, hosts = HOSTS.order }) {
  return Object.entries(answers).flatMap(([route, answer]) =>
    HOSTS[route]
      .filter((host) => hosts.includes(host))
      .map((host) => ({ route, host, answers: [answer].flat() })),
  );
}

describe.each(CASES.map((one) => [one.name, one]))('%s', { timeout: TIMEOUT }, (_, worstCase) => {
  const { make, limit, memoryPerByte = USUAL_MEMORY_PER_BYTE } = worstCase;
  const sizes = [Math.floor(limit / 10), limit];
  let bodies;

  beforeAll(() => {
    bodies = sizes.map((size) => Buffer.from(make(size)));
    return () => (bodies = undefined);
  });

  for (const { route, host, answers } of targetsOf(worstCase)) {
    test.skipIf(host === 'go' && lacksGo)(`${host} /${route}`, async () => {
      const server = await start([...commands[host], route]);
      const isAnswering = async () => (await server.send(`/${route}`, SMALL)).status === 200;
      const peakMemory = process.platform === 'linux' ? server.peakMemory : undefined;
      expect(await isAnswering()).toBe(true);
      const idle = peakMemory?.();

      for (const [index, size] of sizes.entries()) {
        const { status, holds } = answers[index] ?? answers[0];
        const answer = await server.send(`/${route}`, { ...worstCase, body: bodies[index] });
        const context = `${size} bytes: ${answer.text.slice(0, 300)}`;
        expect([answer.status, answer.text.includes(holds)], context).toEqual([status, true]);
        expect(await isAnswering()).toBe(true);
        if (!peakMemory) continue;
        expect(peakMemory() - idle, context).toBeLessThan(FIXED_MEMORY + memoryPerByte * size);
      }
    });
  }
});
