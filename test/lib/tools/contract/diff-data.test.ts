import { expect, test } from 'vitest';
import { compareApis } from '../../../../src/lib/tools/contract/diff/rpcs.js';
import { compile, formatDiagnostics } from '../../../../src/lib/tools/idl/index.js';

const SHARED = `
  enum Stage { A = "a"; B = "b" }
  type Email string (validate="Email($)")
  type Cat { required string name }
  type Dog { required int age }
  enum CatKind { CAT = "cat" }
  type TaggedCat { required CatKind kind; required string name }`;
const RPCS = {
  request: 'rpc R(T) { method="POST"; path="/" }',
  response: 'rpc R() T { method="GET"; path="/" }',
};

function changesBetween(texts, nulls = []) {
  const [old, now] = texts.map((text, index) => {
    const meta = JSON.stringify({ presence: 'explicit', nulls: nulls[index] });
    const { api, diagnostics } = compile([
      { path: 'a.idl', text: `${SHARED}\n${text}` },
      { path: 'meta.json', text: meta },
    ]);
    if (!api) throw new Error(formatDiagnostics(diagnostics));
    return api;
  });
  return compareApis(old, now);
}

/** The worst level in requests and in responses. */
function levels(old, now, nulls?) {
  const worst = Object.values(RPCS).map((rpc) => {
    const changes = changesBetween([`${old}\n${rpc}`, `${now}\n${rpc}`], nulls);
    const found = changes.map(({ level }) => level);
    return ['breaking', 'warning', 'safe'].find((level) => found.includes(level)) ?? 'none';
  });
  return worst.join(' ');
}

const field = (text, more = '') => `type T { ${text} }\n${more}`;
const named = (text) => field('list<N> f', `type N ${text}`);
const union = (text) => field('U f', `union U ${text}`);
const tagged = (members) => union(`(tag="kind") { ${members} }`);
const ruled = (rule, more = '') => `type T (validate="${rule}") { int a; int b; ${more} }`;
const dated = (rule) => field(`date f (validate="${rule}")`);

// Each case has the levels from the first to the second, and then back.
// prettier-ignore
test.each([
  [field('string f'), field('datetime f'), 'breaking safe', 'safe breaking'],
  [field('int f'), 'type T (closed) { int f }', 'warning none', 'safe none'],
  ['type T (closed) { int f; int g }', 'type T (closed) { int f }', 'breaking breaking', 'safe safe'],
  [union('{ Cat; Dog }'), union('(exclusive) { Cat; Dog }'), 'breaking none', 'safe none'],
  [field('map<string, int> f'), field(`map<string, int> f (validate="keysMatch($, 'a')")`), 'warning safe', 'safe safe'],
  [field('string f'), field('date f'), 'breaking safe', 'safe breaking'],
  [field('date f'), field('datetime f'), 'breaking breaking', 'breaking breaking'],
  [field('datetime f'), field('datetime f (ts.type="string")'), 'none none', 'none none'],
  [dated("$ > '2020-01-01'"), dated("$ > '2021-01-01'"), 'breaking safe', 'safe safe'],
  [dated("$ > '2020-01-01'"), dated("$ >= '2020-01-02'"), 'safe safe', 'safe safe'],
  [field('string f'), field('nullable string f'), 'safe breaking', 'breaking safe'],
  [field('required int f'), field('required nullable int f'), 'safe breaking', 'breaking safe'],
  [field('int f (json=",non-omitempty")'), field('nullable int f'), 'breaking safe', 'breaking warning'],
  [field('string f'), field('Stage f'), 'breaking safe', 'safe safe'],
  [field(`string f (validate="$ == 'a' || $ == 'b'")`), field('Stage f'), 'safe safe', 'safe safe'],
  [field('E f', 'enum E { A = "a" }'), field('E f', 'enum E { A = "a"; B = "b" }'), 'safe safe', 'breaking safe'],
  [field('E f', 'enum E { A = "a" }'), field('E f', 'enum E { Z = "a" }'), 'safe safe', 'safe safe'],
  [field('E f (enum_as_string)', 'enum E { a = 1; b = 2 }'), field('Stage f'), 'safe safe', 'safe safe'],
  [field('list<int> f'), field('set<int> f'), 'breaking safe', 'safe safe'],
  [field('list<string> f'), named('string'), 'none none', 'none none'],
  [field('string f (validate="Email($)")'), field('Email f'), 'none none', 'none none'],
  [field('list<string> f'), field('list<Email> f'), 'breaking safe', 'safe safe'],
  [field('map<string, string?> f'), field('map<string, Email?> f'), 'breaking safe', 'safe safe'],
  [named('int (validate="$ < 9")'), named('int (validate="$ < 5")'), 'breaking safe', 'safe safe'],
  [named('int'), named('string'), 'breaking breaking', 'breaking breaking'],
  [field('list<int> f'), field('list<int> f = []'), 'safe safe', 'safe warning'],
  [tagged('Cat = "cat"'), tagged('Cat = "cat"; Dog = "dog"'), 'safe safe', 'breaking safe'],
  [tagged('Cat = "cat"'), tagged('Cat = "cat" | "kitten"'), 'safe safe', 'breaking safe'],
  [tagged('Cat = "cat"'), tagged('Dog = "cat"'), 'breaking breaking', 'breaking breaking'],
  [tagged('Cat = "cat"'), tagged('TaggedCat = "cat"'), 'safe safe', 'safe safe'],
  [tagged('Cat'), union('(tag="type") { Cat }'), 'breaking breaking', 'breaking breaking'],
  [tagged('Cat; Dog'), union('{ Cat; Dog }'), 'warning breaking', 'breaking warning'],
  [field('TaggedCat f'), tagged('TaggedCat = "cat"; Dog'), 'safe breaking', 'breaking safe'],
  [union('{ string; int }'), union('{ string; int; Cat }'), 'safe breaking', 'breaking safe'],
  [union('{ string; int }'), union('{ int; string }'), 'none none', 'none none'],
  [union('{ Cat; int }'), union('{ Cat; Dog; int }'), 'warning breaking', 'breaking safe'],
  [union('{ string; int }'), union('{ Email; int }'), 'breaking safe', 'safe safe'],
  [field('string f'), union('{ string; list<string> }'), 'safe breaking', 'breaking safe'],
  [field('Email f'), union('{ Email; int }'), 'safe breaking', 'breaking safe'],
  [field('string f (validate="Email($)")'), union('{ Email; int }'), 'safe breaking', 'breaking safe'],
  [field('string f (validate="len($) < 9")'), union('{ string; int }'), 'safe breaking', 'breaking safe'],
  [field('bool f'), union('{ string; int }'), 'breaking breaking', 'breaking breaking'],
  ['type T { required string name }', 'union T { Cat; string }', 'safe breaking', 'breaking safe'],
  [union('{ int; list<list<U>> }'), field('list<V> f', 'union V { list<list<V>> }'), 'breaking safe', 'safe breaking'],
  [field('int a'), field('int a; map<string, int> m (extra)'), 'warning safe', 'warning breaking'],
  [field('int a'), field('int a; map<string, any> m (extra)'), 'safe safe', 'warning breaking'],
  [field('map<string, int> m (extra)'), field('map<string, int> n (extra)'), 'safe safe', 'safe safe'],
  [field('map<string, int> m (extra)'), field('map<string, int> m'), 'breaking breaking', 'breaking breaking'],
  [field('map<string, int> m (extra)'), field('map<string, int> m (extra); bool b'), 'warning breaking', 'breaking breaking'],
  [field('int a; int b'), ruled('$.a < $.b'), 'breaking safe', 'safe safe'],
  [ruled('$.a <= $.b'), ruled('$.a < $.b'), 'warning safe', 'warning safe'],
  [field('int a; int b'), ruled('$.a < $.c', 'int c'), 'safe safe', 'warning breaking'],
])('%s and %s', (first, second, forth, back) => {
  expect([levels(first, second), levels(second, first)]).toEqual([forth, back]);
});

test('strict nulls break the fields that took null', () => {
  const [loose, firm] = [field('int a'), field('required int a; nullable int b')];
  expect(levels(loose, loose, [undefined, 'strict'])).toBe('breaking none');
  expect(levels(loose, loose, ['strict', undefined])).toBe('none none');
  expect(levels(firm, firm, [undefined, 'strict'])).toBe('none none');
});

test.each([
  ['date', '/today', false],
  ['date', '/2026-01-01', true],
  ['datetime', '/now', false],
  ['Stage', '/a', true],
  ['Stage', '/c', false],
  ['Limit', '/7', true],
  ['Limit', '/c', false],
])('a parameter of type %s loses %s to a new route: %s', (type, path, isShadowed) => {
  const old = `union Limit { int; Stage }; type T { required ${type} f }
    rpc R(T) { method="GET"; path="/{f}" }`;
  const changes = changesBetween([old, `${old}; rpc New() { method="GET"; path="${path}" }`]);
  expect(changes.some(({ kind }) => kind === 'route-shadowed')).toBe(isShadowed);
});

test('a change to the rule of items names their type', () => {
  const texts = ['9', '5'].map(
    (max) => named(`int (validate="$ <= ${max}")`) + `\n${RPCS.request}`,
  );
  expect(changesBetween(texts)).toMatchObject([
    { subject: 'T.f', message: 'for N, the maximum is tightened from 9 to 5' },
  ]);
});
