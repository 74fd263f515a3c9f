// Broken text gets diagnostics. Any other exception fails these tests, and a hang times them out.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DiagnosticError, loadConfig, t, value } from '../../../src/lib/runtime/conf/index.js';
import { load } from '../../../src/lib/runtime/conf/load/load.js';
import { emitGo } from '../../../src/lib/tools/codegen/go/index.js';
import { emitOpenApi } from '../../../src/lib/tools/codegen/openapi/index.js';
import { emitTypeScript } from '../../../src/lib/tools/codegen/typescript/index.js';
import { printConfig } from '../../../src/lib/tools/conf/print.js';
import { compareApis } from '../../../src/lib/tools/contract/diff/rpcs.js';
import { compile, formatDiagnostics } from '../../../src/lib/tools/idl/index.js';
import { readProject } from '../../../src/lib/tools/idl/project.js';
import { search, UNHURRIED } from '../../support/effort.js';
import { idlFixture } from '../../support/generated.js';
import { randomIdl } from '../../support/random-idl.js';
import { scratch } from '../../support/scratch.js';

const PIECES = [
  ...'{}[]()<>"\'`\\$:=;,.?#&*!|-@%/\n\t 0é🙂',
  ...[
    '${',
    '$${',
    ':=',
    '<<: ',
    '---\n',
    '/*',
    '//',
    '__proto__',
    'constructor',
    '999999999999999999999',
    '1e999',
  ],
  ...[
    'type',
    'enum',
    'oneof',
    ...['service', 'error', 'auth', 'file', 'body', 'none', 'stream<', '304'],
    'list<',
    ...['union', 'nullable', 'set<', 'date', 'extra', 'tag=', '$.', '= []'],
    'required',
    'nil',
    'len(',
    'OneOf<',
    '\\u',
    '\ud800',
    '[0]',
    '[[a]]',
  ],
];

const edits = fc.array(
  fc.record({
    at: fc.nat(),
    removes: fc.constantFrom(0, 0, 1, 1, 4, 20),
    adds: fc.oneof(
      fc.constantFrom('', ...PIECES),
      fc.record({ from: fc.nat(), length: fc.nat(30) }),
    ),
  }),
  { minLength: 1, maxLength: 4 },
);

/** Each edit replaces a stretch by a piece of syntax, or by another stretch of the text. */
function mutate(original, changes) {
  return changes.reduce((text, { at, removes, adds }) => {
    const [start, from] = [at, adds.from].map((offset) => offset % (text.length + 1));
    const added = typeof adds === 'string' ? adds : text.slice(from, from + adds.length);
    return text.slice(0, start) + added + text.slice(start + removes);
  }, original);
}

/** Runs a property, and makes sure that the mutations were neither all fatal nor all harmless. */
async function expectDiagnosticsOnly(arbitrary, attempt, runs) {
  const outcomes = new Set();
  const property = fc.asyncProperty(arbitrary, async (input) => {
    try {
      await attempt(input);
      outcomes.add('accepted');
    } catch (error) {
      if (!(error instanceof DiagnosticError) || error.diagnostics.length === 0) throw error;
      outcomes.add('refused');
    }
  });
  await fc.assert(property, search(runs));
  expect([...outcomes].sort()).toEqual(['accepted', 'refused']);
}

function generateFrom(sources) {
  const { api, diagnostics } = compile(sources);
  formatDiagnostics(diagnostics);
  if (!api) throw new DiagnosticError(diagnostics);
  const sides = { generator: 'test', server: true, client: true };
  emitTypeScript(api, { ...sides, extension: '.js' });
  emitGo(api, { ...sides, packageName: 'proto' });
  emitOpenApi(api, sides);
  expect(compareApis(api, compile(sources).api)).toEqual([]);
}

test('a mutated IDL', UNHURRIED, async () => {
  const programs = fc.tuple(fc.nat(200), fc.nat(2), edits).map(([seed, file, changes]) =>
    randomIdl(seed).map(({ path, text }, index) => ({
      path,
      text: index === file ? mutate(text, changes) : text,
    })),
  );
  await expectDiagnosticsOnly(programs, generateFrom, 200);
});

test.for(['exchange', 'data'])('a mutated IDL of the %s fixture', UNHURRIED, async (name) => {
  const { sources } = readProject([idlFixture(name)]);
  const programs = fc
    .tuple(fc.constantFrom(...sources), edits)
    .map(([chosen, changes]) =>
      sources.map((each) =>
        each === chosen ? { ...each, text: mutate(each.text, changes) } : each,
      ),
    );
  await expectDiagnosticsOnly(programs, generateFrom, 200);
});

const RULES = [
  ['string', "len($) > 0 && (regexp($, '(?i)^[a-c]{2,}\\\\d?$') || !startsWith($, S))"],
  ['int', '-$ * 2 + N / 3 <= 0x1F || $ != nil && custom($, 1.5)'],
  ['E', 'OneOf<E>($) && $ != E.A'],
  ['list<int>', 'contains($, 1) == true'],
];

test('a mutated rule', UNHURRIED, async () => {
  const programs = fc.tuple(fc.constantFrom(...RULES), edits).map(([[type, rule], changes]) => {
    const text = `const int N = 1; const string S = "s"; enum E { A = 1 }
      type T { ${type} f (validate="${mutate(rule, changes)}") }`;
    return [{ path: 'a.idl', text }];
  });
  await expectDiagnosticsOnly(programs, generateFrom, 600);
});

const EMPTY = scratch().dir;
const DEFAULTS = { a: '${b:=1}', db: { hosts: ['x', 'y'], password: 'p' }, which: 'a' };

async function printAll(options) {
  const { store } = await load({ cwd: EMPTY, env: {}, argv: [], ...options });
  for (const raw of [true, false]) {
    await printConfig(store, { prefix: '', format: 'yaml', origin: true, raw, showSecrets: false });
  }
}

test('a mutated placeholder', UNHURRIED, async () => {
  const original = 'pg://u:${db.password}@${db.hosts[1]:=${${which}:{z}}}/$${x}?token=${it:=t}';
  const texts = edits.map((changes) => mutate(original, changes));
  await expectDiagnosticsOnly(texts, (text) => printAll({ defaults: { ...DEFAULTS, text } }), 600);
});

test('a mutated key, as an argument, a variable or a default', UNHURRIED, async () => {
  const keys = edits.map((changes) => mutate('db.hosts[1].routes["a.b"][x].name', changes));
  const attempt = async (key) => {
    const variable = `GS_${key.replaceAll('.', '_')}`;
    const options = {
      defaults: { ...DEFAULTS, [key]: 1 },
      env: { [variable]: '2' },
      argv: [`-D${key}=3`],
    };
    await printAll(options);
    const props = await loadConfig({ cwd: EMPTY, ...options });
    props.get(key);
    props.subKeys(key);
    props.bind(value('db.password', t.string()));
  };
  await expectDiagnosticsOnly(keys, attempt, 400);
});

test.for([
  [
    'yaml',
    'base: &b {a: 1, "c d": [x, {y: ~}]}\nnext:\n  <<: *b\n  text: |\n    ${base.a}\n---\nspring.config.activate.on-profile: a & !b\nl:\n  - \'q\'\n',
  ],
  ['toml', 'a = 0x1F\n[db."x y"]\nl = [1, { b = """${a}""" }]\n[[item]]\nwhen = 2031-03-01\n'],
  ['json', '{ // note\n "a": [1.10, null, { "b": "\\u00e9${c}" }], "c": true, }'],
  ['properties', 'a.b[0] : one \\\n  two\nc\\ d=\\u00e9${a.b}\n#---\n! note\ne\n'],
  ['env', "export GS_A_0=\"x\\n\" # note\nB='it'\\''s'\nGS_C=${B}\n"],
])('a mutated %s file', UNHURRIED, async ([extension, original]) => {
  const folder = scratch();
  const attempt = (text) => {
    folder.write(`app.${extension}`, text);
    return printAll({ files: [folder.path(`app.${extension}`)] });
  };
  await expectDiagnosticsOnly(
    edits.map((changes) => mutate(original, changes)),
    attempt,
    300,
  );
});
