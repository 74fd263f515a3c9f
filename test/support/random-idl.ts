// Seeded random IDL programs that compile. The same seed always gives the same program.
import { Random } from '../../src/lib/tools/idl/samples/random.js';
import {
  DATA_DEFAULTS,
  DATA_RULES,
  dataDeclarations,
  INEXACT_DATA_RULES,
  PLAIN_ITEMS,
} from './random-data.js';
import { Exchange } from './random-exchange.js';
import { block, END, layOut, words } from './random-layout.js';

/** JSON Schema can say each of these exactly. */
const EXACT_RULES = {
  int: ['$ > 0', '$ >= 2 && $ <= MAX', '5 > $', '$ != 0', '$ == 1 || $ > 8', '!($ < 3)', '$ < 2.5'],
  float: ['$ > 0', '$ >= -1.5 && $ < MAX', '$ != 0.5', '$ <= 0 || $ == 2', '$ > 1 && $ >= 1'],
  string: [
    ...["$ != ''", 'len($) >= 2 && len($) < 5', 'len($) != 1', "$ == 'a' || $ == WORD", "$ != 'a'"],
    ...['Email($)', 'URL($)', 'UUID($)', "$ == '' || Email($)", "!contains($, '.')"],
    ...["regexp($, '^[a-c]+\\d?$')", "startsWith($, 'a') && endsWith($, 'b')"],
  ],
  bool: ['$', '!$', '$ == true'],
  bytes: ['len($) > 0', 'len($) <= 3', 'len($) >= 4 && len($) <= 6'],
  list: ['len($) > 0', 'len($) <= 1', 'len($) == 2 || len($) == 0'],
  map: ['len($) > 0', 'len($) < 2'],
  set: ['len($) > 0', 'len($) <= 2'],
  ...DATA_RULES,
  enum: ['OneOf<@>($)', '$ != @.B', '$ >= 2', '$ == @.A || $ > 5'],
};
const INEXACT_RULES = {
  int: ['$ / 2 * 2 == $', '$ - MAX < 0', '$ % 7 == 3', 'even($)'],
  string: ["regexp($, '(?i)^ab?$')", "$ < 'm'", 'known($)'],
  bytes: ['len($) == 2'],
  ...INEXACT_DATA_RULES,
};
const DEFAULTS = {
  bool: ['true', 'false'],
  int: ['0', '3', '0x10', 'MAX'],
  float: ['.5', '-1', '1e3'],
  string: ['""', '"a // b"', 'WORD'],
  enum: ['%.B', '%.C'],
  ...DATA_DEFAULTS,
};
const FIELD_NAMES = ['id', 'name', 'type', 'enum', 'count', 'toString', 'a.b', 'created_at', 'rpc'];

interface Options {
  /** Leaves out the rules that only the description of an OpenAPI schema can hold. */
  exactRules?: boolean;
  /** Scatters white space, separators and comments wherever the grammar allows them. */
  messy?: boolean;
  /** Leaves out schemes, errors and services, so that each rpc only takes and gives JSON. */
  onlyJson?: boolean;
}

/** The sources of a project, for `compile`. Outside its services, rpcs echo a JSON body. */
export function randomIdl(seed: number, options: Options = {}) {
  const { exactRules = false, messy = false, onlyJson = false } = options;
  const random = new Random(`idl ${seed}`);
  const presence = random.pick(['implicit', 'explicit']);
  const nulls = random.pick([undefined, undefined, 'strict']);
  const declarations = new Program(random, exactRules, nulls === 'strict').declarations(onlyJson);
  const files = [[], []];
  for (const tokens of declarations) files[random.int(0, 1)].push(...tokens, END);
  return [
    ...files.map((tokens, index) => ({
      path: `part${index}.idl`,
      text: layOut(tokens, messy ? random : undefined),
    })),
    { path: 'meta.json', text: JSON.stringify({ presence, nulls }) },
  ];
}

class Program {
  #random: Random;
  #exactRules: boolean;
  #hasStrictNulls: boolean;
  #names: string[];

  constructor(random: Random, exactRules: boolean, hasStrictNulls: boolean) {
    this.#hasStrictNulls = hasStrictNulls;
    this.#random = random;
    this.#exactRules = exactRules;
    this.#names = Array.from({ length: random.int(2, 6) }, (_, index) => `T${index}`);
  }

  declarations(onlyJson: boolean) {
    const data = this.#data();
    const exchange = new Exchange(this.#random, {
      composites: this.#names,
      field: (name, ...annotations) => this.#field(name, this.#names.length, annotations),
    });
    const settings = onlyJson ? [] : exchange.publicSettings;
    const ping = ['method=GET', 'path="/ping"', 'readTimeout=100', ...settings];
    return [
      ...data,
      ...this.#names.map((name) => this.#rpc(name, settings)),
      [...words('rpc Ping()'), ...block(ping.map(words))],
      ...(onlyJson ? [] : exchange.declarations()),
    ];
  }

  #data() {
    const members = (...texts) => block(texts.map(words));
    return [
      words(`const int MAX = ${this.#random.int(4, 12)}`),
      words('const string WORD = "ab"'),
      [...words('enum Zero'), ...members('A = 0', 'B = 1 (desc="one")')],
      [...words('enum extends Zero'), ...members('C = 2 (deprecated, errmsg="two")')],
      [...words('enum NoZero'), ...members('A = 1', 'B = 2', 'C = 7')],
      [...words('type Pair<K, V>'), ...members('K left', 'list<V> right')],
      words(`type Named ${this.#random.pick(['', '='])} Pair<int?, Zero>`),
      [...words('type Base'), ...block([this.#field('base', 0)])],
      [...words('type Empty'), ...block([])],
      ...dataDeclarations(this.#random, this.#exactRules),
      ...this.#names.map((_name, index) => this.#composite(index)),
    ];
  }

  #chance(percent: number) {
    return this.#random.int(1, 100) <= percent;
  }

  #composite(index: number) {
    const name = this.#names[index];
    const names = FIELD_NAMES.filter(() => this.#chance(40));
    if (this.#chance(10)) {
      const members = ['Base', 'Named?', ...this.#names.slice(0, index)];
      return ['oneof', name, ...block(members.map(words))];
    }
    const isOneof = this.#chance(20);
    const fields = ['first', ...names].map((field) => this.#field(field, index, [], !isOneof));
    if (isOneof) return ['oneof', name, ...block(fields)];
    if (this.#chance(30)) fields.push(words(this.#random.pick(['Base', 'Base?'])));
    if (this.#chance(15)) fields.push(words('map<string, Step> others (extra)'));
    return ['type', name, ...block(fields)];
  }

  /** Only a list, a map or an optional field holds a later type, so every type has a value. */
  #field(name: string, index: number, more: string[] = [], mayBeNull = false) {
    const random = this.#random;
    const isNullable = mayBeNull && this.#chance(20);
    const marker = random.pick(
      isNullable ? ['nullable', 'required nullable'] : ['', '', '?', 'required', 'optional'],
    );
    const shape = random.pick([
      '%',
      '%',
      '%',
      'list<%>',
      'list<%?>',
      'set<%>',
      'map<string, %>',
      'map<int, list<%>>',
    ]);
    const mayRecur = shape !== '%' || marker === '?' || marker === 'optional' || isNullable;
    const composites = [
      'Named',
      'Empty',
      'Pair<string, bool>',
      ...this.#names.slice(0, mayRecur ? 9 : index),
    ];
    const isData = this.#chance(40);
    const leaves = isData
      ? Object.keys(DATA_RULES)
      : [
          ...['bool', 'int', 'int', 'float', 'string', 'string', 'bytes', 'any', 'Zero', 'NoZero'],
          ...[random.pick(composites), random.pick(composites), random.pick(composites)],
        ];
    const leaf = random.pick(shape === 'set<%>' && this.#exactRules ? PLAIN_ITEMS : leaves);
    const keys = [`${name}/key`, ...(isNullable || this.#hasStrictNulls ? [] : [',non-omitempty'])];
    const isEnum = leaf.endsWith('Zero');
    const leafKind = isEnum ? 'enum' : leaf;
    const kind = shape === '%' ? leafKind : shape.replace(/<.*/, '');

    const rules = [
      ...(EXACT_RULES[kind] ?? []),
      ...((!this.#exactRules && INEXACT_RULES[kind]) || []),
    ];
    const mayHaveRule = rules.length > 0 && this.#names.indexOf(leaf) < index;
    const annotations = [
      ...more,
      mayHaveRule && this.#chance(50) && `validate="${random.pick(rules).replace('@', leaf)}"`,
      isEnum && this.#chance(40) && 'enum_as_string',
      leaf === 'int' && this.#chance(20) && `go.type="${random.pick(['int8', 'uint16'])}"`,
      this.#chance(20) && `json="${random.pick(keys)}"`,
      this.#chance(10) && `deprecated="${'a long reason, '.repeat(random.int(0, 6))}"`,
    ].filter(Boolean);
    const hasDefault = kind in DEFAULTS && this.#chance(25);
    const text = [
      marker === '?' ? '' : marker,
      shape.replace('%', leaf) + (marker === '?' ? '?' : ''),
      name,
      hasDefault ? `= ${random.pick(DEFAULTS[kind]).replace('%', leaf)}` : '',
      annotations.length > 0 || this.#chance(5) ? `(${annotations.join(', ')})` : '',
    ];
    return words(text.join(' '));
  }

  #rpc(type: string, more: string[]) {
    const random = this.#random;
    const head = random.pick([
      `rpc Echo${type}(${type}) ${type}`,
      `rpc Echo${type}(${type}) stream<${type}>`,
      `sse Echo${type}(${type}) ${type}`,
    ]);
    const settings = [`method="${random.pick(['POST', 'PUT'])}"`, `path="/${type}"`, ...more];
    return [...words(head), ...block(settings.map(words))];
  }
}
