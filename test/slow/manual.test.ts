// Compiles the manual's TypeScript samples that are only a part of a program, and draws its diagrams.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { chromiumPath, drawFlowcharts } from '../support/browser.js';
import { gs, tsc } from '../support/cli.js';
import { blocksOf, PAGES } from '../support/manual.js';
import { root, scratch } from '../support/scratch.js';

/** These are run whole, by other tests. */
const isFollowed = (page) => /\/(guides\/|start\/(tutorial|existing))/.test(page);

/** What a sample that holds the first text takes for granted, where that is not in `given.ts`. */
const SETTINGS = [
  ['await token()', 'declare function token(): Promise<string>;'],
  [
    '{ isbn:',
    `import { routes, type BookshopServer } from './isbn/server.js'; import { Book } from './isbn/types.js'; declare const service: BookshopServer, book: Book;`,
  ],
  [
    "app.use('/api'",
    `import type { Server, RequestListener } from 'node:http'; declare const app: { use(prefix: string, listener: RequestListener): void; listen(port: number): Server };`,
  ],
  ['app.addHook', `import Fastify from 'fastify'; const app = Fastify();`],
  ['app.mount', `import { Hono } from 'hono'; const app = new Hono();`],
];

/** The first sample of a page is compiled in a folder of its own, by manual-samples.test.ts. */
function laterSamplesOf(page) {
  const samples = blocksOf(page).filter(({ language }) => language === 'ts');
  const first = samples.findIndex(({ body }) => body.includes("from 'gs-toolchain"));
  return samples
    .slice(page.includes('/start/') ? 0 : first + 1)
    .map(({ line, body }) => ({ name: `${path.basename(page, '.md')}-line-${line}`, code: body }));
}

function topLevelNames(code) {
  const names = new Set();
  function visit(node) {
    const declares =
      ts.isImportSpecifier(node) || ts.isExportSpecifier(node) || !ts.isExpression(node);
    if (declares && node.name && ts.isIdentifier(node.name)) names.add(node.name.text);
    const isContainer = !ts.isExpression(node) && !ts.isFunctionLike(node) && !ts.isClassLike(node);
    if (isContainer && !ts.isInterfaceDeclaration(node) && !ts.isTypeNode(node)) {
      ts.forEachChild(node, visit);
    }
  }
  visit(ts.createSourceFile('sample.ts', code, ts.ScriptTarget.Latest));
  return names;
}

/** Imports whatever the sample uses, `given.ts` has, and the sample does not declare itself. */
function asModule(code, given) {
  const setting = SETTINGS.find(([marker]) => code.includes(marker))?.[1] ?? '';
  const own = topLevelNames(`${code}\n${setting}`);
  const words = new Set(code.match(/\w+/g));
  const borrowed = given.filter((name) => words.has(name) && !own.has(name));
  return `import { ${borrowed.join(', ')} } from './given.js'; ${setting}\n${code}`;
}

test('every TypeScript sample compiles', async () => {
  const compilerOptions = {
    module: 'nodenext',
    target: 'esnext',
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: ['node'],
  };
  const folder = scratch({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  fs.cpSync(path.join(root, 'test/fixtures/docs'), folder.dir, { recursive: true });
  folder.link(
    'gs-toolchain',
    '@types/node',
    'fastify',
    'hono',
    '@opentelemetry/instrumentation-pg',
    'pino',
    'vitest',
    'yaml',
    'zod',
  );
  for (const line of [
    'http-gen idl --server --client --openapi -o gen',
    'http-gen isbn -o isbn',
    'mock repo.ts --classes -o mocks.ts',
  ]) {
    expect(await gs(line.split(' '), { cwd: folder.dir })).toMatchObject({ code: 0 });
  }

  const given = [...topLevelNames(folder.read('given.ts').replace(/^import .*/gm, ''))];
  const samples = PAGES.filter((page) => !isFollowed(page)).flatMap(laterSamplesOf);
  expect(samples.length).toBeGreaterThan(30);
  for (const { name, code } of samples) folder.write(`${name}.ts`, asModule(code, given));
  expect(await tsc(folder.dir)).toMatchObject({ stdout: '', code: 0 });
});

test.skipIf(!chromiumPath)('every diagram can be drawn', async () => {
  const diagrams = PAGES.flatMap(blocksOf).filter(({ language }) => language === 'mermaid');
  const drawn = await drawFlowcharts(diagrams.map(({ body }) => body));
  for (const { arrows } of drawn) expect(arrows).toBeGreaterThan(0);
});
