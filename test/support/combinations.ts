import { compile } from '../../src/lib/tools/idl/index.js';

const PRELUDE = `
  const int N = 2; const float F = -0.5; const string S = "s"; const bool B = true
  const int BIG = 9007199254740993
  enum Zero { NONE = 0; ONE = 1 }
  enum NoZero { ONE = 1; TWO = 2 }
  type Plain { int a }
  type Demanding { required int a }
  type Empty {}
  type Box<T> { T item }
  oneof Choice { Plain; Empty }`;

const LEAVES = [
  ...['bool', 'int', 'float', 'string', 'bytes', 'any', 'Zero', 'NoZero'].map((type) => [type, '']),
  ...['Plain', 'Demanding', 'Empty', 'Choice', 'Box<int?>'].map((type) => [type, '']),
  ['int', 'ts.type="bigint"'],
  ['int', 'go.type="uint8"'],
  ['int', 'ts.type="bigint", go.type="uint64"'],
  ['Zero', 'enum_as_string'],
  ['NoZero', 'enum_as_string'],
];
const SHAPES = [
  '%',
  'list<%>',
  'list<%?>',
  'map<string, %?>',
  'map<int, list<%>>',
  'list<map<int, %>?>',
  'list<list<%>>',
];
const MARKERS = ['%', '%?', 'required %'];
const RULES = [
  ...['$', '!$', '!!$ == B', '$ == nil || f($)', '$ == $', "$ + S < 'z'", 'contains(S, $)'],
  ...['$ == 1 && $ == 2', '-$ < - -N', '$ / N * F >= 1', '$ / $ == BIG - 1', '$ - -1 != F'],
  ...['$ == Zero.ONE', '$ != NoZero.TWO || $ > 0', 'OneOfZero($)', '!OneOf<NoZero>($)'],
  ...['len($) / 2 > N', 'contains($, 1)', "regexp($ + 'a', S)", 'true || N == 3', '!(1 < 2) || B'],
];
const DEFAULTS = ['true', 'B', '-1', 'N', 'F', 'BIG', 'S', '"x"', 'ONE'];

export function build(text, presence) {
  const meta = { path: 'meta.json', text: JSON.stringify({ presence }) };
  return compile([{ path: 'a.idl', text: `${PRELUDE}\n${text}` }, meta]);
}

/** Every kind of type in every position, with every rule and default that the checker accepts. */
export function combinations(presence) {
  const candidates = [];
  const rpc = (name, request, response, settings) =>
    `rpc ${name}(${request}) ${response} { ${settings}; path="/${name}" }`;
  for (const [leaf, annotation] of LEAVES) {
    for (const shape of SHAPES) {
      const type = shape.replace('%', leaf);
      const fields = MARKERS.map(
        (marker, index) => `${marker.replace('%', type)} f${index} (${annotation})`,
      );
      const nulled = `${type} toString (json=",non-omitempty", ${annotation})`;
      candidates.push(
        `type # { ${[...fields, nulled].join('; ')} }\n${rpc('#', '#', type, 'method="PUT"')}`,
      );
      candidates.push(
        `oneof # { ${fields.join('; ')} }\n${rpc('#', '#', `stream<${type}>`, 'method="GET"')}`,
      );
    }
    for (const type of [leaf, `list<${leaf}>`]) {
      for (const rule of RULES) {
        candidates.push(
          `type # { ${type} f (validate="${rule.replace('f(', 'f#(')}", ${annotation}) }`,
        );
      }
    }
    for (const value of DEFAULTS) {
      candidates.push(
        `type # { ${leaf} a = ${value} (${annotation}); required ${leaf} b = ${value} (${annotation}) }`,
      );
    }
  }
  return candidates
    .map((text, index) => text.replaceAll('#', `T${index}`))
    .filter((text) => build(text, presence).api);
}
