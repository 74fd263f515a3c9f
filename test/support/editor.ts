import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, expect } from 'vitest';
import * as lsp from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { root } from './scratch.js';

const CAPABILITIES = {
  textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } },
  workspace: { workspaceFolders: true, didChangeWatchedFiles: { dynamicRegistration: true } },
};

const children = [];

afterAll(() => Promise.all(children.map((child) => child.kill() && once(child, 'exit'))));

const uriOf = (file: string) => pathToFileURL(file).href;

/** The IDL files and the meta.json of a folder, by name. */
export function projectFiles(folder: string): Record<string, string> {
  const names = fs.readdirSync(folder).filter((name) => /\.idl$|^meta\.json$/.test(name));
  return Object.fromEntries(
    names.sort().map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]),
  );
}

/** Starts the built `gs lsp` in `dir`, and acts as its editor. Files are named relative to `dir`. */
export async function startEditor(
  dir: string,
  { args = ['--stdio'], capabilities = CAPABILITIES } = {},
) {
  const child = spawn(process.execPath, [path.join(root, 'bin/gs.js'), 'lsp', ...args], {
    cwd: dir,
  });
  children.push(child);
  const connection = lsp.createProtocolConnection(child.stdout, child.stdin);
  const documents = new Map<string, TextDocument>();
  const published = new Map<string, lsp.PublishDiagnosticsParams>();
  const waiting = new Set<() => void>();
  let version = 0;

  const uri = (name: string) => (name.includes(':') ? name : uriOf(path.join(dir, name)));
  const nameOf = (uri: string) => path.relative(dir, fileURLToPath(uri)).replaceAll(path.sep, '/');

  /** The buffer, or else the file as an editor would load it. */
  function document(name: string) {
    const onDisk = () => fs.readFileSync(path.join(dir, name), 'utf8').replace(/^\ufeff/, '');
    return documents.get(name) ?? TextDocument.create(uri(name), 'gs-idl', 0, onDisk());
  }

  const editor = {
    connection,
    uri,
    nameOf,
    document,
    /** What the server logged, or wrote to stderr. */
    log: [] as string[],
    registrations: [] as lsp.Registration[],
    exited: new Promise((resolve) => child.on('close', resolve)),
    closeInput: () => child.stdin.end(),

    open(name: string, text = document(name).getText()) {
      documents.set(name, TextDocument.create(uri(name), 'gs-idl', ++version, text));
      const textDocument = { uri: uri(name), languageId: 'gs-idl', version, text };
      void connection.sendNotification('textDocument/didOpen', { textDocument });
    },

    change(name: string, start: number, end: number, text: string) {
      const buffer = document(name);
      const range = { start: buffer.positionAt(start), end: buffer.positionAt(end) };
      const contentChanges = [{ range, text }];
      TextDocument.update(buffer, contentChanges, ++version);
      const textDocument = { uri: uri(name), version };
      void connection.sendNotification('textDocument/didChange', { textDocument, contentChanges });
    },

    replace(name: string, old: string, text: string) {
      const start = document(name).getText().indexOf(old);
      expect(start, `${old} in ${name}`).not.toBe(-1);
      editor.change(name, start, start + old.length, text);
    },

    close(name: string) {
      documents.delete(name);
      void connection.sendNotification('textDocument/didClose', {
        textDocument: { uri: uri(name) },
      });
    },

    /** The place of the `‸` in `marked`, which is a piece of the file. */
    at(name: string, marked: string) {
      const start = document(name).getText().indexOf(marked.replace('‸', ''));
      expect(start, `${marked} in ${name}`).not.toBe(-1);
      return editor.atOffset(name, start + marked.indexOf('‸'));
    },

    atOffset(name: string, offset: number) {
      return { textDocument: { uri: uri(name) }, position: document(name).positionAt(offset) };
    },

    ask(method: string, params: object) {
      return connection.sendRequest(`textDocument/${method}`, params);
    },

    /** The last that were published for a file. */
    shown: (name: string) => published.get(uri(name))?.diagnostics,

    /** Waits for those of the buffer as it is now. */
    diagnostics(name: string) {
      return new Promise<lsp.Diagnostic[]>((resolve, reject) => {
        function look() {
          const params = published.get(uri(name));
          if (editor.log.length > 0) reject(new Error(editor.log.join('\n')));
          else if (params?.version === document(name).version) resolve(params.diagnostics);
          else return;
          waiting.delete(look);
        }
        waiting.add(look);
        look();
      });
    },

    /** `file:line «text»` */
    show({ uri, range }: lsp.Location) {
      return `${nameOf(uri)}:${range.start.line + 1} «${document(nameOf(uri)).getText(range)}»`;
    },

    /** The new text of each file that an edit changes. */
    preview({ changes }: lsp.WorkspaceEdit): Record<string, string> {
      return Object.fromEntries(
        Object.entries(changes).map(([uri, edits]) => [
          nameOf(uri),
          TextDocument.applyEdits(document(nameOf(uri)), edits),
        ]),
      );
    },
  };

  function record(message: string) {
    editor.log.push(message);
    for (const look of waiting) look();
  }

  child.stderr.setEncoding('utf8').on('data', record);
  connection.onNotification(lsp.LogMessageNotification.type, ({ message }) => record(message));
  connection.onNotification(lsp.PublishDiagnosticsNotification.type, (params) => {
    published.set(params.uri, params);
    for (const look of waiting) look();
  });
  connection.onRequest(lsp.RegistrationRequest.type, ({ registrations }) => {
    editor.registrations.push(...registrations);
  });
  connection.listen();
  const params = { processId: process.pid, rootUri: uriOf(dir), capabilities };
  await connection.sendRequest(lsp.InitializeRequest.type, params);
  await connection.sendNotification(lsp.InitializedNotification.type, {});
  return editor;
}

/** One server for a whole test file. Each call writes a folder of its own, and returns its name. */
export function folderMaker(workspace: { write(name: string, text: string | Uint8Array): void }) {
  let count = 0;
  return (files: Record<string, string | Uint8Array>) => {
    const folder = `p${++count}`;
    for (const [name, text] of Object.entries(files)) workspace.write(`${folder}/${name}`, text);
    return folder;
  };
}
