import { Linter } from 'eslint';
import path from 'node:path';
import { expect, test } from 'vitest';
import { importDirection } from '../scripts/import-direction.js';
import { root } from './support/scratch.js';

const config = {
  plugins: { gs: { rules: { direction: importDirection } } },
  rules: { 'gs/direction': 'error' },
};

test.each([
  ['src/commands/a.js', "import '../lib/tools/idl/b.js'", true],
  ['src/lib/tools/idl/a.js', "import '../../runtime/web/b.js'", true],
  ['src/lib/tools/idl/a.js', "import '@oclif/core'", false],
  ['src/lib/tools/idl/a.js', "export * from '../../../commands/b.js'", false],
  ['src/lib/runtime/web/a.js', "await import('../../tools/idl/b.js')", false],
  ['src/lib/runtime/web/a.js', "import 'chevrotain'", false],
  ['src/lib/base/a.js', "import '../runtime/web/b.js'", false],
  ['src/lib/wire/a.js', "import 'node:fs'", false],
])('%s with %s is allowed: %s', (file, code, isAllowed) => {
  const messages = new Linter({ cwd: root }).verify(code, config, path.join(root, file));
  expect(messages.map((message) => message.ruleId)).toEqual(isAllowed ? [] : ['gs/direction']);
});
