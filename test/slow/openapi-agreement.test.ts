import { expect, test } from 'vitest';
import { compile, compileProject } from '../../src/lib/tools/idl/index.js';
import { expectAgreement } from '../support/agreement.js';
import { corpus, idlFixture } from '../support/generated.js';
import { documentOf, faultsOf } from '../support/openapi.js';
import { randomIdl } from '../support/random-idl.js';

const PROGRAMS = Number(process.env.PROGRAMS ?? 40);

test('on generated programs, Ajv and the server accept and refuse the same bodies', async () => {
  const total = { accepted: 0, refused: 0 };
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const { api } = compile(randomIdl(seed, { exactRules: true }));
    const document = documentOf(api);
    if (seed < 10) expect(await faultsOf(document)).toEqual([]);
    const verdicts = await expectAgreement(api, document, { seed, runs: 200 });
    total.accepted += verdicts.accepted;
    total.refused += verdicts.refused;
  }
  // Agreement would mean little if nearly all bodies went one way.
  const share = total.accepted / (total.accepted + total.refused);
  expect(share).toBeGreaterThan(0.25);
  expect(share).toBeLessThan(0.75);
}, 600_000);

test.each([...corpus, { name: 'explicit', folder: idlFixture('explicit') }].filter(hasJsonBody))(
  'on $name they do, too',
  async ({ folder }) => {
    const { api } = compileProject([folder]);
    const { accepted, refused } = await expectAgreement(api, documentOf(api), {
      seed: 1,
      runs: 1000,
    });
    expect(Math.min(accepted, refused)).toBeGreaterThan(100);
  },
);

test('a schema that is off by one is caught', async () => {
  const text = `type T { int n (validate="$ > 2") }; rpc R(T) { method="POST"; path="/" }`;
  const { api } = compile([{ path: 'a.idl', text }]);
  const document = documentOf(api);
  document.components.schemas.T.properties.n.minimum--;
  await expect(expectAgreement(api, document, { seed: 1, runs: 1000 })).rejects.toThrow();
});

test('a pattern that backtracks without end costs only the example', () => {
  const text = `
    type T { string s (validate="regexp($, '^([a-z]+)+(?=1)2$') && len($) > 80") }
    rpc R(T) { method="POST"; path="/" }`;
  const { paths } = documentOf(compile([{ path: 'a.idl', text }]).api);
  expect(Object.keys(paths['/'].post.requestBody.content['application/json'])).toEqual(['schema']);
});

function hasJsonBody({ folder }) {
  const inBody = (request) => request.parameters.every((parameter) => parameter.in === 'body');
  const { rpcs } = compileProject([folder]).api;
  return rpcs.some(({ request }) => request?.contentType === 'json' && inBody(request));
}
