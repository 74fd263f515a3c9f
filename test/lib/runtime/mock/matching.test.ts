import { transformSync } from 'esbuild';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { defineMock, MockManager } from '../../../../src/lib/runtime/mock/index.js';

const RepoMock = defineMock('Repo', { mockers: { mockFind: { key: 'find' } } });

function matches(expected, actual) {
  const repo = new RepoMock(new MockManager());
  repo.mockFind().withArgs(expected).returnValue(true);
  repo.mockFind().returnValue(false);
  return repo.find(actual);
}

const PRIVATE_FIELD = `class Id {
  kind = 'user'; #value;
  constructor(value) { this.#value = value; }
  toString() { return this.#value; }
}`;
const classFrom = (source) => new Function(`${source}; return Id;`)();
const byTsc = (source) => ts.transpile(source, { target: ts.ScriptTarget.ES2019 });

describe('state that cannot be read', () => {
  test.each([
    ['a #private field', PRIVATE_FIELD],
    ['one that tsc has compiled', byTsc(PRIVATE_FIELD)],
    ['one that esbuild has compiled', transformSync(PRIVATE_FIELD, { target: 'es2019' }).code],
    ['one in a parent', `${PRIVATE_FIELD.replace('Id', 'Base')}; class Id extends Base {}`],
    ['one whose name is not ASCII', PRIVATE_FIELD.replaceAll('#value', '#值')],
    ['one that is named $', PRIVATE_FIELD.replaceAll('#value', () => '#$')],
    [
      'one in a subclass of URL',
      "class Id extends URL { #v; constructor(v) { super('http://localhost'); this.#v = v; } }",
    ],
    [
      'one in a subclass of Uint8Array',
      'class Id extends Uint8Array { #v; constructor(v) { super(1); this.#v = v; } }',
    ],
    ['a WeakMap', 'const of = new WeakMap(); function Id(v) { this.a = 1; of.set(this, v); }'],
    ['a closure', 'class Id { constructor(value) { this.get = () => value; } }'],
    [
      'a property that is not enumerable',
      "class Id { constructor(value) { Object.defineProperty(this, 'value', { value }); } }",
    ],
    [
      'a getter that is not enumerable',
      "function Id(value) { return Object.defineProperty({}, 'value', { get: () => value }); }",
    ],
    [
      'a WeakMap that a factory fills',
      `const of = new WeakMap(); class Key { a = 1; read() { return of.get(this); } }
      function Id(value) { const key = new Key(); of.set(key, value); return key; }`,
    ],
    ['a proxy', 'function Id(value) { return new Proxy({}, { get: (_, k) => ({ value })[k] }); }'],
    ['a promise', 'function Id(value) { return Promise.resolve(value); }'],
    ['an iterator', 'function Id(value) { return [value].values(); }'],
    ['a WeakRef', 'function Id(value) { return new WeakRef({ value }); }'],
    ['a Blob', 'function Id(value) { return new Blob([value[0]]); }'],
  ])('in %s, it never matches by accident', (_, source) => {
    const Id = classFrom(source);
    const alice = new Id('alice');
    expect([
      matches(alice, new Id('bob')),
      matches({ ids: new Set([alice]) }, { ids: new Set([new Id('bob')]) }),
      matches({ ids: [alice] }, { ids: [alice] }),
    ]).toEqual([false, false, true]);
  });

  test("the class's equals method decides, and without one the failure says so", () => {
    const equals = 'equals(other) { return other.#value === this.#value; } toString';
    const Id = classFrom(PRIVATE_FIELD.replace('toString', equals));
    expect(['a', 'b'].map((value) => matches(new Id('a'), new Id(value)))).toEqual([true, false]);

    const Plain = classFrom(PRIVATE_FIELD);
    const r = new MockManager();
    const repo = new RepoMock(r);
    repo.mockFind().withArgs(new Plain('a')).returnValue(1);
    expect(() => repo.find(new Plain('a'))).toThrow(/Id has private state.*equals\(\).*when\(\)/);
    expect(() => r.verify()).toThrow('No rule matches');
  });

  test('a private method is no state', () => {
    const source = 'class Id { constructor(v) { this.v = v; this.#check(); } #check() {} }';
    for (const Id of [classFrom(source), classFrom(byTsc(source))]) {
      expect(['a', 'b'].map((value) => matches(new Id('a'), new Id(value)))).toEqual([true, false]);
    }
  });
});

test.each([
  '({ id: N })',
  '[[N]]',
  'Array(N)',
  'new Date(N)',
  'new RegExp("N")',
  'new Map([[{ a: 0 }, 0], [{ a: N }, [0]]])',
  'new Set([0, { a: N }])',
  'new Uint8Array([N])',
  'new Uint8Array([N]).buffer',
  'Buffer.from([N])',
  'new TypeError("x", { cause: N })',
  'Object(N)',
  '({ [Symbol.for("s")]: N })',
  '((cycle = { n: N }) => (cycle.self = cycle))()',
  'new URL("http://localhost/N")',
  'new URLSearchParams("a=N")',
  'new Headers({ a: "N" })',
])('%s is compared by value, in this realm and across realms', (source) => {
  const here = (n) => new Function(`return ${source.replace('N', n)}`)();
  const there = (n) =>
    runInNewContext(source.replace('N', n), { URL, URLSearchParams, Headers, Buffer });
  const results = [here(1), there(1), here(2), there(2)].map((value) => matches(here(1), value));
  expect(results).toEqual([true, true, false, false]);
});

test.each([
  [{ a: undefined }, {}],
  [{}, []],
  [{}, Object.create(null)],
  [{ x: 1 }, new (classFrom('class Id { x = 1 }'))()],
  [new Error('x'), new TypeError('x')],
  [1, '1'],
])('%o and %o differ', (a, b) => {
  expect([matches(a, b), matches(b, a)]).toEqual([false, false]);
});

describe("the runner's matchers", () => {
  test('work at any depth', () => {
    const expected = {
      ids: [expect.any(String)],
      byName: new Map([['a', expect.objectContaining({ n: 1 })]]),
    };
    const byName = new Map([['a', { n: 1, more: 2 }]]);
    expect([
      matches(expected, { ids: ['x'], byName }),
      matches(expected, { ids: [1], byName }),
      matches(expect.anything(), undefined),
    ]).toEqual([true, false, false]);
  });

  test('hide a later value, but not a later matcher', () => {
    const verify = (later) => {
      const r = new MockManager();
      const repo = new RepoMock(r);
      repo.mockFind().withArgs(expect.any(Object)).returnValue(1);
      repo.mockFind().withArgs(later).returnValue(2);
      return () => r.verify();
    };
    expect(verify({})).toThrow('hidden by the earlier rule');
    expect(verify(expect.any(String))).not.toThrow();
  });
});
