import fc from 'fast-check';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile } from '../../../../src/lib/tools/idl/index.js';
import { idlFixture } from '../../../support/generated.js';
import { cases, check } from '../../../support/idl-diagnostics.js';

const get = (path, request = 'A') => `rpc R(${request}) { method="GET"; path="${path}" }`;
const rule = (type, text) => `enum E { X = 1 }\ntype A { ${type} a (validate="${text}") }`;

describe('syntax', () => {
  cases([
    ['type A { string a b }', "GS1001 «b» expected a new line or ';', found 'b'"],
    [
      'type A { string a = }\ntype B { A a; Nope n }',
      'GS1001 «}» expected a value',
      'GS1101 «Nope»',
    ],
    ['type A {\n list<int a\n int[] b\n Nope c\n}', 'GS1001 «a»', 'GS1001 «[»', 'GS1101 «Nope»'],
    [
      'type A {\n int a (json="x"\n int b\n Nope c\n}',
      "GS1001 «int» expected ')'",
      'GS1101 «Nope»',
    ],
    ['type A {\n int a (\n json=,\n query="b"\n )\n}', 'GS1001 «,» expected a value'],
    ['type A {\n int a\ntype B { A a }', "GS1002 «{» this '{' is never closed"],
    ['type A\n int a\n int b\n}\ntype B { A a }', "GS1001 «» expected '{' or a type"],
    ['tpye A { int a }\nstruct B {}\ntype C { A a; B b }', 'GS1001 «tpye»', 'GS1001 «struct»'],
    ['const string S = "abc\nconst int N = S', 'GS1002 «"abc» this string is never closed'],
    ['/* open', 'GS1002 «/* open» this comment'],
    ['type A { int a (json="x) }\ntype B {}', 'GS1002 «"x) }»'],
    ["const string S = 'x'", "GS1001 «'x'» expected a value, found 'x' (strings use straight"],
    [`type A { int id id }\n${get('/{id}')}`, 'GS1001 «id»'],
    ['enum E { X; Y = 1 }\ntype A { E e = E.X }', "GS1001 «;» expected '='"],
    ['rpc R() { method=; path="/" }', 'GS1001 «;»'],
    ['}\ntype A {', 'GS1001 «}»', 'GS1002 «{»'],
    ['const int A = 010; const int B = 1x', 'GS1003 «010»', 'GS1003 «1x»'],
    [`type A { ${'list<'.repeat(5000)}int${'>'.repeat(5000)} a }`, 'GS1004 «list»'],
  ]);
});

describe('names and types', () => {
  cases([
    ['type A { int64 a }', "GS1101 «int64» unknown type 'int64' (write int, with go.type"],
    ['type A {}\nenum A { X = 1 }', "GS1102 «A» duplicate name 'A'; the first is at a.idl:1:6"],
    ['type list {}', 'GS1103 «list»'],
    ['const int N = 1\ntype A { N a }', "GS1104 «N» expected a type, but 'N' is a constant"],
    ['type A { int a; bool a }', "GS1102 «a» duplicate field 'a'"],
    ['type A { int a; int b (json="a") }', "GS1102 «b» duplicate JSON key 'a'"],
    ['type A { int a }\ntype B { int b (json="a"); A }', "GS1102 «A» duplicate JSON key 'a'"],
    ['type A { int a }\ntype B { A }\ntype C { A; B }', "GS1102 «B» duplicate field 'a'"],
    ['enum E { X = 1 }\nenum extends E { Y = 0x1; X = 2 }', 'GS1102 «0x1»', 'GS1102 «X»'],
    ['enum extends E { X = 1 }', "GS1101 «E» unknown enum 'E'"],
    ['enum E {}\noneof O {}', 'GS1107 «O»'],
    ['type A { B }\ntype B { A }', 'GS1106 «A» a type embeds itself: A -> B -> A'],
    ['type G<T> { G<T> }\ntype A G<int>', 'GS1106 «G<T>»'],
    ['type G<T> { T }\ntype A G<A>', 'GS1106 «T»'],
    ['type A { B b }\ntype B { A a }', 'GS1106 «a» a struct always contains itself'],
    ['type A { required A a }', 'GS1106 «a»'],
    ['const int A = B; const int B = A', 'GS1106 «B»'],
    [
      'type A { string }',
      'GS1104 «string» expected a struct, but string is not one (a field needs',
    ],
    [
      'type G<T> { T t }\ntype A { G a; G<int, int> b; A<int> c }',
      'GS1105 «G»',
      'GS1105',
      'GS1105',
    ],
    ['type A { map<bool, int> a }', "GS1201 «bool» a map's key must be string or int"],
    ['type Unused<T> { Nope a }', 'GS1101 «Nope»'],
    ['type G<T> { Nope a }\ntype A G<int>\ntype B G<bool>', 'GS1101 «Nope»'],
    ['type G<T> { G<list<T>>? a; G<G<T>>? b }\ntype A G<int>', 'GS1004'],
    ['type A {}\noneof O { A; int n }', 'GS1108 «int n»'],
    ['oneof O { int a (query="a") }', 'GS1109 «a»'],
    ['oneof O { int field_type }', 'GS1109 «field_type»'],
    [
      'type A { required int a; int? b }',
      "GS1007 «required» the project uses both 'required' and '?'",
    ],
  ]);
});

describe('values and annotations', () => {
  cases([
    ['type A { int a = "1" }', 'GS1201 «"1"» the default must be of type int, not the string "1"'],
    ['const int N = 1.5\ntype A { int a = N }', 'GS1201 «1.5»'],
    [
      'type A { int a = 300 (go.type="uint8") }',
      'GS1201 «300» the default must be between 0 and 255',
    ],
    [
      'enum E { RED = 1 }\ntype A { E a = E.RAD }',
      "GS1101 «E.RAD» unknown member of E: 'RAD' (did",
    ],
    ['enum E { X = 1 }\nenum F { X = 1 }\ntype A { E a = F.X }', 'GS1201 «F.X»'],
    ['type A { list<int> a = 1 }', 'GS1202 «1»'],
    ['type A { int a (compat_default="true") }', 'GS1201 «"true"»'],
    ['type A { int a (enum_as_string); bool b (ts.type="bigint") }', 'GS1202', 'GS1202'],
    [
      'type A { string a (ts.type="string") }',
      'GS1202 «ts.type="string"» ts.type applies to an int or a datetime, not to string',
    ],
    ['type A { int a (json) }', 'GS1201 «json» json must be a string, but it has no value'],
    ['type A { int a (json="-"); int b (json=",string") }', 'GS1201', 'GS1201'],
    ['type A { int a (query="a", header="a b") }', 'GS1109 «header="a b"»'],
    ['type A { int a (validte="$", db.index) }', "GS1203 «validte» the annotation 'validte' is"],
    [
      'type A { int a (max=5, required) }',
      `GS1203 «max» the annotation 'max' is unknown, and has no effect (write a rule`,
      'GS1203 «required»',
    ],
    ['enum A { CAFÉ = 1 }', "GS1001 «É» expected '=', found 'É' (names are ASCII"],
    ['type A { Date a }', "GS1101 «Date» unknown type 'Date' (did you mean 'date'?)"],
    [
      'type A { string a (validate="$.length > 1") }',
      'GS1301 «$.length» invalid rule: a value has no members or methods',
    ],
    [
      'enum A { RED; GREEN = 2 }',
      "GS1001 «;» expected '=', found ';' (a constant and an enum member",
    ],
  ]);

  test('meta.json', () => {
    expect(check('', '{ "presence": "yes" }')).toEqual([expect.stringMatching(/^GS1006 «"yes"»/)]);
    expect(check('', '{ "name": "a" "b" }')).toEqual([expect.stringMatching(/comma expected/)]);
  });
});

describe('rules', () => {
  cases([
    [
      rule('string', '$ > 0'),
      "GS1301 «$ > 0» invalid rule: '>' cannot be applied to string and int",
    ],
    [rule('int', '$ + 1'), 'GS1301 «$ + 1» invalid rule: it must be true or false, not int'],
    [rule('int', 'len($) > 0 && Email($)'), 'GS1301 «len($)»', 'GS1301 «Email($)»'],
    [rule('string', 'lenn($) > 0'), 'GS1303 «lenn($)»', 'GS1301 «lenn($) > 0»'],
    [rule('string', 'Emial($)'), 'GS1303 «Emial($)»'],
    [rule('string?', '$ != nil'), 'GS1303 «$ != nil»'],
    [rule('string?', '$ == nil || UUID4($)')],
    [rule('int', '$ >'), 'GS1301 «» invalid rule: expected a value, found the end of the rule'],
    [rule('int', '$ = 1'), "GS1301 «=» invalid rule: expected an operator, found '='"],
    [rule('string', `$ != '\\"\\u00e9' && $ != NOPE`), "GS1101 «NOPE» unknown constant 'NOPE'"],
    [rule('E', "$ == 'X'"), "GS1301 «$ == 'X'»"],
    [rule('string', 'OneOfE($)'), 'GS1301 «OneOfE($)»'],
    [rule('int', '$ / 0 > 1'), 'GS1301 «$ / 0» invalid rule: it divides by zero'],
    [
      rule('string', "regexp($, '(a')"),
      "GS1302 «'(a'» invalid regular expression: Unterminated group",
    ],
    [
      rule('int', `${'('.repeat(500)}$`),
      'GS1301 «(» invalid rule: its nesting is over the limit of 32',
    ],
    [rule('Nope', '$ > 0'), 'GS1101 «Nope»'],
    ['type A { int a (validate="f($)"); bool b (validate="f($)") }', 'GS1301 «f($)»'],
  ]);
});

describe('rpcs', () => {
  cases([
    [
      `type A { int idd }\n${get('/a/{id}')}`,
      "GS1403 «{id}» the path parameter 'id' matches no field",
    ],
    [get('/:id', ''), 'GS1403 «:id»'],
    [
      `type A { int id; int ID }\n${get('/{Id}')}`,
      "GS1403 «{Id}» the path parameter 'Id' matches both",
    ],
    [`type A { int a; int b }\n${get('/x/{a}')}\n${get('/x/:b').replace('R', 'S')}`, 'GS1404 «S»'],
    [`${get('/a', '')}\n${get('/b', '')}`, "GS1102 «R» duplicate rpc 'R'"],
    [`type A { list<int> a }\n${get('/{a}')}`, "GS1405 «a» the field 'a' of type list<int> cannot"],
    [`type A { map<int, int> a (header="A") }\n${get('/')}`, 'GS1405 «a»'],
    [`type A { list<string?> a }\n${get('/')}`, 'GS1405 «a»'],
    [`type A { int a }\n${get('/{a...}')}`, 'GS1405 «a»'],
    [
      `type A { int a; int b (query="a") }\n${get('/')}`,
      "GS1102 «b» duplicate query parameter 'a'",
    ],
    [get('/{a...}/b', ''), 'GS1402 «{a...}»'],
    [get('/{a}{b}', ''), 'GS1402 «{a}{b}»'],
    [get('a', ''), 'GS1402 «a»'],
    [get('/', 'int'), 'GS1104 «int»'],
    [get('/{id}', 'Nope'), 'GS1101 «Nope»'],
    ['rpc R() {}', "GS1401 «R» rpc 'R' has no method", "GS1401 «R» rpc 'R' has no path"],
    ['rpc R() { method="PSOT"; path="/"; readTimeout="1s" }', 'GS1201 «"PSOT"»', 'GS1201 «"1s"»'],
    ['rpc R() int { method="HEAD"; path="/" }', 'GS1405 «int»'],
  ]);
});

test('mutated text gives a model or an error, and never an exception', () => {
  const text = ['types', 'rpcs']
    .map((name) => fs.readFileSync(idlFixture(`wire/${name}.idl`), 'utf8'))
    .join('');
  const pieces = text.match(/\w+|\W/g);
  const edit = fc.tuple(fc.nat(pieces.length), fc.nat(3), fc.constantFrom('', ...new Set(pieces)));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 6 }), (edits) => {
    const mutated = [...pieces];
    for (const [at, count, piece] of edits) mutated.splice(at, count, piece);
    const meta = { path: 'meta.json', text: '{ "presence": "implicit" }' };
    const { api, diagnostics } = compile([{ path: 'a.idl', text: mutated.join('') }, meta]);
    expect(api === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
