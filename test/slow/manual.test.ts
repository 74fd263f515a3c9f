import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { gs, tsc } from '../support/cli.js';
import { root, scratch } from '../support/scratch.js';

/** The tutorial is run whole, beside the tests of `gs init`. */
const PAGES = fs
  .readdirSync(path.join(root, 'docs'))
  .filter((name) => name.endsWith('.md') && name !== 'tutorial.md')
  .map((name) => `docs/${name}`);

/** They have a test of their own, which runs them. */
const GUIDES = fs.readdirSync(path.join(root, 'docs/guides')).map((name) => `docs/guides/${name}`);

/** What a sample that holds the first text takes for granted, where that is not in `given.ts`. */
const SETTINGS = [
  ['token<Clock>', `type Clock = import('./given.js').Clock;`],
  [
    'createTestingModule',
    `import { expect } from 'vitest'; import { AuthService, UsersService } from './repo.js';`,
  ],
  ['await token()', 'declare function token(): Promise<string>;'],
  [
    'new Orders(repo)',
    `import type { Repo } from './repo.js'; declare class Orders { constructor(repo: Repo); show(id: number): Promise<void> }`,
  ],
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

const read = (page) => fs.readFileSync(path.join(root, page), 'utf8');

function samplesOf(page, language) {
  const text = read(page);
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, 'gm'))].map(
    (match) => ({
      name: `${path.basename(page, '.md')}-line-${text.slice(0, match.index).split('\n').length}`,
      code: match[1],
    }),
  );
}

function topLevelNames(code) {
  const names = new Set();
  function visit(node) {
    const declares =
      ts.isImportSpecifier(node) || ts.isExportSpecifier(node) || !ts.isExpression(node);
    if (declares && node.name && ts.isIdentifier(node.name)) names.add(node.name.text);
    const isContainer = !ts.isExpression(node) && !ts.isFunctionLike(node) && !ts.isClassLike(node);
    if (isContainer && !ts.isInterfaceDeclaration(node) && !ts.isTypeNode(node))
      ts.forEachChild(node, visit);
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
    'readme/books.idl': samplesOf('README.md', 'text')[0].code,
    'readme/main.ts': samplesOf('README.md', 'ts')[0].code,
  });
  fs.cpSync(path.join(root, 'test/fixtures/docs'), folder.dir, { recursive: true });
  folder.link(
    'gs-toolchain',
    '@types/node',
    'fastify',
    'helmet',
    'hono',
    'pg',
    '@types/pg',
    '@opentelemetry/instrumentation-pg',
    'pino',
    'vitest',
    'yaml',
    'zod',
  );
  for (const line of [
    'http-gen readme --server --client -o readme/gen',
    'http-gen idl --server --client --openapi -o gen',
    'http-gen isbn -o isbn',
    'mock repo.ts --classes -o mocks.ts',
  ]) {
    expect(await gs(line.split(' '), { cwd: folder.dir })).toMatchObject({ code: 0 });
  }

  const given = [...topLevelNames(folder.read('given.ts').replace(/^import .*/gm, ''))];
  const samples = PAGES.flatMap((page) => samplesOf(page, 'ts'));
  expect(samples.length).toBeGreaterThan(30);
  for (const { name, code } of samples) folder.write(`${name}.ts`, asModule(code, given));
  expect(await tsc(folder.dir)).toMatchObject({ stdout: '', code: 0 });
});

function anchorsOf(page) {
  const headings = read(page)
    .replace(/^```[^]*?^```$/gm, '')
    .match(/(?<=^#+ ).*/gm);
  return headings.map((text) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('every link leads to a file, and to a heading in it', () => {
  const broken = ['README.md', 'CONTRIBUTING.md', 'docs/tutorial.md', ...PAGES, ...GUIDES].flatMap(
    (page) => {
      const prose = read(page).replace(/^```[^]*?^```$|`[^`\n]*`/gm, '');
      const links = prose.match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
      const isBroken = (link) => {
        const [file, anchor] = link.split('#');
        const target = file ? path.join(path.dirname(page), file) : page;
        return (
          !fs.existsSync(path.join(root, target)) || (anchor && !anchorsOf(target).includes(anchor))
        );
      };
      return links.filter(isBroken).map((link) => `${page}: ${link}`);
    },
  );
  expect(broken).toEqual([]);
});

test('each diagnostic code is explained once', () => {
  const sources = fs
    .readdirSync(path.join(root, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'));
  const defined = sources.flatMap(
    (name) => read(`src/${name}`).match(/(?<=')GS\d{4}(?=',)/g) ?? [],
  );
  const explained = PAGES.flatMap((page) => read(page).match(/(?<=^\| )GS\d{4}/gm) ?? []);
  expect(explained.sort()).toEqual([...new Set(defined)].sort());
});
