import { describe, expect, test } from 'vitest';
import { compareApis } from '../../../../src/lib/tools/contract/diff/rpcs.js';
import { compile, formatDiagnostics } from '../../../../src/lib/tools/idl/index.js';
import { randomIdl } from '../../../support/random-idl.js';

const BASE = `
  const int MAX = 80
  enum Kind { A = 1; B = 2 }
  enum State { ON = 1; OFF = 2 }
  enum Mood { UP = 1; DOWN = 2 }
  oneof Pick { string text; int stars }
  oneof Result { string done; int failed }
  type In {
    string id (path="id")
    string title (validate="len($) <= MAX")
    int? age (validate="$ >= 18")
    float? ratio (validate="$ >= 0")
    string? code (validate="regexp($, '^a+$')")
    string? sort (validate="$ == 'up' || $ == 'down'")
    string? token (header="X-Token")
    int size = 20
    int? small (go.type="int16")
    required bool sure
    Kind kind
    Mood? mood (enum_as_string)
    list<int?> marks
    Pick pick
  }
  type Out {
    required string name
    int count (validate="$ < 9", go.type="int32")
    State state
    list<string> tags
    Result result
    Out? next
  }
  rpc Put(In) Out { method="PUT"; path="/things/{id}" }
  rpc Ping() { method="GET"; path="/ping" }`;

function apiOf(text, presence = 'implicit') {
  const meta = { path: 'meta.json', text: JSON.stringify({ presence }) };
  const { api, diagnostics } = compile([{ path: 'a.idl', text }, meta]);
  if (!api) throw new Error(formatDiagnostics(diagnostics));
  return api;
}

const summary = (changes) =>
  changes.map(({ level, kind, subject }) => `${level} ${kind} ${subject}`);
const between = (old, now) => summary(compareApis(apiOf(old), apiOf(now)));

function after(from, to) {
  expect(BASE).toMatch(from);
  return between(
    BASE,
    BASE.replaceAll(from, () => to),
  );
}

describe.each([
  [
    'breaking',
    [
      ['a removed rpc', /rpc Ping.*/g, '', 'rpc-removed Ping'],
      ['a changed method', '"PUT"', '"PATCH"', 'route-changed Put'],
      ['a changed path', '/ping', '/pong', 'route-changed Ping'],
      ['a changed JSON key', 'bool sure', 'bool sure (json="ok")', 'key-changed In.sure'],
      ['a renamed request field', 'int size', 'int limit', 'key-changed In.limit'],
      ['a renamed response field', 'string name', 'string label', 'key-changed Out.label'],
      ['a changed header', 'X-Token', 'X-Key', 'key-changed In.token'],
      ['a changed type', 'bool sure', 'string sure', 'type-changed In.sure'],
      ['a changed type of items', 'list<string>', 'list<int>', 'type-changed Out.tags'],
      ['an enum by name', 'State state', 'State state (enum_as_string)', 'type-changed Out.state'],
      ["a oneof's tag", 'string text; int stars', 'Out; Result', 'type-changed In.pick'],
      ['a narrower int in a request', 'int16', 'int8', 'type-changed In.small'],
      ['a wider int in a response', 'int32', 'int64', 'type-changed Out.count'],
      ['no more null items in a request', 'list<int?>', 'list<int>', 'type-changed In.marks'],
      ['null items in a response', 'list<string>', 'list<string?>', 'type-changed Out.tags'],
      ['a response that becomes a stream', ') Out {', ') stream<Out> {', 'type-changed Put'],
      ['a response that is gone', ') Out {', ') {', 'type-changed Put'],
      ['a changed binding', 'header="X-Token"', 'query="token"', 'binding-changed In.token'],
      ['a new binding', 'size = 20', 'size = 20 (query="size")', 'binding-changed In.size'],
      ['a changed number in a request', 'B = 2', 'B = 3', 'number-changed Kind.B'],
      ['a changed number in a response', 'OFF = 2', 'OFF = 3', 'number-changed State.OFF'],
      ['a new required field', 'Kind kind', 'Kind kind; required int n', 'field-added In.n'],
      ['a field that is now required', 'int? age', 'required int age', 'presence-changed In.age'],
      ['a zero value that breaks a rule', 'int? age', 'int age', 'presence-changed In.age'],
      ['a removed response field', 'list<string> tags', '', 'field-removed Out.tags'],
      [
        'a response field made optional',
        'required string',
        'optional string',
        'presence-changed Out.name',
      ],
      ['a request enum that lost a member', '; B = 2', '', 'member-removed Kind.B'],
      ['a request oneof that lost a member', '; int stars', '', 'member-removed Pick.stars'],
      ['a new name for a member sent by name', 'DOWN', 'LOW', 'renamed Mood.LOW'],
      ['a tightened bound', '>= 18', '> 18', 'bound-changed In.age'],
      ['a bound tightened by its constant', 'MAX = 80', 'MAX = 79', 'bound-changed In.title'],
      ['a bound that now excludes its end', '$ >= 0', '$ > 0', 'bound-changed In.ratio'],
      ['a new bound', '>= 18', '>= 18 && $ < 200', 'bound-changed In.age'],
      ['a new format', '"X-Token"', '"X-Token", validate="UUID($)"', 'rule-changed In.token'],
      ['a value that is no longer listed', "'down'", "'top'", 'rule-changed In.sort'],
      [
        'a rule that refuses a member',
        'Kind kind',
        'Kind kind (validate="$ < 2")',
        'rule-changed In.kind',
      ],
    ],
  ],
  [
    'warning',
    [
      ['a changed pattern', '^a+$', '^[ab]+$', 'rule-changed In.code'],
      ['a new custom validator', '>= 18', '>= 18 && fair($)', 'rule-changed In.age'],
      ['arithmetic', '>= 18', '>= 18 && $ / 2 < 50', 'rule-changed In.age'],
      ['a removed request field', 'required bool sure', '', 'field-removed In.sure'],
      ['a changed default', '= 20', '= 50', 'default-changed In.size'],
      ['a zero value no longer written', 'int count', 'int? count', 'presence-changed Out.count'],
    ],
  ],
  [
    'safe',
    [
      ['a new rpc', 'rpc Ping', 'rpc New() { method="GET"; path="/" }; rpc Ping', 'rpc-added New'],
      ['a renamed rpc', 'Ping', 'Alive', 'renamed Alive'],
      ['a new optional field', 'Kind kind', 'Kind kind; int? n', 'field-added In.n'],
      [
        'a new required response field',
        'Out? next',
        'Out? next; required int n',
        'field-added Out.n',
      ],
      [
        'a field that is now optional',
        'required bool',
        'optional bool',
        'presence-changed In.sure',
      ],
      ['a loosened bound', '>= 18', '>= 16', 'bound-changed In.age'],
      ['a tightened bound in a response', '< 9', '< 5', 'bound-changed Out.count'],
      ['a dropped rule', `(validate="regexp($, '^a+$')")`, '', 'rule-changed In.code'],
      ['one more listed value', "'down'", "'down' || $ == 'top'", 'rule-changed In.sort'],
      ['a wider int in a request', 'int16', 'int32', 'type-changed In.small'],
      ['a renamed request type', /\bIn\b/g, 'Input', 'renamed Input'],
      ['a renamed recursive type', /\bOut\b/g, 'Output', 'renamed Output'],
      ['a renamed enum', 'Kind', 'Sort', 'renamed Sort'],
      ['a renamed field with its old key', 'bool sure', 'bool ok (json="sure")', 'renamed In.ok'],
      ['a new member', 'B = 2', 'B = 2; C = 3', 'member-added Kind.C'],
      ['a renamed member sent by number', 'B = 2', 'C = 2', 'renamed Kind.C'],
      [
        'a new number for a member sent by name',
        'DOWN = 2',
        'DOWN = 3',
        'number-changed Mood.DOWN',
      ],
      ['a response enum that lost a member', '; OFF = 2', '', 'member-removed State.OFF'],
      ['a response oneof that lost a member', '; int failed', '', 'member-removed Result.failed'],
      ['a deprecation', '"PUT";', '"PUT"; deprecated;', 'deprecated Put'],
    ],
  ],
])('%s:', (level, cases) => {
  test.each(cases)('%s', (_name, from, to, expected) => {
    expect(after(from, to)).toEqual([`${level} ${expected}`]);
  });
});

test.each([
  [
    'reordered fields',
    /required string name\s+(int count.*)/g,
    'int count (validate="$ < 9", go.type="int32"); required string name',
  ],
  ['reordered members', 'A = 1; B = 2', 'B = 2; A = 1'],
  ['comments', 'type In {', '// What goes in.\ntype In { # here'],
  ['a path parameter marked required', 'string id', 'required string id'],
  ['the other style of path', '{id}', ':id'],
  ["a header's letter case", 'X-Token', 'x-token'],
  ['a bound in other words', '$ >= 18', '17 < $'],
  ['a rule in another order', "$ == 'up' || $ == 'down'", "'down' == $ || $ == 'up'"],
  ['a type that no rpc uses', 'const int', 'type Unused { required int a }; const int'],
])('nothing changes with %s', (_name, from, to) => {
  expect(after(from, to)).toEqual([]);
});

test('a renamed path parameter is safe, and two that swap places are not', () => {
  const idl = (fields, path) => `type T { ${fields} }; rpc R(T) { method="GET"; path="${path}" }`;
  const old = idl('int a; int b', '/{a}/{b}');
  expect(between(old, idl('int x; int b', '/{x}/{b}'))).toEqual([
    'safe renamed R',
    'safe renamed T.x',
  ]);
  expect(between(old, idl('int a; int b', '/{b}/{a}'))).toEqual([
    'safe renamed R',
    'breaking binding-changed T.a',
    'breaking binding-changed T.b',
  ]);
});

test('fields that move to the query along with a new method are not reported again', () => {
  const idl = (method) => `type T { int a }; rpc R(T) { method=${method}; path="/" }`;
  expect(between(idl('POST'), idl('GET'))).toEqual(['breaking route-changed R']);
});

test("a type's name is on the wire where it is a oneof's member", () => {
  const idl = (name) => `type ${name} {}; oneof O { ${name} }; rpc R() O { method=GET; path="/" }`;
  expect(between(idl('Cat'), idl('Kitten'))).toContain('breaking key-changed O.Kitten');
});

test('an rpc may hand its name on, if another keeps its route', () => {
  const rpc = (name, path) => `rpc ${name}() { method="GET"; path="${path}" }\n`;
  expect(between(rpc('Get', '/v1'), rpc('GetV1', '/v1') + rpc('Get', '/v2'))).toEqual([
    'safe renamed GetV1',
    'safe rpc-added Get',
  ]);
});

test('a new route that takes URLs from an old one is a warning', () => {
  const idl = (type) => `type T { ${type} id }; rpc Get(T) { method="GET"; path="/a/{id}" }`;
  const added = '\nrpc New() { method="GET"; path="/a/new" }';
  expect(between(idl('string'), idl('string') + added)).toContain('warning route-shadowed New');
  expect(between(idl('int'), idl('int') + added)).toEqual(['safe rpc-added New']);
});

test.each([
  ['E id (enum_as_string)', 'NEW', true],
  ['E id', 'NEW', true],
  ['E id', '1', true],
  ['E id', '01', true],
  ['float id', '1.', false],
  ['E id', '2', false],
  ['E id (validate="$ != E.NEW")', 'NEW', false],
  ['bool id', 'true', true],
  ['bool id', '7', false],
  ['float id', '1.5', true],
  ['int id', '-1', true],
  ['int id (validate="$ > 0")', '0', false],
  ['int id (validate="$ / 2 > 1")', '4', true],
  ['int id (go.type="uint8")', '256', false],
])('with the parameter %s, a new route for %s takes URLs: %s', (field, text, isTaken) => {
  const old = `enum E { NEW = 1 }; type T { ${field} }; rpc Get(T) { method=GET; path="/{id}" }`;
  const changes = between(old, `${old}; rpc New() { method=GET; path="/${text}" }`);
  expect(changes.includes('warning route-shadowed New')).toBe(isTaken);
});

test('for an enum sent by name, the member 0 is the default', () => {
  const idl = (members, rest = '') => `
    enum E { ${members} }; type T { E e ${rest} (enum_as_string) }
    rpc R(T) { method="POST"; path="/" }`;
  const old = idl('A = 0; B = 1');
  expect(between(old, idl('A = 1; B = 0'))).toContain('warning default-changed T.e');
  expect(between(old, idl('A = 0; B = 1', '= E.A'))).toEqual([]);
});

test.each([
  ['Email($)', 'len($) > 0 && len($) <= 254', 'safe'],
  ['Email($)', 'len($) <= 253', 'breaking'],
  ['Email($)', 'len($) > 5', 'breaking'],
  ['UUID($)', 'len($) == 36', 'safe'],
  ['URL($)', "$ != ''", 'safe'],
  ['URL($)', 'len($) <= 2000', 'breaking'],
  ["(Email($) || $ == '')", 'len($) > 0', 'breaking'],
])('beside %s, the new bound %s is %s', (format, bound, level) => {
  const idl = (rule) =>
    `type T { string? s (validate="${rule}") }; rpc R(T) { method="POST"; path="/" }`;
  const changes = between(idl(format), idl(`${bound} && ${format}`));
  expect([...new Set(changes)]).toEqual([`${level} bound-changed T.s`]);
});

test("a form is judged by its own keys, and the old client's content type is still read", () => {
  const idl = (annotation, type) =>
    `type T { int a (${annotation}) }; rpc R(T) { method="POST"; path="/"; contentType=${type} }`;
  const old = idl('form="f"', 'form');
  expect(between(old, idl('form="g"', 'form'))).toEqual(['breaking key-changed T.a']);
  expect(between(old, idl('form="f", json="j"', 'json'))).toEqual(['safe content-type-changed R']);
});

test('a type that travels both ways has each change once, at its worse level', () => {
  const idl = (members) =>
    `enum E { ${members} }; type T { E e }; rpc R(T) T { method="POST"; path="/" }`;
  expect(compareApis(apiOf(idl('A = 0; B = 1')), apiOf(idl('A = 0; C = 2')))).toMatchObject([
    { level: 'breaking', subject: 'E.B', sides: ['request'] },
    { level: 'safe', subject: 'E.C', sides: ['request', 'response'] },
  ]);
});

test("a change of the project's presence shows in its fields", () => {
  const text = 'type T { int n (validate="$ > 0") }; rpc R(T) { method="POST"; path="/" }';
  expect(summary(compareApis(apiOf(text, 'explicit'), apiOf(text)))).toEqual([
    'breaking presence-changed T.n',
  ]);
});

test('recursive types end, also when the cycle has another length', () => {
  const rpc = '; rpc R(A) A { method="POST"; path="/" }';
  const old = `type A { A? next; int n }${rpc}`;
  expect(between(old, `type A { B? next; int n }; type B { A? next; bool n }${rpc}`)).toEqual([
    'safe renamed B',
    'breaking type-changed B.n',
  ]);
});

test('a change at the end of a long chain is found', () => {
  const chain = Array.from({ length: 4000 }, (_, n) => `type T${n} { T${n + 1}? next }`).join('\n');
  const idl = (type) => `${chain}; type T4000 { ${type} n }; rpc R() T0 { method="GET"; path="/" }`;
  expect(between(idl('int'), idl('bool'))).toEqual(['breaking type-changed T4000.n']);
});

test('a generated program does not differ from itself in another layout', () => {
  for (let seed = 0; seed < 10; seed++) {
    const [old, now] = [false, true].map((messy) => compile(randomIdl(seed, { messy })).api);
    expect(compareApis(old, now)).toEqual([]);
  }
});
