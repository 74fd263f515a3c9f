// An IDL and the import of its OpenAPI document must speak the same wire format. Each call goes from
// the original client to the imported server, on through the imported client, and to the original server.
import { build } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { createRouter } from '../../../src/lib/runtime/web/index.js';
import { emitTypeScript } from '../../../src/lib/tools/codegen/typescript/index.js';
import { Names } from '../../../src/lib/tools/codegen/typescript/names.js';
import { loadServer } from '../../../src/lib/tools/contract/serve/load-server.js';
import { sampleRouter } from '../../../src/lib/tools/contract/serve/sample-router.js';
import { compileProject } from '../../../src/lib/tools/idl/index.js';
import { anyClient, comparable } from '../../support/any-client.js';
import { idlFixture, listen } from '../../support/generated.js';
import { importValue } from '../../support/imported.js';
import { documentOf } from '../../support/openapi.js';
import { scratch } from '../../support/scratch.js';

// Under `"wire": "go-spring"`, clients put quotes around an enum in a form, which OpenAPI cannot say.
const fixtures = fs
  .readdirSync(path.dirname(idlFixture('wire')))
  .filter((name) => name !== 'go-spring');

// The recording server fails each call on purpose.
vi.spyOn(console, 'error').mockImplementation(() => {});

/** Serves `api` by passing each request, as it was decoded, to its own client. */
async function relay(api, baseUrl) {
  const options = { generator: 'test', server: false, client: true, extension: '.js' };
  const folder = scratch(Object.fromEntries(emitTypeScript(api, options)));
  const outfile = folder.path('dist/client.mjs');
  await build({ entryPoints: [folder.path('client.ts')], outfile, bundle: true, format: 'esm' });
  const { createClient } = await import(pathToFileURL(outfile).href);
  const names = new Names(api);
  const credentialOf = ({ kind }) =>
    kind === 'basic' ? { username: 'a', password: 'b' } : 'secret';
  const auth = Object.fromEntries(
    api.schemes.map((scheme) => [names.member(scheme), credentialOf(scheme)]),
  );
  const client = createClient({ baseUrl, auth });
  const routes = (await loadServer(api)).routes((rpc) => ({
    handle: (request) =>
      client[names.member(rpc.service)][names.member(rpc)](...(rpc.request ? [request] : [])),
  }));
  return listen(createRouter().service(routes));
}

test.each(fixtures)('%s', async (name) => {
  const { api } = compileProject([idlFixture(name)]);
  const imported = importValue(documentOf(api));
  expect(imported.operations.filter(({ state }) => state === 'skipped')).toEqual([]);

  // The original server answers with samples, and keeps each request as it decodes it.
  const { router } = await sampleRouter(api, 1);
  const direct = await listen(router);
  const received = [];
  const recording = (await loadServer(api)).routes((rpc) => ({
    async handle(request) {
      // In OpenAPI this header is a scheme, so the relay sends a credential of its own there.
      const field = rpc.request?.parameters.find((each) => each.name === 'Authorization')?.field;
      if (field) request[field.jsonName] = typeof request[field.jsonName];
      received.push(await comparable(request));
      throw new Error('recorded');
    },
  }));
  const recorder = await listen(createRouter().service(recording));
  const [toSamples, toRecorder] = [
    await relay(imported.api, direct),
    await relay(imported.api, recorder),
  ];
  const call = await anyClient(api);

  // fetch refuses to send a TRACE.
  const rpcs = api.rpcs.filter(({ method }) => method !== 'TRACE');
  let compared = 0;
  for (const rpc of rpcs) {
    const expected = await call(direct, rpc);
    if (expected.error) continue;
    expect.soft(await call(toSamples, rpc), rpc.fullName).toEqual(expected);
    received.length = 0;
    await call(recorder, rpc);
    await call(toRecorder, rpc);
    expect.soft(received, rpc.fullName).toEqual([received[0], received[0]]);
    compared++;
  }
  expect(compared).toBeGreaterThan(rpcs.length * 0.8);
});
