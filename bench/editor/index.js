import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import { compare, ratio, REPORT_USAGE, runNode, timeNode, usageIn } from '../support/measure.js';
import { corpusFolder, filesBySize, gsBin, writeWork } from '../support/workspace.js';

const REPORTING_GS = [...REPORT_USAGE, gsBin];
const MISTAKE = 'type Typed { Missing field }\n';
/** A sample is the mean of this many edits, which make the mistake and take it back in turn. */
const EDITS = 6;

/** Opens `file` in a new `gs lsp`. */
async function startServer(cwd, file) {
  const stdio = ['pipe', 'pipe', 'inherit', 'ipc'];
  const child = spawn(process.execPath, [...REPORTING_GS, 'lsp'], { cwd, stdio });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const uri = pathToFileURL(file).href;
  let version = 0;
  let onDiagnostics;
  connection.onNotification('textDocument/publishDiagnostics', (params) => {
    if (params.uri === uri && params.version === version) onDiagnostics(params.diagnostics);
  });
  connection.listen();

  async function errorsAfter(method, { text, contentChanges }) {
    const published = new Promise((resolve) => (onDiagnostics = resolve));
    const textDocument = { uri, version: ++version, languageId: 'gs-idl', text };
    await connection.sendNotification(`textDocument/${method}`, { textDocument, contentChanges });
    return (await published).filter(({ severity }) => severity === 1).length;
  }

  async function cpuTime() {
    child.send('cpu');
    return (await once(child, 'message'))[0].cpuMilliseconds;
  }

  async function edit() {
    const isTyping = version % 2 === 1;
    const range = {
      start: { line: 0, character: 0 },
      end: { line: isTyping ? 0 : 1, character: 0 },
    };
    const contentChanges = [{ range, text: isTyping ? MISTAKE : '' }];
    assert.equal(await errorsAfter('didChange', { contentChanges }), isTyping ? 1 : 0);
  }

  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: null,
    capabilities: {},
  });
  assert.equal(await errorsAfter('didOpen', { text: fs.readFileSync(file, 'utf8') }), 0);
  return { edit, cpuTime, stop: () => child.kill() };
}

export default async function benchmark() {
  const document = process.env.BENCH_OPENAPI ?? filesBySize(corpusFolder, /\.(json|ya?ml)$/)[0];
  if (!document) {
    return console.log('\nEditing is skipped: set BENCH_OPENAPI to an OpenAPI document.');
  }
  const cwd = writeWork('editor', { 'gs.json': '{}' });
  runNode([gsBin, 'idl', 'import', path.resolve(document), '-o', 'idl'], { cwd });
  const [file] = filesBySize(path.join(cwd, 'idl'), /\.idl$/);
  const server = await startServer(cwd, file);
  const cpu = { edit: [], 'gs http-gen': [] };

  async function editing() {
    const cpuBefore = await server.cpuTime();
    const start = performance.now();
    for (let count = 0; count < EDITS; count++) await server.edit();
    const elapsed = performance.now() - start;
    cpu.edit.push(((await server.cpuTime()) - cpuBefore) / EDITS);
    return elapsed / EDITS;
  }

  function generating() {
    fs.rmSync(path.join(cwd, 'out'), { recursive: true, force: true });
    const args = [...REPORTING_GS, 'http-gen', 'idl', '--server', '--client', '-o', 'out'];
    return timeNode(args, { cwd }, (output) => {
      assert.ok(fs.existsSync(path.join(cwd, 'out', 'client.ts')));
      cpu['gs http-gen'].push(usageIn(output).cpuMilliseconds);
    });
  }

  try {
    const size = Math.round(fs.statSync(file).size / 1024);
    const title = `From an edit of ${path.basename(file)} (${size} KiB) to its diagnostics`;
    const elapsed = await compare(title, 'ms', { edit: editing, 'gs http-gen': generating });
    ratio('of a cold gs http-gen', elapsed.edit / elapsed['gs http-gen'], { atMost: 0.2 });
    const replay = Object.entries(cpu).map(([name, samples]) => [name, () => samples.shift()]);
    const used = await compare('The same runs', 'ms of CPU', Object.fromEntries(replay));
    ratio('of a cold gs http-gen', used.edit / used['gs http-gen'], { atMost: 0.2 });
  } finally {
    server.stop();
  }
}
