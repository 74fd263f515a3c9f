// Dates, null, string enums, named types, sets, unions and extra properties.
import { createRouter } from 'gs-toolchain/web';
import { describe, expect, test } from 'vitest';
import { runNode } from '../../support/cli.js';
import { data, serveData } from '../../support/data-service.js';
import { listen } from '../../support/generated.js';
import { collect } from '../../support/wire-service.js';

const { types } = data;
const { url, api, requests } = await serveData();

/** The response's JSON, or its issues. */
async function send(method, target, json?) {
  const body = typeof json === 'string' ? json : JSON.stringify(json);
  const response = await fetch(url + target, {
    method,
    body,
    headers: { 'content-type': 'application/json' },
  });
  const answer = await response.json();
  return response.ok ? answer : answer.errors.map(({ pointer, detail }) => `${pointer} ${detail}`);
}
const patch = (json) => send('PATCH', '/profile', json);
const mixed = (json) => send('POST', '/mixed', json);
const DEFAULTS = { level: 1, evens: [], tags: {}, stage: 'in-review' };

describe('null', () => {
  test.each([{}, { bio: null }, { bio: 'text' }, { level: null }])(
    '%j arrives as itself, both ways',
    async (given) => {
      expect(await api.profile(given)).toStrictEqual({ ...DEFAULTS, ...given });
      expect(requests.at(-1)).toStrictEqual({ ...DEFAULTS, ...given });
    },
  );

  test('is refused where a field is only optional', async () => {
    expect(await patch({ email: null, stage: null, evens: [null] })).toEqual([
      '/email must not be null',
      '/stage must not be null',
    ]);
  });

  test('may be required', async () => {
    expect(await mixed({ ranked: { rank: null } })).toEqual({ ranked: { rank: null } });
    expect(await mixed({ ranked: {} })).toEqual(['/ranked/rank is required']);
    expect(() => types.Ranked.toJson({})).toThrow('/rank is required');
  });

  test('a merge patch is sent with its media type', async () => {
    const baseUrl = await listen((req, res) =>
      res.end(JSON.stringify({ bio: req.headers['content-type'] })),
    );
    expect((await data.client.createClient({ baseUrl }).data.profile({})).bio).toBe(
      'application/merge-patch+json',
    );
  });
});

describe('dates', () => {
  test.each([
    ['2026-03-01T10:00:00+05:30', '2026-03-01T04:30:00.000Z'],
    ['2026-03-01t10:00:00z', '2026-03-01T10:00:00.000Z'],
    ['2026-03-01T10:00:00.123456789Z', '2026-03-01T10:00:00.123Z'],
    ['2024-02-29T23:59:59.5-00:00', '2024-02-29T23:59:59.500Z'],
    ['0001-01-01T00:00:00Z', '0001-01-01T00:00:00.000Z'],
  ])('%s is read, and written in UTC unless the text is kept', async (text, utc) => {
    expect(await patch({ createdAt: text, stamp: text })).toMatchObject({
      createdAt: utc,
      stamp: text,
    });
    expect(requests.at(-1).createdAt).toEqual(new Date(utc));
  });

  test.each([
    ...['2026-02-30T00:00:00Z', '2026-01-01 10:00', '2026-01-01 10:00:00Z', '2026-01-01T10:00:00'],
    ...[
      '2026-01-01T24:00:00Z',
      '2026-12-31T23:59:60Z',
      '2026-01-01T10:00:00+05',
      '2026-01-01',
      1e12,
    ],
  ])('%s is no datetime', async (text) => {
    expect(await patch({ createdAt: text })).toEqual([
      expect.stringContaining('/createdAt must be a date and time'),
    ]);
  });

  test.each(['2026-02-30', '1900-02-29', '2026-13-01', '2026-1-1', '2026-01-01T00:00:00Z'])(
    '%s is no date',
    async (text) => {
      expect(await patch({ birthday: text })).toEqual([
        '/birthday must be a date such as 2026-02-28',
      ]);
    },
  );

  test('rules compare them', async () => {
    expect(await patch({ createdAt: '0001-01-01T00:00:00+01:00', birthday: '2100-01-01' })).toEqual(
      [
        "/createdAt must not be before '0001-01-01T00:00:00Z'",
        "/birthday must be before '2100-01-01'",
      ],
    );
  });

  test('a Date that cannot be written is named', async () => {
    await expect(api.profile({ createdAt: new Date(NaN) })).rejects.toThrow(
      '/createdAt must be a valid Date',
    );
    expect(() => types.Profile.toJson({ stamp: new Date(1e15) })).toThrow(
      '/stamp must be a valid Date',
    );
    expect(() => types.Profile.toJson({ birthday: new Date(1234) })).toThrow(
      '/birthday must be a Date at midnight',
    );
  });

  test.each(['Pacific/Kiritimati', 'Pacific/Pago_Pago', 'America/Sao_Paulo'])(
    'a date is the same day in %s',
    async (TZ) => {
      // São Paulo had no midnight on this day.
      const script = `const { types } = await import(process.argv[1]);
      for (const birthday of ['2018-11-04', new Date('2018-11-04'), new Date(2018, 10, 4)]) {
        console.log(types.Profile.fromJson(types.Profile.toJson({ birthday })).birthday);
      }`;
      const { stdout } = await runNode(['--input-type=module', '-e', script, data.url], {
        env: { TZ },
      });
      expect(stdout).toBe('2018-11-04\n'.repeat(3));
    },
  );

  test('they travel in paths, queries and headers, and a + survives', async () => {
    const time = new Date('2026-03-01T04:30:00Z');
    const request = { day: '2026-03-01', since: time, at: [time, time], modified: time };
    expect(await api.lookup({ ...request, since: '2026-03-01T10:00:00+05:30' })).toEqual(request);
    for (const plus of ['+', '%2B']) {
      expect(
        await send('GET', `/days/2026-03-01?since=2026-03-01T10:00:00${plus}05:30&stage=`),
      ).toEqual({ day: '2026-03-01', since: time.toISOString() });
    }
  });
});

test('a row from a database client can be returned unchanged', async () => {
  class Row {
    #columns = { createdAt: new Date(0), email: null, bio: null, id: 7n };
    passwordHash = 'secret';
    birthday = new Date('2000-01-02');
    get createdAt() {
      return this.#columns.createdAt;
    }
    get email() {
      return this.#columns.email;
    }
    get bio() {
      return this.#columns.bio;
    }
    get id() {
      return this.#columns.id;
    }
  }
  const served = await serveData({ profile: () => new Row() });
  expect(await served.api.profile()).toStrictEqual({
    ...DEFAULTS,
    createdAt: new Date(0),
    birthday: '2000-01-02',
    bio: null,
    id: 7n,
  });
});

describe('string enums', () => {
  test.each(['', 'a b', '1.0', '__proto__', 'case', 'CASE'])(
    '%j is a value, in a body and in a query',
    async (odd) => {
      expect(Object.values(types.Odd)).toContain(odd);
      expect((await api.profile({ odd })).odd).toBe(odd);
      expect((await api.lookup({ day: '2026-01-01', odd })).odd).toBe(odd);
    },
  );

  test('a server refuses another, and a client passes it through', async () => {
    expect(await patch({ stage: 'DONE' })).toEqual(['/stage must be one of "in-review", "done"']);
    const served = await serveData({ profile: () => ({ stage: 'new' }) });
    expect((await served.api.profile()).stage).toBe('new');
    expect(types.StageMessages[types.Stage.DONE]).toBe('finished');
  });
});

describe('rules', () => {
  test("a named type's run wherever it is used", async () => {
    expect(
      await patch({
        aliases: ['x'],
        work: 'a@b.org',
        evens: [2, 3],
        tags: { a: ['1', '2', '3', '4'] },
      }),
    ).toEqual([
      '/aliases/0 must be an email address',
      "/work must end with '.example'",
      '/evens/1 must satisfy $ % 2 == 0',
      '/tags/a must have at most 3 items',
    ]);
    expect(await patch({ work: 'a.long.name@the.example' })).toEqual([
      '/work must have at most 20 characters',
    ]);
    expect(await send('POST', '/emails', ['a@b.org', 'x'])).toEqual([
      '/1 must be an email address',
    ]);
  });

  test.each([
    [{ from: '2026-01-02', to: '2026-01-01' }, ['/range must satisfy $.from <= $.to']],
    [
      { from: '2026-01-02', stage: 'in-review' },
      ['/range must satisfy $.label != nil || $.stage == Stage.DONE'],
    ],
    [{ from: 7, to: '2026-01-01' }, ['/range/from must be a date such as 2026-02-28']],
    [{ from: '2026-01-02' }, { range: { from: '2026-01-02', stage: 'done' } }],
  ])("a struct's sees its fields: %j", async (range, expected) => {
    expect(await mixed({ range })).toEqual(expected);
  });

  test('a set has no two equal items', async () => {
    const points = [
      { x: 1, y: 2 },
      { x: 2, y: 1 },
      { y: 2, x: 1 },
    ];
    const times = ['2026-01-01T00:00:00Z', '2026-01-01T01:00:00+01:00'];
    expect(await mixed({ points, times })).toEqual([
      '/points/2 is the same as item 0',
      '/times/1 is the same as item 0',
    ]);
  });

  test('a set of 100,000 items reads each of them once', () => {
    let reads = 0;
    const points = Array.from({ length: 100_000 }, (_, index) => ({
      x: index % 99_999,
      get y() {
        return reads++ && 0;
      },
    }));
    expect(types.Mixed.validate({ points })).toEqual([
      { pointer: '/points/99999', detail: 'is the same as item 0' },
    ]);
    expect(reads).toBe(100_000);
  });
});

describe('extra properties', () => {
  test('survive a round trip, under any name', async () => {
    const text = '{"name":"n","labels":1,"__proto__":2}';
    expect(JSON.stringify(await send('POST', '/labelled', text))).toBe(text);
    expect(Object.entries(requests.at(-1).labels)).toEqual([
      ['labels', 1],
      ['__proto__', 2],
    ]);
    expect(await api.labelled({ name: 'n', labels: { a: 1 }, stray: 2 })).toEqual({
      name: 'n',
      labels: { a: 1 },
    });
  });

  test('never replace a field or a tag', () => {
    const value = { kind: 'Labelled', name: 'n', labels: { name: 1, kind: 2, a: 3 } };
    expect(types.Labelled.toJson(value)).toBe('{"name":"n","kind":2,"a":3}');
    expect(types.Pet.toJson(value)).toBe('{"kind":"Labelled","name":"n","a":3}');
  });

  test('are checked at flat pointers', async () => {
    expect(await send('POST', '/labelled', { name: 'n', a: 'x' })).toEqual([
      '/a must be an integer',
    ]);
    expect(await send('POST', '/labelled', { name: 'n', a: 1, b: 2, c: 3 })).toEqual([
      ' must have at most 2 items',
    ]);
    expect(types.Labelled.validate({ name: 'n', labels: { a: 'x' } })).toMatchObject([
      { pointer: '/labels/a' },
    ]);
  });
});

describe('a tagged union', () => {
  const pets = [
    { kind: 'kitten', name: 'Tom', friend: { kind: 'dog', good: false } },
    { kind: 'Labelled', name: 'n', labels: { a: 1 } },
  ];

  test('is flat, in bodies, lists, queries and streams', async () => {
    expect(await api.mixed({ pets })).toEqual({ pets });
    expect(await api.pet(pets[0])).toEqual(pets[0]);
    expect((await api.lookup({ day: '2026-01-01', pet: pets[1] })).pet).toEqual(pets[1]);
    expect(await collect(api.pets())).toEqual([
      { kind: 'cat', name: 'Tom' },
      { kind: 'dog', good: true },
    ]);
  });

  test('reports mistakes at flat pointers', async () => {
    expect(await mixed({ pets: [{ kind: 'cat', friend: { kind: 'fish' } }, {}, 7] })).toEqual([
      '/pets/0/name is required',
      '/pets/0/friend/kind must be one of cat, kitten, dog, Labelled',
      '/pets/1/kind is required',
      '/pets/2 must be an object',
    ]);
  });

  test('has a tag that strictJson knows, and an unknown one reaches a client', async () => {
    const routes = data.server.dataRoutes({ pet: (pet) => pet });
    const strict = await listen(
      createRouter({ strictJson: true, logger: { error() {} } }).service(routes),
    );
    expect(await data.client.createClient({ baseUrl: strict }).data.pet(pets[0])).toEqual(pets[0]);
    const baseUrl = await listen((_req, res) => res.end('{"kind":"fish","fins":2}'));
    expect(await data.client.createClient({ baseUrl }).data.pet(pets[0])).toEqual({ kind: 'fish' });
  });
});

describe('an untagged union', () => {
  test('is decided by kind, then by keys and constants, then by what fits', async () => {
    const parts = [
      { type: 'image', value: 1 },
      { type: 'text', value: 't' },
    ];
    const value = {
      prompts: { a: 'text', b: ['x'], c: { role: 'user', parts } },
      when: new Date(0),
      json: { a: [1.5, null, { b: true }] },
      chain: { next: { end: 1 }, end: 'last' },
    };
    expect(await api.mixed(value)).toEqual(value);
    expect(await api.mixed({ when: 'soon' })).toEqual({ when: 'soon' });
  });

  test('names its members, and gives the mistakes of the closest', async () => {
    expect(
      await mixed({ prompts: { a: 7, b: { role: 'r', parts: [{ type: 'image', value: 'x' }] } } }),
    ).toEqual([
      '/prompts/a must be one of string, list<string>, Message',
      '/prompts/b/parts/0/value must be an integer',
      '/prompts/b/parts/0 fits none of Text, Image; the closest is Image',
    ]);
  });

  test.each([
    ['limit', 7, '7'],
    ['limit', 'done', 'done'],
    ['prompt', '7 days', '7 days'],
    ['prompt', '["a"]', '"[\\"a\\"]"'],
    ['prompt', '', '""'],
    ['prompt', ['a'], '["a"]'],
  ])('as the query %s, %j travels as %s', async (name, value, text) => {
    const spy = (target, init) => (
      expect(new URL(target).searchParams.get(name)).toBe(text),
      fetch(target, init)
    );
    const client = data.client.createClient({ baseUrl: url, fetch: spy });
    expect((await client.data.lookup({ day: '2026-01-01', [name]: value }))[name]).toEqual(value);
  });

  test('with a list among its members takes a repeated key', async () => {
    expect((await send('GET', '/days/2026-01-01?prompt=a&prompt=b')).prompt).toEqual(['a', 'b']);
  });

  test.each([
    ['read', (chain) => types.Chain.validate(chain), 'a', []],
    [
      'refused',
      (chain) => types.Chain.validate(chain)[0].pointer,
      true,
      `${'/next'.repeat(100)}/end`,
    ],
    ['written', (chain) => types.Chain.toJson(chain).length, 'a', 1911],
    ['sent', (chain) => api.mixed({ chain }).catch((error) => error.name), true, 'EncodeError'],
  ])(
    'nested 100 deep is %s with no more looks at the last level than at the fifth',
    async (_verb, use, bottom, expected) => {
      const looks = Array(100).fill(0);
      let chain = { end: bottom };
      for (let level = 99; level >= 0; level--) {
        const next = chain;
        chain = {
          end: 'a',
          get next() {
            return ++looks[level] && next;
          },
        };
      }
      expect(await use(chain)).toEqual(expected);
      expect(Math.max(...looks.slice(5))).toBeLessThanOrEqual(looks[4]);
    },
  );
});
