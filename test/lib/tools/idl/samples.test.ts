import { expect, test } from 'vitest';
import { jsonText } from '../../../../src/lib/tools/codegen/openapi/json.js';
import { loadRoutes } from '../../../support/load-routes.js';
import { compile } from '../../../../src/lib/tools/idl/index.js';
import { typeOfComposite } from '../../../../src/lib/tools/idl/types.js';
import { flattened } from '../../../../src/lib/tools/idl/samples/as-written.js';
import { Sampler } from '../../../../src/lib/tools/idl/samples/sampler.js';
import { randomIdl } from '../../../support/random-idl.js';

const PROGRAMS = Number(process.env.PROGRAMS ?? 8);

const META = { path: 'meta.json', text: '{ "presence": "implicit" }' };
const apiOf = (text) => compile([{ path: 'a.idl', text }, META]).api;

function sampleOf(text, seed = '') {
  const api = apiOf(text);
  const type = api.types.find(({ name }) => name === 'T');
  return new Sampler(api).sample(typeOfComposite(type), seed);
}

/** The generated server is the judge: it gets each sample as a request. */
async function expectAccepted(api, seeds) {
  const routes = await loadRoutes(api);
  const sampler = new Sampler(api);
  for (const { name, request } of api.rpcs.filter((rpc) => rpc.request)) {
    const route = routes.find((each) => each.name === name);
    for (let seed = 0; seed < seeds; seed++) {
      const { value, unmet } = sampler.sample(typeOfComposite(request.type), `${seed}`);
      const text = jsonText(flattened(typeOfComposite(request.type), value));
      expect(route.decode({ body: { kind: 'json', text } }).errors, text).toBeUndefined();
      expect(unmet).toEqual([]);
    }
  }
}

test('samples of generated programs pass their rules', async () => {
  for (let seed = 0; seed < PROGRAMS; seed++) {
    await expectAccepted(compile(randomIdl(seed, { onlyJson: true })).api, 3);
  }
});

test('samples pass rules that leave little room', async () => {
  const fields = [
    ['int', '$ > 1000000 && $ / 7 * 7 == $'],
    ['int', '$ < -500'],
    ['int', '$ * $ == 144'],
    ['int', 'OneOf<E>($)'],
    ['int', '$ == 9007199254740993', 'ts.type="bigint"'],
    ['float', '$ > 0.001 && $ < 0.002'],
    ['float', '$ == 0.125 || $ == 1e300'],
    ['string', 'len($) == 300'],
    ['string', "Email($) && endsWith($, '@corp.example')"],
    ['string', 'Email($) && len($) <= 12'],
    ['string', "URL($) && startsWith($, 'ftp://') && contains($, '/pub/')"],
    ['string', "regexp($, '^[A-Z]{2}-\\d{4}$')"],
    ['string', "regexp($, '^\\p{Lu}\\p{Ll}+$') && len($) >= 12"],
    ['string', "regexp($, '^(?<a>[一-龥]{2,4})$')"],
    ['string', "regexp($, '^(?=.*\\d)(?=.*[A-Z]).{8,}$')"],
    ['string', "$ > 'x'"],
    ['list<string>', "len($) == 4 && contains($, 'admin')"],
    ['map<int, bool>', 'len($) >= 30'],
    ['bytes', 'len($) == 32'],
    ['E', '$ > E.A', 'enum_as_string'],
  ].map(
    ([type, rule, more = ''], index) => `required ${type} f${index} (validate="${rule}", ${more})`,
  );
  const api = apiOf(`
    enum E { A = 404; B = 70000 }
    type T { ${fields.join('\n')} }
    rpc R(T) { method="POST"; path="/" }`);
  await expectAccepted(api, 20);
});

test('recursive types end', async () => {
  const api = apiOf(`
    type Sum { required Term left; required Term right }
    oneof Term { Sum sum; Tree tree }
    type Tree { list<Tree> children; Tree? next; list<Tree?> gaps (validate="len($) > 2") }
    rpc R(Sum) { method="POST"; path="/" }`);
  await expectAccepted(api, 10);
});

test('a new field changes no other, and a new seed does', () => {
  const { value } = sampleOf('type T { string name; int age }');
  expect(sampleOf('type T { int id; string name; int age }').value).toMatchObject(value);
  expect(sampleOf('type T { string name; int age }', 'other').value).not.toEqual(value);
});

test('a rule that nothing passes is named, unless its field can be left out', () => {
  const rule = '(validate="$ > 2 && $ < 1")';
  expect(sampleOf(`type T { int n ${rule} }`).unmet).toMatchObject([{ name: 'n' }]);
  expect(sampleOf(`type U { int n ${rule} }; type T { U? u }`)).toEqual({ value: {}, unmet: [] });
});

test.each([
  ['oneof T { T again }', /nested over 128 levels/],
  ['type T { string s (validate="len($) > 1000000000") }', /over 100000 values/],
])('%s has no sample', (text, reason) => {
  expect(sampleOf(text).impossible).toMatch(reason);
});

test('samples pass the rules of items, sets, dates and structs', async () => {
  const api = apiOf(`
    enum Stage { A = "a"; B = "b"; C = "c" }
    type Odd int (validate="$ % 2 == 1 && $ > 500")
    type Tag string (example="red")
    type Old date (validate="$ < '1900-01-01'")
    type Span (validate="$.from < $.to && $.low + 50 < $.high && $.mode == 'on'") {
      required datetime from; required datetime to
      int low = 9; int high = 1; required string mode
    }
    type One (validate="($.a == nil) != ($.b == nil)") { int? a; int? b }
    type T {
      required map<string, list<Odd?>> odds
      required set<Stage> stages (validate="len($) == 3")
      required set<Tag> tags (validate="len($) >= 20")
      required set<bool> flags (validate="len($) > 1")
      required list<Old> days
      required datetime at (validate="$ > '2040-01-01T00:00:00Z' && $ < '2040-01-01T00:00:01Z'")
      required list<Span> spans
      required One one
    }
    rpc R(T) { method="POST"; path="/" }`);
  await expectAccepted(api, 5);
});

test('a sample follows `example` and `format`, unless the example is invalid', () => {
  const { value } = sampleOf(`
    type City string (example="Oslo")
    type Point (example="{\\"x\\": 4}") { required int x }
    type T {
      City city; Point point; list<int> sizes (example="[1, 2]"); int page = 1 (example=3)
      string address (format="ipv4"); date day (example="soon"); int n (example=0, validate="$ > 0")
    }`);
  expect(value).toMatchObject({ city: 'Oslo', point: { x: 4 }, sizes: [1, 2], page: 3 });
  expect(value.address).toMatch(/^192\.0\.2\.\d+$/);
  expect(value.day).toMatch(/^\d{4}-\d\d-\d\d$/);
  expect(value.n).toBeGreaterThan(0);
});

test('recursive unions and nullable fields end', async () => {
  const api = apiOf(`
    type Sum { required Term left; required Term right }
    union Term { Sum; int }
    type T { required Term term; required nullable T next }
    rpc R(T) { method="POST"; path="/" }`);
  await expectAccepted(api, 10);
});

test('a rule of items or of a struct that nothing passes is named', () => {
  const { unmet } = sampleOf(`
    type Never int (validate="$ != $")
    type Bad (validate="$.a < $.a") { required int a }
    type T { required list<Never> items; required Bad bad }`);
  expect(unmet.map(({ name }) => name)).toEqual(expect.arrayContaining(['Never', 'Bad']));
});
