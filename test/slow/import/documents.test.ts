// What must hold for the import of any document: our own, and the public ones where they are present.
import { describe, expect, test } from 'vitest';
import { emitGo } from '../../../src/lib/tools/codegen/go/index.js';
import { emitTypeScript } from '../../../src/lib/tools/codegen/typescript/index.js';
import { tsc } from '../../support/cli.js';
import { GO_TIMEOUT, goModule, lacksGo, runGo } from '../../support/go.js';
import { compareVerdicts } from '../../support/import-agreement.js';
import {
  importFile,
  loadDocument,
  operationAt,
  ownDocuments,
  publicDocuments,
  resolved,
} from '../../support/imported.js';
import { documentOf } from '../../support/openapi.js';
import { scratch } from '../../support/scratch.js';

const SEED = Number(process.env.SEED ?? 1);
/** A gs server sends these by itself, so its document lists them too. */
const OWN_STATUSES = ['400', '401', '415', 'default'];

const documents = [...ownDocuments, ...publicDocuments];
const imports = new Map();

function importOf(file) {
  if (!imports.has(file)) imports.set(file, importFile(file));
  return imports.get(file);
}

/** What is compared. Two paths that differ only in a parameter's name are emitted as one. */
function outlineOf(document, { operationId, parameters, security = document.security ?? [] }) {
  const isOwnHeader = ({ name }) => /^(accept|content-(type|length|disposition))$/i.test(name);
  const listed = parameters.filter(
    (each) => each.in !== 'body' && each.in !== 'formData' && !isOwnHeader(each),
  );
  return {
    operationId,
    parameters: listed
      .map((each) =>
        each.in === 'path' ? 'path' : `${each.in} ${each.name}${each.required ? '' : '?'}`,
      )
      .sort(),
    security: security.map((requirement) => JSON.stringify(requirement)).sort(),
  };
}

describe.each(documents)('$name', ({ file }) => {
  test('emits the same operations, parameters, statuses and security', () => {
    const { api, operations } = importOf(file);
    const [original, emitted] = [loadDocument(file), documentOf(api)];
    const kept = operations.filter(({ state }) => state !== 'skipped');
    expect(Object.values(emitted.paths).flatMap(Object.keys)).toHaveLength(kept.length);
    for (const { method, path, losses } of kept) {
      const [before, after] = [original, emitted].map((document) =>
        operationAt(document, method, path),
      );
      const expected = outlineOf(original, { operationId: after.operationId, ...before });
      if (losses.some(({ message }) => message.includes('a separate query parameter'))) {
        delete expected.parameters;
      }
      expect(outlineOf(emitted, after), `${method} ${path}`).toMatchObject(expected);

      const statuses = Object.keys(before.responses);
      const listed = Object.keys(after.responses).filter(
        (status) => statuses.includes(status) || !OWN_STATUSES.includes(status),
      );
      expect(listed.sort(), `${method} ${path}`).toEqual(statuses.sort());
      for (const status of statuses) {
        const [was, is] = [
          [original, before],
          [emitted, after],
        ].map(([document, { responses }]) =>
          Object.keys(resolved(document, responses[status]).headers ?? {}),
        );
        expect(is).toEqual(
          expect.arrayContaining(
            was.filter((name) => !/^(content-(type|length)|transfer-encoding)$/i.test(name)),
          ),
        );
      }
    }
  });

  test('gives the verdicts of Ajv for each exact operation', async () => {
    const result = await compareVerdicts(loadDocument(file), importOf(file), {
      seed: SEED,
      runs: Number(process.env.RUNS ?? 25),
    });
    expect(result.disagreements).toEqual([]);
    expect(Math.min(result.accepted, result.rejected)).toBeGreaterThan(20);
  });
});

test('our own documents lose nothing', () => {
  for (const { file } of ownDocuments) expect(importOf(file).diagnostics).toEqual([]);
});

test.skipIf(publicDocuments.length === 0)(
  '99% of the public operations are imported, and 90% are exact',
  () => {
    const states = publicDocuments.flatMap(({ file }) =>
      importOf(file).operations.map(({ state }) => state),
    );
    const shareOf = (state) => states.filter((each) => each === state).length / states.length;
    expect(shareOf('skipped')).toBeLessThanOrEqual(0.01);
    expect(shareOf('exact')).toBeGreaterThanOrEqual(0.9);
  },
);

test('each generates TypeScript that passes strict tsc', { timeout: GO_TIMEOUT }, async () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2022',
    module: 'nodenext',
    types: [],
  };
  const folder = scratch({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  for (const { name, file } of documents) {
    const options = { generator: 'test', server: true, client: true, extension: '.js' };
    for (const [each, text] of emitTypeScript(importOf(file).api, options)) {
      folder.write(`${name}/${each}`, text);
    }
  }
  expect(await tsc(folder.dir)).toMatchObject({ stdout: '', code: 0 });
});

test.skipIf(lacksGo)('each generates Go that passes go vet', { timeout: GO_TIMEOUT }, async () => {
  const module = goModule();
  for (const { name, file } of documents) {
    const options = { generator: 'test', server: true, client: true, packageName: 'api' };
    for (const [each, text] of emitGo(importOf(file).api, options)) {
      module.write(`${name}/${each}`, text);
    }
  }
  expect(await runGo(module.dir, ['vet', './...'])).toMatchObject({ all: '', failed: false });
});
