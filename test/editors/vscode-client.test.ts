// The extension's own code, with stand-ins for VS Code, which these tests cannot start.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { expect, test } from 'vitest';
import { root, scratch } from '../support/scratch.js';

const extension = path.join(root, 'editors/vscode');
const GS = 'node_modules/gs-toolchain/bin/gs.js';

async function activate({ folder, file, isTrusted = true, setting = '' }) {
  const seen = { servers: [], warnings: [], listeners: {} };
  const on = (event) => (listener) => (seen.listeners[event] = listener);
  const folders = [{ uri: { fsPath: folder } }];
  const workspace = {
    isTrusted,
    workspaceFolders: folders,
    textDocuments: [{ languageId: 'gs-idl', uri: { fsPath: file } }],
    getWorkspaceFolder: ({ fsPath }) => (fsPath.startsWith(folder) ? folders[0] : undefined),
    getConfiguration: () => ({ get: () => setting }),
    onDidGrantWorkspaceTrust: on('trust'),
    onDidOpenTextDocument: on('open'),
    onDidChangeConfiguration: on('setting'),
  };
  const modules = {
    vscode: {
      workspace,
      window: { showWarningMessage: (text) => seen.warnings.push(text) },
      commands: { registerCommand: (name, run) => on(name)(run) },
    },
    'vscode-languageclient/node': {
      TransportKind: { stdio: 0 },
      LanguageClient: class {
        constructor(_id, _name, server) {
          this.start = () => seen.servers.push([server.module, ...server.args]);
        }
      },
    },
  };
  const exports = {};
  const code = fs.readFileSync(path.join(extension, 'extension.cjs'), 'utf8');
  const load = (name) => modules[name] ?? createRequire(import.meta.url)(name);
  vm.compileFunction(code, ['require', 'exports'])(load, exports);
  await exports.activate({ subscriptions: [] });
  return { ...seen, workspace };
}

test('starts the nearest gs once, and only when the workspace is trusted', async () => {
  const { dir, path: at } = scratch({ [GS]: '', [`api/${GS}`]: '' });
  const editor = await activate({ folder: dir, file: at('api/idl/a.idl'), isTrusted: false });
  await editor.listeners.open();
  await editor.listeners['gs.restartServer']();
  expect(editor.servers).toEqual([]);
  editor.workspace.isTrusted = true;
  await editor.listeners.trust();
  await editor.listeners.open();
  expect(editor.servers).toEqual([[at(`api/${GS}`), 'lsp']]);
});

test('takes no gs from beside a file outside the workspace, and warns once', async () => {
  const { path: at } = scratch({ [`downloads/${GS}`]: '' });
  const editor = await activate({ folder: at('work'), file: at('downloads/a.idl') });
  await editor.listeners.open();
  expect(editor.servers).toEqual([]);
  expect(editor.warnings).toEqual([expect.stringContaining('Install gs-toolchain')]);
});

test('gs.path wins', async () => {
  const { dir, path: at } = scratch({ [GS]: '', 'tools/gs.js': '' });
  const { servers } = await activate({ folder: dir, file: at('a.idl'), setting: 'tools/gs.js' });
  expect(servers).toEqual([[at('tools/gs.js'), 'lsp']]);
});
