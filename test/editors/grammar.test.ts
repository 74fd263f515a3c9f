import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { SourceFile } from '../../src/lib/base/source-file.js';
import { parseFile } from '../../src/lib/tools/idl/syntax/parser.js';
import { DECLARATION_KEYWORDS, TYPE_NAMES } from '../../src/lib/tools/idl/vocabulary.js';
import { root } from '../support/scratch.js';

const wasm = createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm');
await oniguruma.loadWASM(fs.readFileSync(wasm));
const grammarFile = path.join(root, 'editors/vscode/gs-idl.tmLanguage.json');
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () =>
    textmate.parseRawGrammar(fs.readFileSync(grammarFile, 'utf8'), grammarFile),
}).loadGrammar('source.gs-idl');

const SHORT_NAMES = {
  'comment.block': 'comment',
  'comment.line.double-slash': 'comment',
  'comment.line.number-sign': 'comment',
  'constant.character.escape': 'escape',
  'constant.language': 'literal',
  'constant.numeric': 'number',
  'entity.name.function': 'rpc',
  'entity.name.namespace': 'service',
  'entity.name.type': 'type',
  'entity.other.attribute-name': 'annotation',
  'keyword.operator': 'operator',
  'keyword.operator.optional': 'operator',
  'keyword.other.declaration': 'keyword',
  'storage.modifier': 'modifier',
  'string.quoted.double': 'string',
  'string.quoted.single': 'string',
  'support.function': 'function',
  'support.type.primitive': 'builtin',
  'variable.language': 'self',
  'variable.other.constant': 'constant',
  'variable.other.enummember': 'member',
  'variable.other.property': 'field',
  'variable.parameter': 'parameter',
};

/** Each piece of the text with its offset, and the short name of its innermost scope. */
function tokensOf(text) {
  let state = textmate.INITIAL;
  let lineStart = 0;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    const pieces = tokens.map(({ startIndex, endIndex, scopes }) => ({
      start: lineStart + startIndex,
      text: line.slice(startIndex, endIndex),
      kind: SHORT_NAMES[scopes.at(-1).replace(/\.gs-idl$/, '')],
    }));
    state = ruleStack;
    lineStart += line.length + 1;
    return pieces;
  });
}

const MARK = /«(\w+) (.*?)»/g;

// Each text marks some of its tokens as `«kind text»`.
test.each([
  '«comment // a "b»\n«comment # type A {»\n«comment /*»«comment  x »«comment */» «keyword type» A {}',
  '«keyword const» «builtin int» «constant MAX» = «number -0x1F»; «keyword const» float B = «number .5e+3»',
  'const bool A = «literal true»\nconst int B = «constant A»\nconst string C = "a«escape \\"»«string  // b»«escape \\u00e9»"',
  '«keyword enum» «type Code» { «member OK» = «number 0» («annotation desc»="«string fine»"); «member type» = 1 }',
  'enum «modifier extends» «type Code» {\n  «member DONE» = "«string done»" «comment // why»\n  «member B» = "b"\n}',
  '«keyword type» «type Page»<«type T», «type U»> { «builtin list»<«type T»«operator ?»> «field items» = «literal []» }',
  'type A\n{\n  «type Audit»«operator ?»\n  «builtin map»<string,\n    list<«type B»>>«field m» = «literal {}» («annotation extra»)\n  int «field z»\n}',
  'type A { «modifier required» «modifier nullable» «type B» «field b»; «modifier optional» «builtin date» «field d» }',
  'type A { «type nullable» «field a»; string «field type»; int «field required»\n  «type error» «field e»; «builtin file» «field file» }',
  'type A { Code c = «type Code».«member OK»; int n = «constant MAX» }',
  'type A { int a (\n  «annotation go.type»="int8", «annotation deprecated»\n  «annotation title»=«constant T» «comment # c»\n); int «field b» }',
  'type «type Books» «type Page»<«type Book»>\n«keyword type» «type Email» = «builtin string» («annotation format»="email")\n«keyword auth» A (query="a")',
  `type A { string a («annotation validate»="«function len»(«self $») «operator >=» «number 1» «operator &&» $ «operator !=» «string 'a\\"b)'»"); int «field b» }`,
  'type A (validate="«self $».«field from» «operator %» «constant N» == 0 || $.b != «literal nil» || «function OneOf»<«type Code»>(«type Code».«member OK»)") { int «field from» }',
  '«keyword oneof» «type Note» { «builtin string» «field text» }\noneof B { «type Book»; «type Audit» }',
  '«keyword union» «type Pet» («annotation tag»="kind") { «type Cat» = "cat" «operator |» "«string kitten»"; «builtin list»<Dog> «field dogs» }',
  '«keyword error» «type Gone» («annotation status»=«number 410»)\n«keyword error» Bad «type Body» (status=422)\nerror Busy (status=429) { int «field wait» }',
  '«keyword auth» «type Token» (\n  «annotation scheme»="«string bearer»"\n)',
  '«keyword rpc» «rpc Save»(«type Book») «number 200» «type Book» «operator |» «number 304» { «annotation method»=«constant PUT» }',
  '«keyword sse» «rpc Feed»() «type Book» {}\nrpc B() «builtin stream»<«type Book»> {}',
  'rpc A() { «annotation path»="/«parameter {id}»«string :cancel/»«parameter :a»/«parameter {b}».png/«parameter {rest...}»" }',
  'rpc A() {\n  «annotation auth»=«type A» «operator &» B «operator |» «type C»«operator ?»\n  errors=[«type Gone»,\n    «type Busy»]\n  «annotation invalid»=«type Bad»\n}',
  '«keyword service» «service Books» (auth=«literal none») {\n  «keyword rpc» «rpc A»() {}; «keyword rpc» B() {}\n}\n«keyword type» C {}',
  // What is left open does not spoil the rest of the file.
  'type A { int a (json="a\n«keyword type» B { list<int\n  string «field b»\n«keyword rpc» C() {\n«keyword enum» D {}',
])('%j', (marked) => {
  const tokens = tokensOf(marked.replace(MARK, '$2'));
  const found = marked.replace(MARK, (_mark, _kind, _text, index) => {
    const start = marked.slice(0, index).replace(MARK, '$2').length;
    const token = tokens.find((each) => each.start === start);
    return `«${token?.kind} ${token?.text}»`;
  });
  expect(found).toBe(marked);
});

test("it knows the compiler's keywords and built-in types", () => {
  const notKeywords = DECLARATION_KEYWORDS.filter(
    (word) => tokensOf(`${word} A`)[0].kind !== 'keyword',
  );
  const isBuiltIn = (name) =>
    tokensOf(`type A { ${name} a }`).some(({ kind }) => kind === 'builtin');
  expect([...notKeywords, ...TYPE_NAMES.filter((name) => !isBuiltIn(name))]).toEqual([]);
});

const fixtures = path.join(root, 'test/fixtures/idl');
const files = fs.readdirSync(fixtures, { recursive: true }).filter((name) => name.endsWith('.idl'));

test.each(files)('it agrees with the parser on %s', (name) => {
  const file = new SourceFile(name, fs.readFileSync(path.join(fixtures, name), 'utf8'));
  const tokens = tokensOf(file.text);
  const kinds = new Map(tokens.map(({ start, kind }) => [start, kind]));
  const declared = { const: 'constant', rpc: 'rpc', service: 'service' };
  const ofMembers = { enum: 'member', rpc: 'annotation' };

  function expected(node, kind = declared[node.kind] ?? 'type') {
    const members = node.body?.members ?? [];
    return [
      ...(node.name ? [[node.name, kind]] : []),
      ...(node.annotations ?? []).map((annotation) => [annotation.name, 'annotation']),
      ...members.flatMap((each) =>
        expected(each, declared[each.kind] ?? ofMembers[node.kind] ?? 'field'),
      ),
    ];
  }

  const words = parseFile(file).tree.declarations.flatMap((node) => expected(node));
  expect(words.map(([word]) => `${word.text} ${kinds.get(word.start)}`)).toEqual(
    words.map(([word, kind]) => `${word.text} ${kind}`),
  );
  expect(tokens.filter(({ kind, text }) => !kind && /\w/.test(text))).toEqual([]);
});
