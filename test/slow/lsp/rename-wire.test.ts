import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compareApis } from '../../../src/lib/tools/contract/diff/rpcs.js';
import { compile } from '../../../src/lib/tools/idl/index.js';
import { formatPath } from '../../../src/lib/tools/idl/paths.js';
import { folderMaker, projectFiles, startEditor } from '../../support/editor.js';
import { root, scratch } from '../../support/scratch.js';

const workspace = scratch();
const project = folderMaker(workspace);
const editor = await startEditor(workspace.dir);

const compiled = (files) => compile(Object.entries(files).map(([path, text]) => ({ path, text })));
const withChildren = (symbols) => symbols.flatMap((each) => [each, ...withChildren(each.children)]);

/** Every name that travels. It has the types that no rpc uses too, which diff leaves out. */
function wireNames({ types, stringEnums, errors, schemes, rpcs }) {
  const place = (each) => (each.in === 'path' ? 'path' : `${each.in} ${each.name}`);
  return {
    keys: types.map((type) =>
      type.kind === 'union'
        ? type.members.map(({ tags }) => tags)
        : type.fields.map((field) => [field.jsonName, field.formName, field.responseHeader]),
    ),
    texts: stringEnums.map(({ members }) => members.map(({ text }) => text)),
    problems: errors.map(({ problemType, title }) => problemType && [problemType, title]),
    challenges: schemes.map(({ challenge }) => challenge),
    rpcs: rpcs.map((rpc) => [
      rpc.operationId,
      formatPath(rpc.segments, true),
      rpc.request?.parameters.map(place),
    ]),
  };
}

/** Renames each name of a project in turn, and returns those that were refused. */
async function renameEach(source) {
  const files = projectFiles(source);
  const folder = project(files);
  const { api: before } = compiled(files);
  const refused = [];
  for (const file of Object.keys(files).filter((name) => name.endsWith('.idl'))) {
    const textDocument = { uri: editor.uri(`${folder}/${file}`) };
    for (const symbol of withChildren(await editor.ask('documentSymbol', { textDocument }))) {
      const params = { textDocument, position: symbol.selectionRange.start, newName: 'Renamed' };
      const edit = await editor.ask('rename', params).catch((error) => {
        expect(error.message).toMatch(/enum_as_string|realm/);
        refused.push(symbol.name);
      });
      if (!edit) continue;
      const edited = Object.entries(editor.preview(edit)).map(([name, text]) => [
        path.basename(name),
        text,
      ]);
      const texts = { ...files, ...Object.fromEntries(edited) };
      expect(texts[file], symbol.name).toContain('Renamed');
      const { api: after } = compiled(texts);
      const changes = compareApis(before, after).filter(
        ({ kind, level }) => kind !== 'renamed' || level !== 'safe',
      );
      expect(changes, symbol.name).toEqual([]);
      expect(wireNames(after), symbol.name).toEqual(wireNames(before));
    }
  }
  return refused;
}

test.each([
  ['exchange', ['Login']],
  ['data', []],
  ['wire', ['NONE', 'RED', 'BLUE']],
])('no rename in the fixture %s changes the wire', async (fixture, refused) => {
  expect(await renameEach(path.join(root, 'test/fixtures/idl', fixture))).toEqual(refused);
});

const corpus = path.join(root, '../shared/corpus/idl/manager-current');

test.skipIf(!fs.existsSync(corpus))("nor does one in Go-Spring's example", async () => {
  expect(await renameEach(corpus)).toEqual(expect.arrayContaining(['JUNIOR']));
});
