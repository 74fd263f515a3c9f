import path from 'node:path';
import { expect, test } from 'vitest';
import { LSPErrorCodes } from 'vscode-languageserver-protocol';
import { compile } from '../../../src/lib/tools/idl/index.js';
import { Random } from '../../../src/lib/tools/idl/samples/random.js';
import { folderMaker, projectFiles, startEditor } from '../../support/editor.js';
import { root, scratch } from '../../support/scratch.js';

const SEED = process.env.TYPING_SEED ?? '1';
const ROUNDS = Number(process.env.TYPING_ROUNDS ?? 12);
const SLIPS = [
  ...'{}()[]<>"\'\\$.,;=|&?#\n\0',
  '/*',
  '//',
  '😀',
  '\ud83d',
  '\ufeff',
  'type ',
  '__proto__',
];
const REQUESTS = [
  'hover',
  'definition',
  'references',
  'codeAction',
  'documentSymbol',
  'formatting',
  'rename',
];

const workspace = scratch();
const project = folderMaker(workspace);
const editor = await startEditor(workspace.dir);

async function ask(method, name, offset) {
  const at = editor.atOffset(name, offset);
  const range = { start: at.position, end: at.position };
  const context = { includeDeclaration: true, diagnostics: [] };
  try {
    await editor.ask(method, { ...at, range, context, newName: 'renamed' });
  } catch (error) {
    // That is a refusal. An exception in the server has another code.
    if (method !== 'rename' || error.code !== LSPErrorCodes.RequestFailed) throw error;
  }
}

test.each(['awkward', 'contract', 'data', 'edges', 'exchange', 'explicit', 'wire'])(
  'typing and deleting in the fixture %s',
  async (fixture) => {
    const random = new Random(`${SEED} ${fixture}`);
    const below = (limit) => random.int(0, limit - 1);
    const files = projectFiles(path.join(root, 'test/fixtures/idl', fixture));
    const folder = project(files);
    const idlNames = Object.keys(files).filter((name) => name.endsWith('.idl'));
    for (const name of idlNames) editor.open(`${folder}/${name}`);

    for (let round = 0; round < ROUNDS; round++) {
      const file = random.pick(idlNames);
      const name = `${folder}/${file}`;

      async function edit(start, end, text) {
        editor.change(name, start, end, text);
        await ask('completion', name, start + text.length);
        await ask(random.pick(REQUESTS), name, below(2) ? start : below(files[file].length));
      }

      async function expectSameAsCompiler() {
        const texts = { ...files, [file]: editor.document(name).getText() };
        const { diagnostics } = compile(
          Object.entries(texts).map(([path, text]) => ({ path, text })),
        );
        const expected = diagnostics.filter(({ location }) => location.path === file);
        const shown = await editor.diagnostics(name);
        expect(shown.map(({ code, range }) => `${code} ${range.start.line + 1}`)).toEqual(
          expected.map(({ code, location }) => `${code} ${location.line}`),
        );
      }

      // Cuts a piece, and types it again with slips that are then deleted.
      const start = below(files[file].length);
      const piece = files[file].slice(start, start + 1 + below(30));
      await edit(start, start + piece.length, '');
      await expectSameAsCompiler();
      for (let index = 0; index < piece.length; index++) {
        const offset = start + index;
        if (below(6) === 0) {
          const slip = random.pick(SLIPS);
          await edit(offset, offset, slip);
          await expectSameAsCompiler();
          await edit(offset, offset + slip.length, '');
        }
        await edit(offset, offset, piece[index]);
      }
      expect(editor.document(name).getText()).toBe(files[file]);
      await expectSameAsCompiler();
    }
    for (const name of idlNames) editor.close(`${folder}/${name}`);
    expect(editor.log).toEqual([]);
  },
);
