// Generated clients call Prism, a mock server that checks each request against the original document.
import { spawn } from 'node:child_process';
import { expect, onTestFinished, test, vi } from 'vitest';
import { anyClient } from '../../support/any-client.js';
import { importFile, ownDocuments, publicDocuments } from '../../support/imported.js';
import { findTool } from '../../support/tools.js';

const prism = findTool('prism');
const CHOSEN = (process.env.PRISM_DOCUMENTS ?? 'shop swagger museum petstore realworld').split(' ');
const documents = [...ownDocuments, ...publicDocuments].filter(({ name }) => CHOSEN.includes(name));

async function startMock(file) {
  const child = spawn(prism, [
    'mock',
    '--host',
    '127.0.0.1',
    '--port',
    '0',
    '--no-multiprocess',
    file,
  ]);
  onTestFinished(() => void child.kill());
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  await expect.poll(() => output, { timeout: 90_000 }).toContain('Prism is listening');
  return /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)[1];
}

test.skipIf(!prism).each(documents)('a client for $name makes no violation', async ({ file }) => {
  const { api } = importFile(file);
  const [baseUrl, call] = await Promise.all([startMock(file), anyClient(api)]);
  const spy = vi.spyOn(globalThis, 'fetch');
  onTestFinished(() => spy.mockRestore());

  const faults = [];
  for (const rpc of api.rpcs) {
    const { status } = rpc.responses[0];
    const { error } = await call(baseUrl, rpc, { prefer: `code=${status}` });
    const response = await spy.mock.results.at(-1)?.value;
    const violations = JSON.parse(response?.headers.get('sl-violations') ?? '[]');
    // Prism answers with the document's examples, which may break the document's own schemas.
    const isBadExample = violations.some(({ location }) => location[0] === 'response');
    const ofRequest = violations.filter(({ location }) => location[0] === 'request');
    if (ofRequest.length > 0 || response?.status !== status || (error && !isBadExample)) {
      faults.push([rpc.fullName, response?.status, ofRequest, error?.message]);
    }
    spy.mockClear();
  }
  expect(faults).toEqual([]);
});
