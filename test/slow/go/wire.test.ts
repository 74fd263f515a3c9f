import fc from 'fast-check';
import { once } from 'node:events';
import { request } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import { beforeAll, describe, expect, test } from 'vitest';
import { data, serveData } from '../../support/data-service.js';
import { exchange, factsOf, REPORT_NAME, serveExchange } from '../../support/exchange-service.js';
import { complaintsAbout, GO_TIMEOUT, lacksGo, runGo } from '../../support/go.js';
import { collect, wire } from '../../support/wire-service.js';
import { DATA_CASES } from './data-cases.js';
import { EXCHANGE_CASES } from './exchange-cases.js';
import { edges, fixtureModule, serveGo, serveTypeScript } from './servers.js';
import { CASES, FORM, UNCLEAN_CASES, UNROUTED_CASES } from './wire-cases.js';

const COMPARED_HEADERS = `content-type allow location set-cookie cache-control www-authenticate etag
  retry-after link x-total content-disposition x-content-type-options`.split(/\s+/);

/** Sends the target as it is written, which fetch would not. */
async function send(url, { line, body, headers }) {
  const [method, path] = line.split(' ');
  const outgoing = request(url, { method, path, headers });
  const [response] = await once(outgoing.end(body), 'response');
  return { status: response.statusCode, headers: response.headers, text: await readText(response) };
}

/** Keeps long integers as their digits, and drops the words of each language's own parsers. */
function parse(text) {
  const exact = text.replace(/"(?:[^"\\]|\\.)*"|-?[\d.]+(?:e[+-]?\d+)?/g, (token) =>
    /^-?\d{16,}$/.test(token) ? `"${token}n"` : token,
  );
  return JSON.parse(exact, (key, value) =>
    key === 'detail' ? value.replace(/(is not valid \w+):[^]*/, '$1') : value,
  );
}

function comparable({ status, headers, text }) {
  const isRaw = !/json|event-stream/.test(headers['content-type']);
  const lines = text.split('\n').map((line) => {
    if (isRaw) return line;
    if (line.startsWith('data: ')) return parse(line.slice('data: '.length));
    return line === '' || line.startsWith('event: ') ? line : parse(line);
  });
  return { status, headers: COMPARED_HEADERS.map((name) => headers[name]), lines };
}

function named(cases) {
  return cases.map((wireCase) => {
    const body = typeof wireCase.body === 'string' ? wireCase.body.slice(0, 60) : '';
    return [`${wireCase.line} ${body} is a ${wireCase.status}`, wireCase];
  });
}

describe.skipIf(lacksGo)('Go and TypeScript', { timeout: GO_TIMEOUT }, () => {
  let module, go, typescript, library, dataUrl;

  beforeAll(async () => {
    typescript = await serveTypeScript();
    library = (await serveExchange()).url;
    dataUrl = (await serveData()).url;
    module = await fixtureModule();
    const served = await serveGo(module);
    go = served.urls;
    return served.stop;
  }, GO_TIMEOUT);

  async function expectBoth(wireCase, goUrl, typescriptUrl = typescript) {
    const answers = [await send(typescriptUrl, wireCase), await send(goUrl, wireCase)];
    for (const { status, text } of answers) {
      expect(status, text).toBe(wireCase.status);
      expect(text).not.toContain('secret');
      expect(text).toContain(wireCase.holds ?? '');
      if (wireCase.places) {
        expect(JSON.parse(text).errors.map((e) => `${e.in} ${e.pointer}`)).toEqual(wireCase.places);
      }
    }
    expect(comparable(answers[1])).toEqual(comparable(answers[0]));
  }

  describe('servers answer alike:', () => {
    test.each(named(CASES))('%s', (_, wireCase) => expectBoth(wireCase, go.mux));

    test.each(named(EXCHANGE_CASES))('%s in the exchange', (_, wireCase) =>
      expectBoth(wireCase, go.exchange, library),
    );

    test.each(named(DATA_CASES))('%s with data types', (_, wireCase) =>
      expectBoth(wireCase, go.data, dataUrl),
    );

    test.each(named([...UNROUTED_CASES, ...UNCLEAN_CASES]))('%s from NewRouter', (_, wireCase) =>
      expectBoth(wireCase, go.wire),
    );

    test.each(named(UNROUTED_CASES))('%s from the mux', async (_, wireCase) => {
      const answers = [await send(typescript, wireCase), await send(go.mux, wireCase)];
      const [expected, actual] = answers.map(({ status, headers }) => [status, headers.allow]);
      expect(actual).toEqual(expected);
    });

    async function expectAlike(requests, goUrl = go.mux, typescriptUrl = typescript) {
      const property = fc.asyncProperty(requests, async (wireCase) => {
        const expected = comparable(await send(typescriptUrl, wireCase));
        expect(comparable(await send(goUrl, wireCase))).toEqual(expected);
      });
      await fc.assert(property, { seed: 1, numRuns: 1000 });
    }

    function jsonObjects(keys: string, scalars: string) {
      const key = fc.constantFrom(...keys.split(/\s+/));
      const scalar = fc.constantFrom(...scalars.split(/\s+/));
      return fc.letrec((tie) => ({
        value: fc.oneof({ maxDepth: 3 }, scalar, scalar, tie('list'), tie('object')),
        list: fc.array(tie('value'), { maxLength: 2 }).map((items) => `[${items}]`),
        // Go reports the mistakes within one map in the order of its keys.
        object: fc
          .array(fc.tuple(key, tie('value')), { maxLength: 4 })
          .map((pairs) => `{${pairs.map(([name, value]) => `"${name}":${value}`).sort()}}`),
      })).object;
    }

    test('generated JSON bodies', async () => {
      const keys = `at on count ratio text blob extra big unsigned small colour named size flag numbers
        labels palettes pet note cats pair tree FieldType Cat Dog field_type n name items children next 7`;
      const scalars =
        'null true on 0 -1 2 200 0.5 1e2 1e400 9007199254740993 "" "RED" "Cat" "n" "AA=="';
      await expectAlike(jsonObjects(keys, scalars).map((body) => ({ line: 'POST /echo', body })));
    });

    test.each([
      [
        'POST /mixed',
        'pets prompts when json chain numbers times range ranked kind name role parts type value next end from to rank',
      ],
      ['PATCH /profile', 'createdAt birthday email bio level aliases work evens tags stage odd id'],
      ['POST /pet', 'kind kind kind name name friend good a'],
    ])('generated bodies for %s', async (line, keys) => {
      const scalars = `null true 1 2 0.5 "" "cat" "dog" "Labelled" "text" "done" "a@b.example" "2026-01-01"
        "2026-01-01T00:00:00Z" {"kind":"dog"} {"type":"image"} {"role":"r"}`;
      await expectAlike(
        jsonObjects(keys, scalars).map((body) => ({ line, body })),
        go.data,
        dataUrl,
      );
    });

    test('generated forms', async () => {
      const names =
        'on tag max big ratio text blob colour named filter filters counts counts[a] filter[min] tag[] tag[0] tag[1] max[] counts[a][] filter[min][x]';
      const texts =
        'null true 0 1 -0 02 1.5 1e2 9007199254740993 RED "RED" "1" AA== {} [] {"min":1} %FF + ';
      const pair = fc.tuple(
        fc.constantFrom(...names.split(' ')),
        fc.constantFrom(...texts.split(' ')),
      );
      const form = fc
        .array(pair, { maxLength: 3 })
        .map((pairs) => pairs.map((p) => p.join('=')).join('&'));
      await expectAlike(form.map((body) => ({ line: 'POST /form', body, headers: FORM })));
    });
  });

  describe('the TypeScript client calls the Go server', () => {
    const wireClient = () => wire.client.createClient({ baseUrl: go.mux });

    test('with any value, and all 64 bits', async () => {
      const text = fc.string({ unit: 'binary' });
      const input = fc.record({
        text,
        count: fc.maxSafeInteger(),
        ratio: fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
        big: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
        unsigned: fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }),
        blob: fc.uint8Array(),
        labels: fc.dictionary(text, text, { noNullPrototype: true }),
      });
      const property = fc.asyncProperty(input, async (value) => {
        expect(await wireClient().echo(value)).toEqual(wire.types.Everything.create(value));
      });
      await fc.assert(property, { seed: 1, numRuns: 200 });
    });

    test('with paths, headers, cookies, queries and forms', async () => {
      const api = wireClient();
      const item = { id: 'a/b?c é%', token: 'é', visits: 0, version: 2, name: 'n', count: 1 };
      expect(await api.putItem(item)).toEqual(item);
      const filter = { name: 'é', min: 1 };
      const search = {
        tag: ['a b', '&=+'],
        big: -(2n ** 63n),
        named: 'BLUE',
        filters: [filter],
        counts: { a: 1 },
      };
      expect([await api.find(search), await api.echoForm(search)]).toEqual([search, search]);
      const file = Uint8Array.from({ length: 70_000 }, (_, index) => index);
      const upload = { title: '\ufeffé\nline', file, more: [new Uint8Array(), file], filter };
      expect(await api.send(upload)).toEqual(upload);
    });

    test('and gets the refusal of a body that it is still sending', async () => {
      const upload = wireClient().send({ file: new Uint8Array(40 * 1024 * 1024) });
      await expect(upload).rejects.toMatchObject({ status: 413 });
    });

    test('for streams', async () => {
      const api = edges.client.createClient({ baseUrl: go.edges });
      const from = 2n ** 63n - 2n;
      expect(await collect(api.counts({ from }))).toEqual([{ n: from }, { n: from + 1n }]);
      await expect(collect(api.counts({ act: 'fail' }))).rejects.toThrow('409 Conflict: too late');
    });

    const dataClient = () => data.client.createClient({ baseUrl: go.data }).data;

    test.each([
      {},
      { bio: null },
      { bio: 'text' },
      { level: null },
      { odd: '' },
      { createdAt: new Date(1) },
    ])('with the patch %j', async (given) => {
      const defaults = { level: 1, evens: [], tags: {}, stage: 'in-review' };
      expect(await dataClient().profile(given)).toStrictEqual({ ...defaults, ...given });
    });

    test('with unions, dates and extra properties', async () => {
      const api = dataClient();
      const pet = { kind: 'Labelled', name: 'n', labels: { a: 1 } };
      const mixed = {
        pets: [pet, { kind: 'kitten', name: 'Tom', friend: { kind: 'dog', good: false } }],
        prompts: { a: 'text', b: [], c: { role: 'user', parts: [{ type: 'image', value: 1 }] } },
        when: new Date(0),
        json: { a: [1.5, null, { b: true }] },
        ranked: { rank: null },
      };
      expect(await api.mixed(mixed)).toEqual(mixed);
      for (const prompt of ['', '7 days', '["a"]', ['a']]) {
        const lookup = { day: '2026-03-01', at: [new Date(0)], modified: new Date(1), pet, prompt };
        expect(await api.lookup(lookup)).toEqual(lookup);
      }
      expect(await collect(api.pets())).toEqual([
        { kind: 'cat', name: 'Tom' },
        { kind: 'dog', good: true },
      ]);
    });

    const libraryClient = (auth = {}) =>
      exchange.client.createClient({ baseUrl: go.exchange, auth });

    test.each([
      ['notFound', 'NotFound', { status: 404, data: { resource: 'book' } }],
      ['busy', 'Busy', { status: 429, data: { seconds: 30 } }],
      ['gone', 'Gone', { status: 410 }],
      ['rejected', 'Rejected', { status: 422, data: { errors: { title: ['is taken'] } } }],
      ['upstream', 'Upstream', { status: 502, data: 'no route to é' }],
    ])('and catches %s as its class, in a stream too', async (name, type, members) => {
      const { books } = libraryClient();
      const calls = [
        () => books.fail({ with: name }),
        () => collect(books.failLater({ with: name })),
      ];
      for (const call of calls) {
        const error = await call().catch((thrown) => thrown);
        expect(error).toBeInstanceOf(exchange.types[type]);
        expect(error).toMatchObject(members);
      }
    });

    test('and tells errors apart by their type, and gets their headers', async () => {
      const failure = (name) =>
        libraryClient()
          .books.fail({ with: name })
          .catch((thrown) => thrown);
      expect(await failure('withdrawn')).toBeInstanceOf(exchange.types.Withdrawn);
      expect(await failure('other')).toMatchObject({
        name: 'Other',
        status: 418,
        data: { code: 'teapot' },
      });
      expect(await failure('problem')).toMatchObject({ name: 'ApiError', status: 422 });
      expect((await failure('busy')).headers.get('retry-after')).toBe('30');
    });

    test('with credentials', async () => {
      const login = { username: 'é', password: 'go:od' };
      const auth = { token: 'good', key: 'good', queryKey: 'good', session: 'good', login };
      const { access, users } = libraryClient(auth);
      const calls = [access.both(), access.byLogin(), access.byQueryKey(), access.bySession()];
      expect(await Promise.all(calls)).toEqual(['token, key', 'login é', 'queryKey', 'session']);
      await expect(users.list()).rejects.toBeInstanceOf(exchange.types.Denied);
    });

    test('with statuses, headers and list styles', async () => {
      const api = libraryClient();
      const book = { id: 201, title: 'a', tag: 'é' };
      expect(await api.books.save(book)).toEqual({ status: 201, body: book });
      expect(await api.books.save({ ...book, id: 304 })).toMatchObject({ status: 304 });
      expect(await api.books.latest()).toEqual({ location: '/v1/books/1' });
      expect(await api.books.list()).toMatchObject({ total: 7, links: ['<a>', '<b>'] });
      const lists = {
        ids: [1, 2],
        words: ['a,b', 'é'],
        piped: ['a b'],
        marked: [3],
        flags: ['on', 'off'],
      };
      const styled = { ...lists, range: { from: 5, tags: ['x', 'y'] }, counts: { 'a b': 6 } };
      expect(await api.style(styled)).toEqual(styled);
    });

    test('with files', async () => {
      const { files } = libraryClient();
      const file = new File(['png'], REPORT_NAME, { type: 'image/png' });
      const facts = await factsOf(file);
      expect(await files.put({ name: 'a', content: file })).toEqual(facts);
      expect(await files.addAlbum({ cover: file, pages: [file] })).toEqual([facts, facts]);
      const report = await files.report();
      expect(report).toMatchObject({ name: REPORT_NAME, type: 'application/pdf', size: 4 });
      expect(await report.text()).toBe('%PDF');
    });
  });

  test("a public rpc's handler that takes a principal does not compile", async () => {
    const source = (parameters) => `package guess

import (
\t"context"

\t"fixture/exchange"
\t"fixture/library"
)

type access struct{ library.Access }

func (access) Public(${parameters}) (string, error) { return "", nil }

var _ = exchange.NewAccessRouter(access{})
`;
    // The tools leave out a folder with this name unless they are told of it.
    const built = async (parameters) => {
      module.write('_guess/guess.go', source(parameters));
      return (await runGo(module.dir, ['build', './_guess'])).all;
    };
    expect(await built('context.Context, *library.Caller')).toMatch(
      /does not (match|implement) .*AccessServer/,
    );
    expect(await built('context.Context')).toBe('');
  });

  test('the Go client calls the TypeScript server, and no stream leaks, under go test -race', async () => {
    expect(await complaintsAbout(module.dir)).toBe('');
    const args = ['test', '-race', '-count=1', '-v', './checks'];
    const urls = { TYPESCRIPT_URL: typescript, EXCHANGE_URL: library, DATA_URL: dataUrl };
    const { all, exitCode } = await runGo(module.dir, args, urls);
    expect(exitCode, all).toBe(0);
    expect(all).toContain('--- PASS: TestClientReadsStreams/TypeScript');
    expect(all).toContain('--- PASS: TestDeclaredErrorsArriveAsTheirTypes/TypeScript');
    expect(all).toContain('--- PASS: TestUnionsTravelEverywhere/TypeScript');
    expect(all).toContain('--- PASS: TestAGibibyteGoesUpAndDownInFlatMemory');
    expect(all).toContain('--- PASS: TestALeavingClientLeaksNoGoroutine/keeps_sending');
  });
});
