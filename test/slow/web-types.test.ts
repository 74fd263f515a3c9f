import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { tsc } from '../support/cli.js';
import { generateInto, idlFixture } from '../support/generated.js';
import { mockProject, tsconfig } from '../support/mock-project.js';
import { root } from '../support/scratch.js';

test('input and params are inferred, mistakes are compile errors, and the example compiles', async () => {
  const project = mockProject({
    'tsconfig.json': tsconfig({ lib: ['esnext'] }),
    'web.ts': fs.readFileSync(path.join(root, 'test/fixtures/types/web.ts')),
  });
  project.link('zod', 'valibot', 'helmet', '@standard-schema/spec');
  fs.cpSync(path.join(root, 'examples/noticeboard'), project.path('example'), { recursive: true });
  await generateInto(project.path('gen'), idlFixture('wire'));
  expect(await tsc(project.dir)).toMatchObject({ stdout: '', code: 0 });
});

test.each(['requestId: number', 'other: string'])(
  'GsLocals may declare %s, beside code that the release generated',
  async (member) => {
    const isOwn = member.startsWith('requestId');
    const project = mockProject({
      'tsconfig.json': tsconfig({ lib: ['esnext'] }),
      'main.ts': `import { createRouter, type Context } from 'gs-toolchain/web';
        import type { Context as Released } from './runtime.js';
        declare global { interface GsLocals { ${member} } }
        export const newer = (context: Released): Context => context;
        export const older = (context: Context): Released => context;
        createRouter().get('/', (ctx): ${isOwn ? 'number' : 'string | undefined'} => ctx.locals.requestId);`,
      'runtime.ts': fs.readFileSync(
        path.join(root, 'test/compat/f7481c4/generated/wire/runtime.ts'),
      ),
    });
    expect(await tsc(project.dir)).toMatchObject({ stdout: '', code: 0 });
  },
);

test('every export has a doc comment with an example', () => {
  const entries = ['index.d.ts', 'fetch/index.d.ts'].map((name) =>
    path.join(root, 'dist/types/src/lib/runtime/web', name),
  );
  const program = ts.createProgram(entries, {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const exported = entries
    .flatMap((file) =>
      checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))),
    )
    .map((alias) => checker.getAliasedSymbol(alias));
  const bare = exported.filter(
    (symbol) => !symbol.getJsDocTags().some(({ name }) => name === 'example'),
  );
  expect([exported.length > 20, bare.map(({ name }) => name)]).toEqual([true, []]);
});
