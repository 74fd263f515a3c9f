// The wire table of the data fixture.
import { answered, bad, good } from './wire-cases.js';

const MERGE_PATCH = { 'content-type': 'application/merge-patch+json' };

const inBody = (pointers) => pointers.map((pointer) => `body ${pointer}`);
const patched = (member, holds = member) =>
  good('PATCH /profile', `{${member}}`, holds, MERGE_PATCH);
const badPatch = (member, ...pointers) => bad('PATCH /profile', `{${member}}`, inBody(pointers));
const mixed = (member, holds = member) => good('POST /mixed', `{${member}}`, holds);
const badMixed = (member, ...pointers) => bad('POST /mixed', `{${member}}`, inBody(pointers));
const found = (query, holds) => good(`GET /days/2026-03-01?${query}`, undefined, holds);
const badQuery = (query, ...pointers) =>
  bad(
    `GET /days/2026-03-01?${query}`,
    undefined,
    pointers.map((pointer) => `query ${pointer}`),
  );

const NULLS = [
  patched('', '{"level":1,'),
  ...['"bio":null', '"bio":"text"', '"level":null', '"level":0', '"evens":[null,2]'].map((member) =>
    patched(member),
  ),
  patched('', '"evens":[],"tags":{},"stage":"in-review"'),
  badPatch('"email":null', '/email'),
  badPatch('"stage":null,"evens":null,"tags":{"a":null}', '/evens', '/tags/a', '/stage'),
  badPatch('"bio":"","level":"1"', '/bio', '/level'),
  mixed('"ranked":{"rank":null}'),
  mixed('"ranked":{"rank":0}'),
  badMixed('"ranked":{}', '/ranked/rank'),
];

const DATES = [
  ...[
    ['2026-03-01T10:00:00+05:30', '2026-03-01T04:30:00.000Z'],
    ['2026-03-01t10:00:00z', '2026-03-01T10:00:00.000Z'],
    ['2026-03-01T10:00:00.120000000Z', '2026-03-01T10:00:00.120Z'],
    ['2024-02-29T23:59:59.5-00:00', '2024-02-29T23:59:59.500Z'],
    ['0001-01-01T00:00:00Z', '0001-01-01T00:00:00.000Z'],
  ].map(([text, utc]) => patched(`"createdAt":"${text}"`, `"createdAt":"${utc}"`)),
  ...[
    ...['2026-02-30T00:00:00Z', '2026-01-01 10:00', '2026-01-01 10:00:00Z', '2026-01-01T10:00:00'],
    ...['2026-01-01T24:00:00Z', '2026-12-31T23:59:60Z', '2026-01-01T1:00:00Z', '2026-01-01', 1e12],
    ...['2026-01-01T10:00:00,5Z', '2026-01-01T10:00:00+24:00', '9999-12-31T23:00:00-02:00'],
    '0001-01-01T00:00:00+01:00',
  ].map((text) => badPatch(`"createdAt":${JSON.stringify(text)}`, '/createdAt')),
  ...['2024-02-29', '0000-01-01'].map((day) => patched(`"birthday":"${day}"`)),
  ...[
    '2026-02-30',
    '1900-02-29',
    '2026-1-1',
    '+026-01-01',
    '2026-01-01T00:00:00Z',
    '',
    '2100-01-01',
  ].map((day) => badPatch(`"birthday":"${day}"`, '/birthday')),
  ...['+', '%2B'].map((plus) =>
    found(`since=2026-03-01T10:00:00${plus}05:30`, '"since":"2026-03-01T04:30:00.000Z"'),
  ),
  found('since=&stage=&limit=', '{"day":"2026-03-01"}'),
  badQuery('at=2026-03-01T10:00:00Z&at=soon', '/at/1'),
  bad('GET /days/2026-02-30', undefined, 'path /day'),
  good('GET /days/2026-03-01', undefined, '04:30:00.000Z', {
    'x-modified': '2026-03-01T10:00:00+05:30',
  }),
];

const ENUMS = [
  ...['', 'a b', '1.0', '__proto__', 'case', 'CASE'].flatMap((text) => [
    patched(`"odd":"${text}"`),
    found(`odd=${encodeURIComponent(text)}`, `"odd":"${text}"`),
  ]),
  badPatch('"stage":"DONE","odd":1.0', '/stage', '/odd'),
  badQuery('stage=null', '/stage'),
];

const numbers = Array.from({ length: 100_000 }, (_, index) => index);

const RULES = [
  patched('"work":"a@b.example"'),
  patched('"id":9223372036854775807'),
  badPatch('"aliases":["x"],"work":"a@b.org","evens":[-2,-3]', '/aliases/0', '/work', '/evens/1'),
  badPatch('"work":"a.long.name@the.example"', '/work'),
  badPatch('"tags":{"a":[1,2,3,4],"b":["x","x"]}', '/tags/a', '/tags/b/1'),
  good('POST /emails', '["a@b.org"]', '["a@b.org"]'),
  bad('POST /emails', '["a@b.org","x"]', 'body /1'),
  badQuery('emails=a@b.org&emails=a@b.org', '/emails/1'),
  mixed('"range":{"from":"2026-01-02"}', '"stage":"done"'),
  badMixed('"range":{"from":"2026-01-02","to":"2026-01-01"}', '/range'),
  badMixed('"range":{"from":"2026-01-02","stage":"in-review"}', '/range'),
  badMixed('"range":{"from":7,"to":"2026-01-01"}', '/range/from'),
  badMixed('"points":[{"x":1,"y":2},{"x":2,"y":1},{"y":2.0,"x":1,"z":3}]', '/points/2'),
  badMixed('"times":["2026-01-01T00:00:00Z","2026-01-01T01:00:00.0009+01:00"]', '/times/1'),
  badMixed(`"numbers":[${numbers},0]`, '/numbers/100000'),
];

const EXTRAS = [
  good('POST /labelled', '{"name":"n","labels":1,"__proto__":2}', '"labels":1'),
  good('POST /labelled', '{"name":"n"}', '{"name":"n"}'),
  good('POST /pet', '{"kind":"Labelled","name":"n","a":1,"b":2}', '"a":1,"b":2}'),
  bad('POST /labelled', '{"name":"n","a":"x"}', 'body /a'),
  bad('POST /labelled', '{"name":"n","a":1,"b":2,"c":3}', 'body '),
  bad('POST /labelled', '{"name":"n","a":"x","b":"x","c":"x"}', 'body '),
];

const chain = (end) =>
  `"chain":${'{"end":"a","next":'.repeat(100)}{"end":${end}}${'}'.repeat(100)}`;
const BOTTOM = `/chain${'/next'.repeat(100)}`;
const manyMistakes = `"marks":[${'"x",'.repeat(100)}"x"]`;

const UNIONS = [
  mixed('"pets":[{"kind":"kitten","name":"Tom","friend":{"kind":"dog","good":false}}]'),
  badMixed(
    '"pets":[{"kind":"cat","friend":{"kind":"fish"}},{},7,{"kind":1}]',
    '/pets/0/name',
    '/pets/0/friend/kind',
    '/pets/1/kind',
    '/pets/2',
    '/pets/3/kind',
  ),
  bad('POST /pet', '{"kind":"cat"}', 'body /name'),
  answered(200, 'GET /pets', '{"kind":"dog","good":true}'),
  mixed('"prompts":{"a":"text","b":[],"c":{"role":"r","parts":[{"type":"image","value":1}]}}'),
  mixed('"json":{"a":[1.5,null,{"b":false}]}'),
  mixed('"when":"soon"'),
  mixed('"when":"2026-01-01T01:00:00+01:00"', '"2026-01-01T00:00:00.000Z"'),
  badMixed('"prompts":{"a":7,"b":null}', '/prompts/a', '/prompts/b'),
  badMixed(
    '"prompts":{"b":{"role":"r","parts":[{"type":"image","value":"x"}]}}',
    '/prompts/b/parts/0/value',
    '/prompts/b/parts/0',
  ),
  mixed(chain('1'), '{"end":1}'),
  badMixed(chain('true'), `${BOTTOM}/end`, BOTTOM),
  // The first member has no room left for the mistake in `next`, which the second must still find.
  badMixed(`"chain":{${manyMistakes},"next":{"end":true}}`, '/chain/next/end', '/chain/next'),
  found('limit=7&prompt=7+days', '"limit":7,"prompt":"7 days"'),
  found('limit=done&prompt=["a"]', '"limit":"done","prompt":["a"]'),
  found('prompt=""', '"prompt":""'),
  found('prompt=a&prompt=b', '"prompt":["a","b"]'),
  found('prompt[]=a', '"prompt":["a"]'),
  found('pet={"kind":"dog"}', '"pet":{"kind":"dog","good":true}'),
  badQuery('limit=1.5&pet={}', '/limit', '/limit', '/pet/kind'),
  badQuery('limit=1&limit=2', '/limit'),
];

export const DATA_CASES = [...NULLS, ...DATES, ...ENUMS, ...RULES, ...EXTRAS, ...UNIONS];
