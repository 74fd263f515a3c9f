// Each project is called by a client that other people's tools make from its OpenAPI document.
import { compileProject } from 'gs-toolchain/idl';
import { createRouter } from 'gs-toolchain/web';
import createClient from 'openapi-fetch';
import openapiTypeScript, { astToString } from 'openapi-typescript';
import { describe, expect, test } from 'vitest';
import { camelCase } from '../../src/lib/base/casing.js';
import { gs, tsc } from '../support/cli.js';
import { corpus, generate, idlFixture, listen } from '../support/generated.js';
import { startServing, valuesIn } from '../support/idl-serve.js';
import { faultsOf, schemaChecker } from '../support/openapi.js';
import { scratch } from '../support/scratch.js';

const validators = { isbn: () => true };

/** A call of each operation, with the document's own examples as its arguments. */
function callsIn(document) {
  return Object.entries(document.paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => {
      const params = {};
      for (const { name, in: source, example } of operation.parameters ?? []) {
        if (example !== undefined) (params[source] ??= {})[name] = example;
      }
      const body = operation.requestBody?.content['application/json'].example;
      const headers = operation.security && { authorization: 'Bearer 1' };
      const result = Object.values(operation.responses[200]?.content ?? {})[0];
      const options = { params, body, headers };
      return { name: operation.operationId, method: method.toUpperCase(), path, options, result };
    }),
  );
}

async function send(baseUrl, { method, path, options }) {
  const client = createClient({ baseUrl });
  const { data, error } = await client[method](path, { ...options, parseAs: 'text' });
  expect(error).toBeUndefined();
  return data;
}

if (corpus.length === 0) test.skip('the corpus is not beside this checkout');

describe.each([...corpus, { name: 'contract', folder: idlFixture('contract') }])(
  '$name',
  async ({ folder }) => {
    const { rpcs } = compileProject([folder]).api;
    const output = scratch({ 'package.json': '{ "type": "module" }' });
    await gs(['http-gen', folder, '--openapi', '-o', output.dir]);
    const document = JSON.parse(output.read('openapi.json'));
    const calls = callsIn(document);
    const checker = schemaChecker(document);
    const { types, server } = await generate(folder);

    test('the written document is valid, and has every rpc', async () => {
      expect(await faultsOf(document)).toEqual([]);
      expect(calls.map(({ name }) => name).sort()).toEqual(rpcs.map(({ name }) => name).sort());
    });

    test("the calls compile against openapi-typescript's types", async () => {
      const lines = calls.map(
        ({ method, path, options }) =>
          `await api.${method}('${path}', ${JSON.stringify(options)});`,
      );
      const withPath = calls.find(({ options }) => options.params.path);
      output.link('openapi-fetch');
      output.write('api.ts', astToString(await openapiTypeScript(document)));
      output.write(
        'main.ts',
        `import createClient from 'openapi-fetch';
        import type { paths } from './api.js';
        const api = createClient<paths>();
        ${lines.join('\n')}
        // @ts-expect-error The path's parameter is missing.
        await api.${withPath.method}('${withPath.path}', { params: { path: {} } });`,
      );
      const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--skipLibCheck'];
      expect(await tsc(output.dir, [...flags, 'main.ts'])).toMatchObject({ code: 0, stdout: '' });
    });

    test('openapi-fetch calls the generated server, whose responses fit their schemas', async () => {
      const service = Object.fromEntries(rpcs.map(({ name }) => [camelCase(name), () => {}]));
      const url = await listen(createRouter().service(server.routes(service, { validators })));
      for (const call of calls) {
        const rpc = rpcs.find(({ name }) => name === call.name);
        const { example, schema } = call.result ?? {};
        const codec = types[rpc.response?.declaration?.name];
        const result = codec ? codec.fromJson(JSON.stringify(example)) : example;
        let received;
        service[camelCase(rpc.name)] = (request) => {
          received = request;
          return rpc.stream ? [result] : result;
        };
        const text = await send(url, call);
        const { params, body } = call.options;
        expect(received ?? {}).toMatchObject({ ...body, ...params.query });
        if (!schema) continue;
        expect(valuesIn(text)).toMatchObject([example]);
        expect(valuesIn(text).every(checker(schema))).toBe(true);
      }
    });

    test("gs idl serve answers every rpc within the IDL's rules, the same each time", async () => {
      const servers = [[], [], ['--seed', '2']].map((flags) => startServing([folder, ...flags]));
      const [first, second, reseeded] = await Promise.all(servers);
      const answers = (served) => Promise.all(calls.map((call) => send(served.url, call)));
      const texts = await answers(first);
      expect(await answers(first)).toEqual(texts);
      expect(await answers(second)).toEqual(texts);
      expect(await answers(reseeded)).not.toEqual(texts);
      for (const served of [first, second, reseeded]) served.child.kill();

      for (const [index, { name, result }] of calls.entries()) {
        if (!result) continue;
        const { response } = rpcs.find((rpc) => rpc.name === name);
        const codec = types[(response.item ?? response).declaration.name];
        const values = valuesIn(texts[index]);
        expect(values.every(checker(result.schema))).toBe(true);
        for (const value of values.flat()) {
          expect(codec.validate(codec.fromJson(JSON.stringify(value)), validators)).toEqual([]);
        }
      }
    });
  },
);
