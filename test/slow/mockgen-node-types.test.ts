// `gs mock` skips Node's types where they cannot matter. The mocks must be the same either way.
import { expect, test } from 'vitest';
import { recordLookups } from '../../src/lib/base/lookups.js';
import { generateMocks } from '../../src/lib/tools/mockgen/generate.js';
import { mockProject, tsconfig } from '../support/mock-project.js';

async function generate(source, { files = {}, options = { lib: ['es2023'] } } = {}) {
  const project = mockProject({
    'tsconfig.json': tsconfig(options),
    'src/repo.ts': source,
    ...files,
  });
  const { result, lookups } = await recordLookups(async () =>
    generateMocks({ inputs: [project.path('src')], output: project.path('mocks.ts') }),
  );
  const readsNodeTypes = lookups.some(([, file]) => /@types.node.fs\.d\.ts$/.test(file));
  return { ...result, readsNodeTypes };
}

test("plain types get the same mocks without Node's types", async () => {
  const source = `import type { Book, Page, Kind } from '../model.js';
    interface Reader<T> { find(id: number): Promise<T | undefined> }
    export interface Repo extends Reader<Book> {
      readonly shelf: { count(): number };
      save(cover: Buffer, signal: AbortSignal): Promise<void>;
      list(): Promise<Page<Omit<Book, 'id'>>>;
      watch(): AsyncIterable<Book>;
      tags(): Promise<Record<string, Kind[]>>;
      index(): Map<Book['id'], Date>;
    }`;
  const files = {
    'model.ts': `export interface Book { id: number; cover: Uint8Array }
      export const Book = {};
      export type Page<T> = { items: readonly T[] };
      export enum Kind { Novel }`,
  };
  const skipping = await generate(source, { files });
  const loading = await generate(`${source}\nexport {};`, { files });
  expect(skipping).toEqual({ ...loading, readsNodeTypes: false });
  expect(loading.readsNodeTypes).toBe(true);
});

test.each([
  ['a result', 'export interface A { a(): Promise<Buffer> }', "a', async: true },"],
  [
    'a type inside a result',
    'type B = NodeJS.Dict<string>; export interface A { a(): B }',
    'zero: () => ({})',
  ],
  [
    'an alias',
    `import type { EventEmitter } from 'node:events'; export type A = EventEmitter;`,
    'mockEmit',
  ],
  [
    'a re-export',
    `export type { Server } from 'node:net'; export type A = () => void;`,
    'mockCall',
  ],
  [
    'a setter',
    `import type { RequestListener } from 'node:http';
     export interface A { set handler(listener: RequestListener); a(): void }`,
    'mockHandler',
  ],
  ['members that Node adds', 'export interface A extends ErrorConstructor {}', 'mockCaptureStack'],
  ['a constraint', 'export interface A<T extends (b: Buffer) => void> { a(): T }', 'b: Buffer'],
  [
    'a parameter that is inferred',
    `type First<F> = F extends (a: infer P) => void ? P : never;
     export interface A { a(): First<(a: BufferEncoding | null) => void> }`,
    'zero: () => null',
  ],
])("Node's types are loaded for %s", async (_, source, expected) => {
  expect(await generate(source)).toEqual({
    text: expect.stringContaining(expected),
    warnings: [],
    readsNodeTypes: true,
  });
});

test("Node's types are loaded under an older library, which they extend", async () => {
  const { text } = await generate('export interface A extends Array<string> {}', {
    options: { lib: ['es2020'] },
  });
  expect(text).toContain('mockAt(');
});
