// `gs lsp`: the connection to an editor.
import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { META_FILE } from '../../idl/file-names.js';
import { PROJECT_FILE } from '../../project/project-root.js';
import { DiagnosticsTracker } from './diagnostics.js';
import { Requests } from './requests.js';
import { pathAt, Workspace } from './workspace.js';

/** Long enough for edits that queued up during a check to be checked as one. */
const QUIET_MILLISECONDS = 5;
const WATCHED_FILES = ['**/*.idl', `**/${META_FILE}`, `**/${PROJECT_FILE}`];

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  // No '(' or '[': Enter often follows them, and would accept the first item.
  completionProvider: { triggerCharacters: ['.', '"', '=', '<', '$', '{'] },
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },

  definitionProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  documentFormattingProvider: true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Serves one editor. The process ends when the editor says so, or closes `input`. */
export function serveLanguage(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = lsp.createConnection(input, output);
  const workspace = new Workspace();
  const checkSoon = publishDiagnostics(connection, workspace);
  followDocuments(connection, workspace, checkSoon);

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    const roots = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    for (const folder of foldersAt(roots)) workspace.folders.add(folder);
    answerRequests(connection, new Requests(workspace, capabilities));
    connection.onInitialized(() => followWorkspace(connection, workspace, capabilities));
    const prepares = capabilities.textDocument?.rename?.prepareSupport;
    const renameProvider = prepares ? { prepareProvider: true } : true;
    return { capabilities: { ...CAPABILITIES, renameProvider }, serverInfo: { name: 'gs' } };
  });
  connection.onDidChangeWatchedFiles(checkSoon);
  connection.listen();
}

/** Returns the function to call when a file may have changed. */
function publishDiagnostics(connection: lsp.Connection, workspace: Workspace): () => void {
  const tracker = new DiagnosticsTracker();
  let timer: NodeJS.Timeout | undefined;

  async function publish(): Promise<void> {
    const changes = tracker.changes(workspace.openProjects());
    await Promise.all(changes.map((params) => connection.sendDiagnostics(params)));
  }

  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => logFailure(connection, publish()), QUIET_MILLISECONDS);
  };
}

function followDocuments(
  connection: lsp.Connection,
  workspace: Workspace,
  check: () => void,
): void {
  const documents = new lsp.TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => {
    workspace.update(document);
    check();
  });
  documents.onDidClose(({ document }) => {
    workspace.close(document.uri);
    check();
  });
  documents.onDidSave(check);
  documents.listen(connection);
}

function followWorkspace(
  connection: lsp.Connection,
  { folders }: Workspace,
  { workspace: supported }: lsp.ClientCapabilities,
): void {
  if (supported?.didChangeWatchedFiles?.dynamicRegistration) {
    const watchers = WATCHED_FILES.map((globPattern) => ({ globPattern }));
    const { type } = lsp.DidChangeWatchedFilesNotification;
    logFailure(connection, connection.client.register(type, { watchers }));
  }
  if (!supported?.workspaceFolders) return;
  connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
    for (const folder of foldersAt(removed.map(({ uri }) => uri))) folders.delete(folder);
    for (const folder of foldersAt(added.map(({ uri }) => uri))) folders.add(folder);
  });
}

function answerRequests(connection: lsp.Connection, requests: Requests): void {
  connection.onDefinition((params) => requests.definition(params));
  connection.onReferences((params) => requests.references(params));
  connection.onHover((params) => requests.hover(params));
  connection.onPrepareRename((params) => requests.prepareRename(params));
  connection.onRenameRequest((params) => requests.rename(params));
  connection.onCompletion((params) => requests.completion(params));
  connection.onCodeAction((params) => requests.codeActions(params));
  connection.onDocumentFormatting((params) => requests.formatting(params));
  connection.onDocumentSymbol((params) => requests.documentSymbols(params));
  connection.onWorkspaceSymbol((params) => requests.workspaceSymbols(params));
}

function foldersAt(uris: readonly string[]): string[] {
  return uris.flatMap((uri) => pathAt(uri) ?? []);
}

/** Work that no request waits for must not end the server if it fails. */
function logFailure(connection: lsp.Connection, work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    connection.console.error((error instanceof Error && error.stack) || String(error));
  });
}
