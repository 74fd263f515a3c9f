import fc from 'fast-check';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { createRouter } from '../../../src/lib/runtime/web/index.js';
import { emitTypeScript } from '../../../src/lib/tools/codegen/typescript/index.js';
import { loadServer } from '../../../src/lib/tools/contract/serve/load-server.js';
import { Samples } from '../../../src/lib/tools/contract/serve/samples.js';
import { standInFor } from '../../../src/lib/tools/contract/serve/sample-service.js';
import { asWritten } from '../../../src/lib/tools/idl/samples/as-written.js';
import { typeOfComposite } from '../../../src/lib/tools/idl/types.js';
import { compile } from '../../../src/lib/tools/idl/index.js';
import { anyClient, comparable, errorsToAsk } from '../../support/any-client.js';
import { tsc } from '../../support/cli.js';
import { search, SEED, seeds, UNHURRIED } from '../../support/effort.js';
import { generate, listen, STRICTEST } from '../../support/generated.js';
import { randomIdl } from '../../support/random-idl.js';
import { anyText, valuesOf } from '../../support/random-values.js';
import { scratch } from '../../support/scratch.js';

const BATCH = 40;

test('any program compiles to code that type-checks', UNHURRIED, async () => {
  const options = { generator: 'test', server: true, client: true, extension: '.js' };
  const all = seeds(4);
  while (all.length > 0) {
    const folder = scratch({
      'package.json': '{ "type": "module" }',
      'tsconfig.json': JSON.stringify({ compilerOptions: { ...STRICTEST, types: [] } }),
    });
    for (const seed of all.splice(0, BATCH)) {
      const files = emitTypeScript(compile(randomIdl(seed)).api, options);
      for (const [name, text] of files) folder.write(`seed${seed}/${name}`, text);
    }
    expect(await tsc(folder.dir)).toMatchObject({ code: 0, stdout: '' });
  }
});

/** Serves each rpc with what it was sent, and gives the generated types and a client. */
async function echoing(sources) {
  const { api } = compile(sources);
  const files = Object.fromEntries(sources.map(({ path, text }) => [path, text]));
  const { types, server, client } = await generate(scratch(files).dir);
  const methodOf = (rpc) => rpc.name[0].toLowerCase() + rpc.name.slice(1);
  const service = Object.fromEntries(
    api.rpcs.map((rpc) => [methodOf(rpc), (request) => (rpc.stream ? [request] : request)]),
  );
  const caller = client.createClient({
    baseUrl: await listen(createRouter().service(server.routes(service))),
  });
  async function call(rpc, value) {
    const answer = caller[methodOf(rpc)](value);
    if (!rpc.stream) return answer;
    for await (const event of answer) return event;
  }
  return { api, types, call };
}

function requestsOf({ request: { type } }) {
  return valuesOf({ kind: type.kind, declaration: type });
}

/** A type with a field such as `toString` is read into an object with no prototype. */
function expectSame(actual, expected) {
  if (!isDeepStrictEqual(structuredClone(actual), expected)) expect(actual).toBe(expected);
}

test(
  'any value survives encoding and decoding, and the way to a server and back',
  UNHURRIED,
  async () => {
    let checked = 0;
    for (const seed of seeds(4)) {
      // Rules would refuse most values, so their annotation gets a name that means nothing.
      const sources = randomIdl(seed, { onlyJson: true }).map(({ path, text }) => ({
        path,
        text: text.replaceAll('validate', 'note'),
      }));
      const { api, types, call } = await echoing(sources);
      for (const rpc of api.rpcs.filter(({ request }) => request)) {
        const codec = types[rpc.request.type.name];
        const survives = async (value) => {
          expectSame(codec.fromJson(codec.toJson(value)), value);
          expectSame(await call(rpc, value), value);
          checked++;
        };
        await fc.assert(fc.asyncProperty(requestsOf(rpc), survives), { seed: SEED, numRuns: 20 });
      }
    }
    expect(checked).toBeGreaterThan(100);
  },
);

/** Serves samples, and keeps the last request as its handler got it. */
async function recording(api) {
  const samples = new Samples(api, SEED);
  const server = await loadServer(api);
  const last = {};
  const routes = server.routes((rpc) => {
    const standIn = standInFor({ ...rpc, request: undefined }, server, samples);
    async function handle(request, context) {
      last.request = await comparable(request);
      return standIn.handle(request, context);
    }
    return { ...standIn, handle };
  });
  const sent = ({ type }, value) =>
    comparable(type && value !== undefined ? asWritten(type, value) : value);
  const sampleOf = (payload) => sent(payload, samples.of(payload)[0]);
  return { url: await listen(createRouter().service(routes)), last, sent, sampleOf };
}

test(
  'in any service, each request, response and error arrives as it was sent',
  UNHURRIED,
  async () => {
    let checked = 0;
    for (const seed of seeds(8)) {
      const { api } = compile(randomIdl(seed));
      const [call, { url, last, sent, sampleOf }] = await Promise.all([
        anyClient(api),
        recording(api),
      ]);
      for (const rpc of api.rpcs.filter(({ service }) => service)) {
        const why = `seed ${seed}: ${rpc.fullName}`;
        for (const response of rpc.responses) {
          const { status } = response;
          const { request, result, error } = await call(url, rpc, { prefer: `code=${status}` });
          expect(error, why).toBeUndefined();
          const body = await sampleOf(response);
          expect(result, why).toEqual(rpc.responses.length > 1 ? { status, body } : body);
          const { isWrapped, body: whole, type } = rpc.request ?? {};
          const requestType = isWrapped ? whole.type : type && typeOfComposite(type);
          expect(last.request, why).toEqual(await sent({ type: requestType }, request));
          checked++;
        }
        for (const { error: declared, status, prefer } of errorsToAsk(rpc)) {
          const { error } = await call(url, rpc, { prefer });
          expect(error, why).toMatchObject({ name: declared.name, status });
          expect(await comparable(error.data), why).toEqual(await sampleOf(declared));
          checked++;
        }
      }
    }
    expect(checked).toBeGreaterThan(80);
  },
);

const PLACES = `
  enum Colour { RED = 1; GREEN = 2 }
  type Inner { required string text; required map<string, float> sizes }
  type Everywhere {
    required string segment (path="segment")
    required string cookie (cookie="c")
    required int header (header="X-N", ts.type="bigint")
    required string text
    required float ratio
    required bool flag
    required bytes blob
    required Colour colour (enum_as_string)
    required Inner inner
    required map<string, string> labels
    optional list<string> words
  }
  rpc ByQuery(Everywhere) Everywhere { method="GET"; path="/query/{segment}" }
  rpc ByForm(Everywhere) Everywhere { method="POST"; path="/form/{segment}"; contentType="form" }
  rpc ByParts(Everywhere) Everywhere { method="POST"; path="/parts/{segment}"; contentType="multipart" }`;

test(
  'any value survives a path, a query, a header, a cookie, a form and multipart',
  UNHURRIED,
  async () => {
    const { api, call } = await echoing([{ path: 'places.idl', text: PLACES }]);
    // The wire format has no way to send these segments, or an empty list.
    const segments = anyText.filter((text) => !/^\.{0,2}$/.test(text));
    const words = fc.array(anyText, { minLength: 1, maxLength: 3 });
    for (const rpc of api.rpcs) {
      const values = fc.tuple(requestsOf(rpc), fc.record({ segment: segments, words }));
      const survives = async ([fields, limited]) => {
        const value = { ...fields, ...limited };
        expectSame(await call(rpc, value), value);
      };
      await fc.assert(fc.asyncProperty(values, survives), search(60));
    }
    expect(api.rpcs).toHaveLength(3);
  },
);
