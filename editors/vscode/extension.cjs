// Starts the project's own `gs lsp`, so that the editor and the build use one compiler.
const fs = require('node:fs');
const path = require('node:path');
const { commands, window, workspace } = require('vscode');
const { LanguageClient, TransportKind } = require('vscode-languageclient/node');

const LANGUAGE = 'gs-idl';
const INSTALLED_GS = path.join('node_modules', 'gs-toolchain', 'bin', 'gs.js');

let client;
let hasWarned = false;

function nearestGs(folder) {
  const candidate = path.join(folder, INSTALLED_GS);
  if (fs.existsSync(candidate)) return candidate;
  return path.dirname(folder) === folder ? undefined : nearestGs(path.dirname(folder));
}

/** Trust covers the workspace's folders, so a file from elsewhere does not choose what runs. */
function findGs({ uri }) {
  const ownFolder = workspace.getWorkspaceFolder(uri);
  const root = (ownFolder ?? workspace.workspaceFolders?.[0])?.uri.fsPath;
  const setting = workspace.getConfiguration('gs', uri).get('path');
  if (setting) return { root, gs: path.resolve(root ?? '', setting) };
  return { root, gs: root && nearestGs(ownFolder ? path.dirname(uri.fsPath) : root) };
}

async function start() {
  if (client || !workspace.isTrusted) return;
  const documents = workspace.textDocuments.filter(({ languageId }) => languageId === LANGUAGE);
  const found = documents.map(findGs).find(({ gs }) => gs && fs.existsSync(gs));
  if (!found) {
    if (documents.length > 0) warnOnce();
    return;
  }

  const server = {
    module: found.gs,
    args: ['lsp'],
    transport: TransportKind.stdio,
    options: { cwd: found.root },
  };
  const documentSelector = ['file', 'untitled'].map((scheme) => ({ scheme, language: LANGUAGE }));
  client = new LanguageClient('gs', 'gs', server, { documentSelector });
  await client.start();
}

function warnOnce() {
  if (hasWarned) return;
  hasWarned = true;
  window.showWarningMessage(
    'gs was not found, so IDL files only get syntax highlighting. Install gs-toolchain in the project or set gs.path, then run "gs: Restart the Language Server".',
  );
}

async function stop() {
  const stopping = client;
  client = undefined;
  if (stopping?.needsStop()) await stopping.stop();
}

async function restart() {
  await stop();
  hasWarned = false;
  await start();
}

exports.activate = (context) => {
  context.subscriptions.push(
    commands.registerCommand('gs.restartServer', restart),
    workspace.onDidGrantWorkspaceTrust(start),
    workspace.onDidOpenTextDocument(start),
    workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration('gs.path') && restart(),
    ),
  );
  return start();
};

exports.deactivate = stop;
