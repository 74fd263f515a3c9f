// Whatever is done to a document, the result is a project or a diagnostic, and its texts stay text.
import { transform } from 'esbuild';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { DiagnosticError } from '../../../src/lib/base/diagnostics/diagnostic.js';
import { emitGo } from '../../../src/lib/tools/codegen/go/index.js';
import { emitTypeScript } from '../../../src/lib/tools/codegen/typescript/index.js';
import { compile } from '../../../src/lib/tools/idl/index.js';
import { idlOf, importValue, loadDocument, ownDocuments } from '../../support/imported.js';
import { randomOf } from '../../support/schema-values.js';

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 150);
const TEXTS = [
  '',
  ' ',
  '__proto__',
  'constructor',
  'type',
  'none',
  'a"b\\',
  "a'b",
  '*/',
  'a\nb',
  '\u2028',
  '\0',
  '日本',
  '1',
  '-',
  'a,b',
  '{x}',
  '\ud800',
];
const VALUES = [null, true, false, 0, -1, 0.5, 1e21, -1e300, [], {}, [[]], [null], ...TEXTS];
const KEYS =
  `type properties items required enum const default allOf oneOf anyOf not nullable readOnly format pattern minimum maxLength
  minItems additionalProperties propertyNames discriminator in name style explode schema content headers security tags 200 204 404`.split(
    /\s+/,
  );

/** Every object or array in a value, with each of its keys. */
function slotsOf(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...slotsOf(value[key])]);
}

function mutate(document, random) {
  const slots = slotsOf(document);
  const [holder, key] = random.pick(slots);
  const [donor, donorKey] = random.pick(slots);
  const other = structuredClone(random() < 0.5 ? random.pick(VALUES) : donor[donorKey]);
  const put = (name, value) =>
    Object.defineProperty(holder, name, {
      value,
      enumerable: true,
      configurable: true,
      writable: true,
    });
  random.pick([
    () => put(key, other),
    () => delete holder[key],
    () => put(random.pick(TEXTS), holder[key]),
    () => put(random.pick(KEYS), other),
    () => put(donorKey, structuredClone(donor[donorKey])),
    () => put(key, { [random.pick(['allOf', 'oneOf', 'anyOf'])]: [holder[key], other] }),
  ])();
}

/** Returns whether the result was a project. */
function expectProjectOrDiagnostic(document) {
  let imported;
  try {
    imported = importValue(document);
  } catch (error) {
    if (!(error instanceof DiagnosticError)) {
      throw new Error(JSON.stringify(document), { cause: error });
    }
    expect(error.diagnostics.map(({ code, message }) => `${code} ${message}`).join()).toMatch(
      /^GS18/,
    );
    return false;
  }
  const files = [{ path: 'a.idl', text: idlOf(imported) }, imported.files.at(-1)];
  expect(compile(files).diagnostics).toEqual([]);
  return true;
}

test.each(ownDocuments)('changes to the values of $name', ({ file }) => {
  const random = randomOf(SEED);
  const original = JSON.stringify(loadDocument(file));
  let projects = 0;
  for (let run = 0; run < RUNS; run++) {
    const document = JSON.parse(original);
    for (let count = 0; count <= run % 8; count++) mutate(document, random);
    projects += Number(expectProjectOrDiagnostic(document));
  }
  expect(projects).toBeGreaterThan(RUNS / 2);
});

test.each(ownDocuments.slice(1))('changes to the text of $name', ({ file }) => {
  const random = randomOf(SEED);
  const text = fs.readFileSync(file, 'utf8');
  for (let run = 0; run < RUNS / 2; run++) {
    const at = Math.floor(random() * text.length);
    const inserted = random.pick([
      ...'{}[]:,"\'#&*!|>?-\n\t',
      '<<: ',
      '&a ',
      '*a',
      '!!set ',
      '---\n',
      '',
    ]);
    expectProjectOrDiagnostic(
      text.slice(0, at) + inserted + text.slice(at + random.pick([0, 1, 30])),
    );
  }
});

test('schemas that multiply, or form long chains, come to an end', () => {
  const ref = (index) => ({ $ref: `#/components/schemas/S${index}` });
  const links = {
    alias: (next) => next,
    list: (next) => ({ type: 'array', items: next }),
    allOf: (next, index) => ({
      allOf: [next, { type: 'object', properties: { [`p${index}`]: next } }],
    }),
    oneOf: (next) => ({ oneOf: [next, { type: 'array', items: next }] }),
    product: (next, index) => ({
      allOf: [next],
      anyOf: [{ required: [`a${index}`] }, { required: [`b${index}`] }],
    }),
  };
  for (const [link, length] of Object.values(links).flatMap((each) => [
    [each, 40],
    [each, 1500],
  ])) {
    const entries = Array.from({ length }, (_, index) => [
      `S${index}`,
      link(ref(index + 1), index),
    ]);
    const schemas = Object.fromEntries([...entries, [`S${length}`, { type: 'object' }]]);
    expectProjectOrDiagnostic({ openapi: '3.1.0', components: { schemas } });
  }
});

test.each(['\n', '\r', '\u2028', '*/', '")', "')", '\\', '`${', '\\u0022'])(
  'text after %j never becomes IDL or code',
  async (breaker) => {
    const text = `a${breaker} type Injected {} ${breaker}injected()//`;
    const notes = { description: text, summary: text, title: text };
    const properties = {
      [text]: { ...notes, type: 'string', default: text, example: text, format: text },
      e: { enum: [text, 'b'] },
      n: { type: 'string', not: { const: text } },
    };
    const schema = { ...notes, type: 'object', properties };
    const content = { 'application/json': { schema } };
    const operation = {
      ...notes,
      operationId: text,
      tags: [text],
      security: [{ [text]: [] }],
      parameters: [{ ...notes, name: text, in: 'query', schema: { type: 'string' } }],
      requestBody: { required: true, content },
      responses: { 200: { ...notes, content }, 404: notes },
    };
    const { api, operations } = importValue({
      openapi: '3.1.0',
      info: { ...notes, version: text },
      tags: [{ name: text, ...notes }],
      paths: { '/a': { post: operation } },
      components: {
        schemas: { [text]: schema },
        securitySchemes: {
          [text]: { ...notes, type: 'http', scheme: 'bearer', bearerFormat: text },
        },
      },
    });
    expect(operations[0].state).toBe('exact');
    expect(api.rpcs).toMatchObject([{ operationId: text, summary: text, service: { tag: text } }]);
    expect(api.rpcs[0].response.declaration.fields[0]).toMatchObject({
      jsonName: text,
      default: { value: text },
    });
    expect(api.types.map(({ name }) => name)).not.toContain('Injected');

    const sides = { generator: 'test', server: true, client: true };
    for (const code of emitTypeScript(api, { ...sides, extension: '.js' }).values()) {
      const defined = await transform(code, { loader: 'ts', define: { injected: 'WAS_CODE' } });
      expect(defined.code).not.toContain('WAS_CODE');
    }
    for (const code of emitGo(api, { ...sides, packageName: 'p' }).values()) {
      expect(
        code.replace(/\/\/.*|"(?:[^"\\\n]|\\.)*"|`[^`]*`|'(?:[^'\\\n]|\\.)+'/g, ''),
      ).not.toMatch(/\binjected\(/);
    }
  },
);
