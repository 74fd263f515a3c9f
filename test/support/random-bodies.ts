import fc from 'fast-check';
import { jsonText } from '../../src/lib/tools/codegen/openapi/json.js';
import { partIn } from '../../src/lib/tools/codegen/openapi/payloads.js';
import { typeOfComposite } from '../../src/lib/tools/idl/types.js';
import { flattened } from '../../src/lib/tools/idl/samples/as-written.js';
import { Sampler } from '../../src/lib/tools/idl/samples/sampler.js';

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
/** What a date, a string enum or a tag may be changed to. */
const DATA_STRINGS = [
  ...['2024-02-29', '2026-02-29', '2026-02-30', '2026-13-01', '2026-2-1', '0001-01-01'],
  ...['done', 'in-review', '__proto__', 'cat', 'kitten', 'dog', 'Open'],
  ...[
    'T10:00:00Z',
    't10:00:00.123456789z',
    'T10:00:00+05:30',
    'T10:00:00',
    ' 10:00:00Z',
    'T10:00Z',
  ].map(onADay),
  ...['T23:59:60Z', 'T24:59:00+01:00', 'T10:00:00+0530', 'T10:00:00+05', 'T10:00:00Z\n'].map(
    onADay,
  ),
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
  string: fc.constantFrom(...STRINGS, ...DATA_STRINGS),
  key: fc.constantFrom(...KEYS),
  other: fc.constantFrom(...OTHERS, ...OTHERS, 0, 0, 1.5, 'a'),
});

function onADay(time) {
  return `2026-02-28${time}`;
}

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
  else if (Array.isArray(value)) {
    holder[key] = change.number > 2 ? value.slice(1) : [...value, ...value];
  } else value[change.key] = structuredClone(Object.values(value)[0]);
}

/** An arbitrary of JSON texts: valid bodies of the rpc, with up to three values changed. */
export function bodiesFor(api, rpc) {
  const sampler = new Sampler(api);
  const type = typeOfComposite(rpc.request.type);
  const starts = ['a', 'b', 'c', 'd'].map((seed) => {
    return jsonText(
      partIn(rpc.request.body, flattened(type, sampler.sample(type, seed).value)) ?? null,
    );
  });
  const parts = fc.tuple(fc.constantFrom(...starts), fc.array(mutation, { maxLength: 3 }));
  return parts.map(([start, changes]) => {
    const top = { body: JSON.parse(start) };
    for (const change of changes) mutate(top, change);
    return JSON.stringify(top.body ?? null);
  });
}
