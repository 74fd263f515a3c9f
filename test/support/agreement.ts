// Sends the same bodies to Ajv, with the document's schemas, and to the generated server's decoder.
import fc from 'fast-check';
import { expect } from 'vitest';
import { loadRoutes } from '../../src/lib/tools/idl-serve/load-routes.js';
import { jsonText } from '../../src/lib/tools/codegen/openapi/json.js';
import { typeOfComposite } from '../../src/lib/tools/idl/types.js';
import { Sampler } from '../../src/lib/tools/samples/sampler.js';
import { operationOf, schemaChecker } from './openapi.js';

const UUID = '123e4567-e89b-12d3-a456-426614174000';
const NUMBERS = [0, 1, 2, 3, 4, 5, 7, 9, 12, -1, 0.5, 2.5, -1.5, 127, 128, -129, 65_536, 2 ** 53];
const STRINGS = [
  ...['', 'a', 'ab', 'AB', 'abc1', 'a.b', 'abcde', '😀', '😀😀😀', 'ab\n', 'A', 'B', 'C', 'first'],
  ...['a@b.co', 'a@b', `${'a'.repeat(250)}@b.co`, 'http://é', 'mailto:a@b.co', 'x://a b'],
  ...[
    UUID,
    UUID.toUpperCase(),
    `urn:uuid:${UUID}`,
    'YQ==',
    'YQ',
    'YWI=',
    'YWJj',
    'YWJjZA==',
    '====',
  ],
];
const KEYS = [
  'k',
  '1',
  '-1',
  '01',
  '-0',
  '9007199254740991',
  '9007199254740992',
  '-999999999999999',
];
const OTHERS = [null, null, undefined, undefined, undefined, true, false, [], {}, [null], [[]]];

const mutation = fc.record({
  place: fc.nat(),
  /** Of the values below, it takes the one of the type that is there, or else `other`. */
  keepsType: fc.boolean(),
  number: fc.constantFrom(...NUMBERS),
  string: fc.constantFrom(...STRINGS),
  key: fc.constantFrom(...KEYS),
  other: fc.constantFrom(...OTHERS, ...OTHERS, 0, 0, 1.5, 'a'),
});

function placesIn(holder) {
  return Object.entries(holder).flatMap(([key, value]) => [
    { holder, key },
    ...(typeof value === 'object' && value !== null ? placesIn(value) : []),
  ]);
}

function mutate(top, change) {
  const places = placesIn(top);
  const { holder, key } = places[change.place % places.length];
  const value = holder[key];
  if (!change.keepsType || value == null) holder[key] = structuredClone(change.other);
  else if (typeof value === 'boolean') holder[key] = !value;
  else if (typeof value !== 'object') holder[key] = change[typeof value];
  else if (Array.isArray(value))
    holder[key] = change.number > 2 ? value.slice(1) : [...value, ...value];
  else value[change.key] = structuredClone(Object.values(value)[0]);
}

/** For each rpc whose whole request is a JSON body. Returns how many bodies got each verdict. */
export async function expectAgreement(api, document, { seed, runs }) {
  const routes = await loadRoutes(api);
  const checker = schemaChecker(document);
  const sampler = new Sampler(api);
  const verdicts = { accepted: 0, refused: 0 };

  for (const rpc of api.rpcs) {
    const { requestBody, parameters, responses } = operationOf(document, rpc);
    const body = requestBody?.content['application/json'];
    if (!body || parameters) continue;
    const route = routes.find(({ name }) => name === rpc.name);
    const isRequest = checker(body.schema);
    const echoes = rpc.response?.declaration === rpc.request.type;
    const isResponse = echoes && checker(Object.values(responses[200].content)[0].schema);
    const starts = [0, 1, 2, 3].map((index) =>
      jsonText(sampler.sample(typeOfComposite(rpc.request.type), `${index}`).value),
    );

    const agree = (start, changes) => {
      const top = { body: JSON.parse(start) };
      for (const change of changes) mutate(top, change);
      const text = JSON.stringify(top.body ?? null);
      const { request, errors } = route.decode({ body: { kind: 'json', text } });
      const why = JSON.stringify([rpc.name, text, errors]);
      expect(isRequest(JSON.parse(text)), why).toBe(errors === undefined);
      verdicts[errors ? 'refused' : 'accepted']++;
      if (isResponse && !errors)
        expect(isResponse(JSON.parse(route.encode(request))), why).toBe(true);
    };
    const changes = fc.array(mutation, { maxLength: 3 });
    fc.assert(fc.property(fc.constantFrom(...starts), changes, agree), { seed, numRuns: runs });
  }
  return verdicts;
}
