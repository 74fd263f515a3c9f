import { Linter } from 'eslint';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import { importDirection } from '../../scripts/import-direction.js';
import { scratch } from '../support/scratch.js';

/** The messages for a project with these files under src/lib. */
function lint(files: Record<string, string>) {
  const sources = Object.entries(files).map(([name, code]) => [`src/lib/${name}`, code]);
  const project = scratch(Object.fromEntries(sources));
  const config = {
    files: ['**/*.ts'],
    languageOptions: { parser: tseslint.parser, globals: globals.node },
    plugins: { gs: { rules: { direction: importDirection } } },
    rules: { 'gs/direction': ['error', { root: project.dir }] },
  };
  const linter = new Linter({ cwd: project.dir });
  return sources
    .flatMap(([name, code]) => linter.verify(code, config, project.path(name)))
    .map(({ message }) => message.replaceAll('src/lib/', ''));
}

test.each([
  ['../commands/a.ts', "import '../lib/tools/idl/b.js'; import '@oclif/core'"],
  ['tools/idl/a.ts', "import '../../runtime/web/index.js'"],
  ['tools/mockgen/a.ts', "import '../autowire/b.js'"],
  ['tools/codegen/go/a.ts', "import '../target.js'; import '../../idl/model.js'"],
  ['runtime/conf/index.ts', "export * from './load/b.js'"],
  ['runtime/web/node/a.ts', "import 'node:http'; import '../core/b.js'; Buffer.from('')"],
  ['runtime/web/core/a.ts', "import 'cookie'; const process = new URL(''); process.href"],
])('%s may have %s', (file, code) => {
  expect(lint({ [file]: code })).toEqual([]);
});

test.each([
  ['tools/idl/a.ts', "export * from '../../../commands/b.js'", 'src/commands, which is above'],
  ['tools/autowire/a.ts', "import type { B } from '../project/b.js'", 'project, which is above'],
  ['tools/idl/a.ts', "type B = import('../emit/b.js').B", 'tools/emit, which is above'],
  ['runtime/app/a.ts', "await import('../../tools/idl/b.js')", 'tools, which is above'],
  ['runtime/conf/model/a.ts', "import '../binding/b.js'", 'conf/binding, which is above'],
  ['runtime/conf/load/a.ts', "import '../index.js'", 'conf/index.ts, which is above'],
  ['runtime/web/core/a.ts', "import '../fetch/b.js'", 'web/fetch, which is above'],
  ['base/a.ts', "import '../../../templates/b.js'", 'may not import templates/b.ts'],
  ['runtime/extra/a.ts', '', 'Give runtime/extra a place'],
  ['tools/idl/a.ts', "import '@oclif/core'", "may import '@oclif/core'"],
  ['tools/idl/check/a.ts', "import 'chevrotain'", 'Only tools/idl/syntax may'],
  ['wire/a.ts', "import '../base/b.js'", 'may import only itself'],
  ['wire/a.ts', "import 'cookie'", 'may import only itself'],
  ['wire/a.ts', 'process.env', "'process' is Node's"],
  ['runtime/web/core/a.ts', "import type { Server } from 'http'", "'http' is Node's"],
  ['runtime/web/core/a.ts', "import 'ws'", "'ws' is not in PORTABLE_PACKAGES"],
  ['runtime/web/fetch/a.ts', 'let bytes: Buffer', "'Buffer' is Node's"],
  ['runtime/web/fetch/a.ts', 'let timer: NodeJS.Timeout', "'NodeJS' is Node's"],
  ['runtime/web/fetch/a.ts', 'globalThis.setImmediate', "'globalThis.setImmediate' is Node's"],
  ['runtime/web/fetch/a.ts', 'import.meta.dirname', "'import.meta.dirname' is Node's"],
  ['tools/codegen/go/a.ts', "import '../../idl/check/b.js'", 'may not import the checker'],
  ['tools/codegen/go/a.ts', "import '../openapi/b.js'", 'or another target'],
])('%s may not have %s', (file, code, message) => {
  expect(lint({ [file]: code })).toEqual([expect.stringContaining(message)]);
});

test('a cycle is reported at each of its imports, even if it is made of types', () => {
  const files = {
    'base/a.ts': "import type { B } from './b.js'",
    'base/b.ts': "export type B = import('./a.js').A",
    'base/c.ts': "import './a.js'",
  };
  expect(lint(files)).toEqual([
    'This import closes a cycle: base/a.ts -> base/b.ts -> base/a.ts.',
    'This import closes a cycle: base/b.ts -> base/a.ts -> base/b.ts.',
  ]);
});

test('two folders may not import each other, even without a cycle of files', () => {
  const files = {
    'runtime/conf/values/a.ts': "import '../model/b.js'",
    'runtime/conf/model/c.ts': "import '../values/d.js'",
  };
  expect(lint(files)).toEqual([
    expect.stringMatching(/import each other: see runtime\/conf\/model\/c\.ts/),
    expect.stringMatching(/import each other: see runtime\/conf\/values\/a\.ts/),
  ]);
});

test('what portable code imports must be portable too', () => {
  const files = {
    'runtime/web/core/a.ts': "import '../../../base/b.js'",
    'base/b.ts': "import 'node:fs'",
    'base/c.ts': "import 'node:fs'",
  };
  expect(lint(files)).toEqual([
    "'node:fs' is Node's, but runtime/web/core/a.ts -> base/b.ts must run on any host.",
  ]);
});

test('a target may not reach the checker through another file', () => {
  const files = {
    'tools/codegen/go/a.ts': "import '../../idl/index.js'",
    'tools/idl/index.ts': "export * from './compile.js'",
  };
  expect(lint(files)).toEqual([
    expect.stringContaining('tools/idl/index.ts -> tools/idl/compile.ts'),
  ]);
});
