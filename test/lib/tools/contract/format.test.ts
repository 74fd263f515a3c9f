import { expect, test } from 'vitest';
import { SourceFile } from '../../../../src/lib/base/source-file.js';
import { formatSource } from '../../../../src/lib/tools/contract/format/index.js';
import { compile, formatDiagnostics } from '../../../../src/lib/tools/idl/index.js';
import { readProject } from '../../../../src/lib/tools/idl/project.js';
import { parseFile } from '../../../../src/lib/tools/idl/syntax/parser.js';
import { corpus, idlFixture } from '../../../support/generated.js';
import { randomIdl } from '../../../support/random-idl.js';

const PROGRAMS = Number(process.env.PROGRAMS ?? 40);

const format = (text) => formatSource(new SourceFile('a.idl', text));

function commentsOf(text) {
  const { comments } = parseFile(new SourceFile('a.idl', text)).tree;
  return comments.map((comment) => comment.text.replace(/\s+/g, ' ').trim());
}

/** The whole model as text, documentation included, without the places of things. */
function modelOf(sources) {
  const { api, diagnostics } = compile(sources);
  if (!api) throw new Error(formatDiagnostics(diagnostics));
  const plain = (key, value) => {
    if (key === 'location') return undefined;
    if (key === 'declaration') return value.name;
    if (key === 'service') return value?.name;
    if (value instanceof Map) return [...value];
    return typeof value === 'bigint' ? `${value}n` : value;
  };
  return JSON.stringify(api, plain, 1);
}

function expectFaithful(sources) {
  const formatted = sources.map(({ path, text }) => {
    if (!path.endsWith('.idl')) return { path, text };
    const once = format(text);
    expect(format(once)).toBe(once);
    expect(commentsOf(once)).toEqual(commentsOf(text));
    expect(once).not.toMatch(/[^\S\n]\n|^\n|\n\n$/);
    return { path, text: once };
  });
  expect(modelOf(formatted)).toBe(modelOf(sources));
}

if (corpus.length === 0) test.skip('the corpus is not beside this checkout');

test.each([
  ...corpus,
  ...['awkward', 'data', 'exchange', 'explicit', 'wire'].map((name) => ({
    name,
    folder: idlFixture(name),
  })),
])('on $name it is idempotent, and keeps the comments and the model', ({ folder }) => {
  expectFaithful(readProject([folder]).sources);
});

test('on generated programs it is idempotent, and keeps the comments and the model', () => {
  for (let seed = 0; seed < PROGRAMS; seed++) expectFaithful(randomIdl(seed, { messy: true }));
});

test('two ways to write a program without comments come out the same, but for blank lines', () => {
  const lines = ([{ text }]) => format(text).replace(/\n+/g, '\n');
  const pairs = Array.from({ length: 40 }, (_, seed) => [
    randomIdl(seed, { messy: true }),
    randomIdl(seed),
  ]).filter(([messy]) => commentsOf(messy[0].text).length === 0);
  expect(pairs.length).toBeGreaterThan(4);
  for (const [messy, tidy] of pairs) expect(lines(messy)).toBe(lines(tidy));
});

test('the layout of schemes, errors and services', () => {
  const text = `auth A( scheme = "bearer" );error Gone(status=410);error Bad list < int >(status=400)
error Lost (status=404){int n}
service S(path="/s",errors=[ Gone
Bad, ]){rpc R( )200 int|304{auth=A&B|C ?}
// About Q.
rpc Q(){errors=[ // why
Lost]}}`;
  expect(format(text)).toBe(`auth A (scheme="bearer")
error Gone (status=410)
error Bad list<int> (status=400)

error Lost (status=404) {
    int n
}

service S (path="/s", errors=[Gone, Bad]) {
    rpc R() 200 int | 304 {
        auth=A & B | C?
    }

    // About Q.
    rpc Q() {
        errors=[ // why
            Lost]
    }
}
`);
});

test('the layout', () => {
  const reason = 'x'.repeat(70);
  const text = `

const   int A=1;const int B = 2


// Loose.

# About E.
enum E{X=1(desc = "x";deprecated);Y=2// why
}type P<K,V>
{ // on the brace

  map < K,list<V ?> > m=A ( )


\t/**
\t* Starred.
\t*/
  int a (json="a", deprecated="${reason}")
  int b (json="b" // the key
  )
  // Last.
}
type None {

}
rpc Get( P<int,int> )stream<E>{method = GET;path="/"}`;
  expect(format(text)).toBe(`const int A = 1
const int B = 2

// Loose.

# About E.
enum E {
    X = 1 (desc="x", deprecated)
    Y = 2 // why
}

type P<K, V> { // on the brace
    map<K, list<V?>> m = A

    /**
     * Starred.
     */
    int a (
        json="a"
        deprecated="${reason}"
    )
    int b (
        json="b" // the key
    )
    // Last.
}

type None {}

rpc Get(P<int, int>) stream<E> {
    method=GET
    path="/"
}
`);
});

test.each([
  ['', ''],
  ['\n;\n', ''],
  ['// alone', '// alone\n'],
  ['type A\n// c\n{ int x }', 'type A {\n    // c\n\n    int x\n}\n'],
  ['type A { /* c */ int x }', 'type A { /* c */\n    int x\n}\n'],
  ['type A { list<// c\nint> x }', 'type A {\n    list< // c\n        int> x\n}\n'],
])('%j becomes %j', (text, expected) => {
  expect(format(text)).toBe(expected);
});

test('the layout of named types, unions, null and empty defaults', () => {
  const text = `type Tags set < string >( validate = "len($) < 3" );union Pet(tag="kind"){Cat="cat"|"kitten";Dog}
union Prompt{string;list<string>  many // two
}
type Span(validate="$.a < 1"){required  nullable int a;list<int> b=[ ];map<string,int> c={ }(extra)}`;
  expect(format(text)).toBe(`type Tags set<string> (validate="len($) < 3")

union Pet (tag="kind") {
    Cat = "cat" | "kitten"
    Dog
}

union Prompt {
    string
    list<string> many // two
}

type Span (validate="$.a < 1") {
    required nullable int a
    list<int> b = []
    map<string, int> c = {} (extra)
}
`);
});
