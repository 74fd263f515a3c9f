// Dates, null, string enums, named types, unions and extra properties, as the compiler sees them.
import { describe, expect, test } from 'vitest';
import { compile } from '../../../../src/lib/tools/idl/index.js';
import { cases, check } from '../../../support/idl-diagnostics.js';

const apiOf = (text) => compile([{ path: 'a.idl', text }]).api;
const get = (type) => `\nrpc R(${type}) { method=GET; path="/" }`;

describe('a project from before these words', () => {
  test('keeps its own types and fields of those names', () => {
    const { types } = apiOf(`
      type date { int union }; type set<T> { T nullable }; type nullable { int datetime }
      type A { date date; set<int> set; nullable a; nullable? b; nullable }`);
    const { fields } = types.find(({ name }) => name === 'A');
    expect(fields.map(({ name, type, isNullable }) => [name, type.kind, isNullable])).toEqual([
      ['date', 'struct', false],
      ['set', 'struct', false],
      ['a', 'struct', false],
      ['b', 'struct', false],
      ['datetime', 'int', false],
    ]);
  });

  cases([
    [
      'type A { int a (extra); int b (example="x", format=7) }',
      'GS1204 «extra»',
      'GS1204 «example',
      'GS1204 «format',
    ],
    ['type A { int a (nullable) }', 'GS1203 «nullable»'],
  ]);
});

test('an extra that does not fit leaves an ordinary map', () => {
  const [{ fields }] = apiOf(`type T { required map<string, int> a (extra) }${get('T')}`).types;
  expect(fields).toMatchObject([{ isExtra: false, required: true, whenAbsent: 'refuse' }]);
});

describe('null', () => {
  test('nullable makes presence explicit, as optional does', () => {
    expect(apiOf('type A { nullable int a; int b }').presence).toBe('explicit');
    expect(check('type A { nullable int a; int? b }')).toEqual([expect.stringContaining('GS1007')]);
  });

  test('strict nulls leave no room for non-omitempty', () => {
    const text = 'type A { optional int a (json=",non-omitempty") }';
    expect(check(text, '{ "nulls": "strict" }')).toEqual([expect.stringContaining('GS1109 «a»')]);
    expect(check(text, '{ "nulls": "loose" }')).toEqual([expect.stringContaining('GS1204')]);
  });

  cases([
    ['type A { required nullable A next }'],
    ['type A { nullable int a (json=",non-omitempty") }', 'GS1109 «a»'],
    ['oneof A { nullable int a }', 'GS1109 «a»'],
    [
      `type A { nullable int a }${get('A')}`,
      "GS1405 «a» the nullable field 'a' of type int cannot be sent in the query",
    ],
  ]);
});

describe('values and rules', () => {
  cases([
    ['enum E { A = "a"; B = 1 }', 'GS1201 «1»'],
    ['enum E { A = "a" }\nenum extends E { B = "a" }', 'GS1102 «"a"»'],
    ['enum E { A = "a" }\ntype T { E a = A; E b = E.A; E c = "a"; E d = "A" }', 'GS1201 «"A"»'],
    ['type T { date a = "2026-02-28"; date b = "2026-02-30" }', 'GS1201 «"2026-02-30"»'],
    ['type T { list<int> a = {}; int b = [] }', 'GS1202 «{}»', 'GS1202 «[]»'],
    ['type T { datetime a (ts.type="bigint") }', 'GS1201 «"bigint"»'],
    [
      `type T { datetime a (validate="$ > '2026-01-01'") }`,
      "GS1301 «$ > '2026-01-01'» invalid rule: '2026-01-01' is not a valid datetime",
    ],
    ['type T { float a (validate="$ % 2 == 0") }', 'GS1301'],
    ['type T { int a (validate="$ % 0 == 0") }', 'GS1301 «$ % 0» invalid rule: it divides by zero'],
    [
      'type T (validate="$.form > 0") { int from }',
      "GS1301 «$.form» invalid rule: unknown field 'form' (did you mean 'from'?)",
    ],
    [
      'type T { map<string, int> a (extra); map<string, int> b (extra) }',
      'GS1204 «a»',
      'GS1204 «b»',
    ],
    [
      `type T { map<string, int> a (extra) }${get('T')}`,
      "GS1204 «a» 'extra' has no effect here: rpc 'R' does not send this struct as JSON",
    ],
  ]);

  test("a struct's rule goes with its fields", () => {
    const { types } = apiOf(`
      type Span<T> (validate="$.from <= $.to") { T from; T to }
      type Pages Span<int>
      type Slot (validate="$.n > 0") { Span<date>; int n }`);
    expect(types.map(({ rule }) => rule.text)).toEqual([
      '$.from <= $.to',
      '$.from <= $.to && $.n > 0',
    ]);
    expect(types[1].rule.checks.map(({ needs }) => needs.length)).toEqual([2, 0]);
  });
});

describe('named types', () => {
  cases([
    [
      'type A list<B>\ntype B map<string, A>',
      'GS1106 «A» a type is defined in terms of itself: A -> B -> A',
    ],
    ['type A string?', 'GS1104 «string?»'],
    ['type A int\ntype T { A a (go.type="int8") }', 'GS1202 «go.type="int8"»'],
    ['type A string\ntype T { map<A, int> a }', 'GS1201 «A»'],
    ['type A string\ntype T { A }', 'GS1104 «A» expected a struct'],
    ['type A list<T> (validate="len($) > 0")\ntype T { A a }'],
  ]);
});

describe('unions', () => {
  const CAT = 'type Cat { int kind }\n';
  cases([
    ['union U {}', 'GS1107 «U»'],
    ['union U { int; int }', 'GS1102 «int»'],
    ['union U { int? }', 'GS1104 «int?»'],
    ['union U { int = "a" }', 'GS1109 «"a"»'],
    ['union U { V; int }\nunion V { U }', 'GS1106 «U» a union is its own member: U -> V -> U'],
    ['union U (tag="t") { string }', 'GS1104 «string» expected a struct'],
    [`${CAT}union U (tag="t") { Cat = "a" | "a" }`, 'GS1102'],
    [`${CAT}union U (tag="kind") { Cat }`, "GS1201 «Cat» the field 'kind' of Cat must be a string"],
    ['union U { int; list<int> }\ntype T { U u (header="U") }' + get('T'), 'GS1405 «u»'],
    ['union U { int; string }\ntype T { U u (header="U") }' + get('T')],
  ]);
});
