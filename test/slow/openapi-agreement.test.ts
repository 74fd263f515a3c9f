import { expect, test } from 'vitest';
import { sampleRouter } from '../../src/lib/tools/contract/serve/sample-router.js';
import { compile, compileProject } from '../../src/lib/tools/idl/index.js';
import { expectAgreement } from '../support/agreement.js';
import { errorsToAsk } from '../support/any-client.js';
import { expectDocumented, requestFor } from '../support/documented-calls.js';
import { corpus, idlFixture, listen } from '../support/generated.js';
import { documentOf, faultsOf, schemaChecker } from '../support/openapi.js';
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

/** Asks `gs idl serve` for every answer of every rpc. Returns the statuses that came. */
async function expectAnswersDocumented(api, document = documentOf(api)) {
  const checker = schemaChecker(document);
  const url = await listen((await sampleRouter(api, 0)).router);
  const operations = Object.entries(document.paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => ({ path, method, operation })),
  );
  const statuses = [];
  for (const rpc of api.rpcs.filter(({ service }) => service)) {
    const place = operations.find(({ operation }) => operation.operationId === rpc.operationId);
    const { security = [], requestBody } = place.operation;
    async function call(requirement, { prefer = '', ...more }) {
      const { target, init } = requestFor(document, place, requirement);
      init.headers.set('prefer', prefer);
      const response = await fetch(url + target, { ...init, ...more });
      const text = await response.clone().text();
      await expectDocumented(response, place.operation, document, checker);
      statuses.push(response.status);
      return { status: response.status, why: `${rpc.fullName} ${target} ${prefer} ${text}` };
    }

    const wanted = [
      ...rpc.responses.map(({ status }) => ({ status, prefer: `code=${status}` })),
      ...errorsToAsk(rpc),
    ];
    for (const [index, { status: code, prefer }] of wanted.entries()) {
      const { status, why } = await call(security[index % security.length], { prefer });
      expect(status, why).toBe(code);
    }
    const isOpen = security.length === 0 || security.some((each) => Object.keys(each).length === 0);
    if (!isOpen) expect([401, 403]).toContain((await call({}, {})).status);
    if (requestBody) await call(security[0], { body: '{"broken' });
  }
  return statuses;
}

test('the examples of a document are accepted, and every real answer fits it', async () => {
  const programs = Array.from({ length: PROGRAMS / 4 }, (_, seed) => compile(randomIdl(seed)));
  const fixtures = ['exchange', 'data'].map((name) => compileProject([idlFixture(name)]));
  const statuses = new Set();
  for (const { api } of [...fixtures, ...programs]) {
    for (const status of await expectAnswersDocumented(api)) statuses.add(status);
  }
  expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 304, 400, 401, 415, 422, 599]));
}, 600_000);

test.each([
  ['a missing header', ({ responses }) => delete responses[200].headers],
  [
    'a wrong error',
    ({ responses }) => (responses[429] = { $ref: '#/components/responses/NotFound' }),
  ],
])('%s in the document is caught', async (_name, spoil) => {
  const { api } = compileProject([idlFixture('exchange')]);
  const document = documentOf(api);
  spoil(document.paths['/v1/books'].get);
  const rpcs = api.rpcs.filter(({ fullName }) => fullName === 'Books.List');
  const services = [{ ...rpcs[0].service, rpcs }];
  await expect(expectAnswersDocumented({ ...api, rpcs, services }, document)).rejects.toThrow(
    '/v1/books',
  );
});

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
