// Sends the same bodies to Ajv, with the document's schemas, and to the generated server's decoder.
import fc from 'fast-check';
import { expect } from 'vitest';
import { loadRoutes } from './load-routes.js';
import { operationOf, schemaChecker } from './openapi.js';
import { bodiesFor } from './random-bodies.js';

/** A request with nothing but this JSON body, as a router gives it to a route. */
function withJsonBody(text) {
  const nothing = () => undefined;
  const others = { parameter: nothing, header: nothing, cookie: nothing, query: () => new Map() };
  return { ...others, body: { kind: 'json', text }, takesAnswers: true };
}

/** For each rpc that needs only a JSON body. Returns how many bodies got each verdict. */
export async function expectAgreement(api, document, { seed, runs }) {
  const routes = await loadRoutes(api);
  const checker = schemaChecker(document);
  const verdicts = { accepted: 0, refused: 0 };

  for (const rpc of api.rpcs) {
    const { requestBody, parameters, responses } = operationOf(document, rpc);
    const body = rpc.request?.body?.kind === 'json' && Object.values(requestBody?.content ?? {})[0];
    if (!body || parameters?.some(({ required }) => required)) continue;
    const route = routes.find(({ name }) => name === rpc.fullName);
    const isRequest = checker(body.schema);
    const echoes = !rpc.service && rpc.response?.declaration === rpc.request.type;
    const isResponse = echoes && checker(Object.values(responses[200].content)[0].schema);

    const agree = (text) => {
      const { request, errors } = route.decode(withJsonBody(text));
      const why = JSON.stringify([rpc.fullName, text, errors]);
      expect(isRequest(JSON.parse(text)), why).toBe(errors === undefined);
      verdicts[errors ? 'refused' : 'accepted']++;
      if (isResponse && !errors) {
        expect(isResponse(JSON.parse(route.encode(request))), why).toBe(true);
      }
    };
    fc.assert(fc.property(bodiesFor(api, rpc), agree), { seed, numRuns: runs });
  }
  return verdicts;
}
