import { execa } from 'execa';
import fs from 'node:fs';
import path from 'node:path';
import { gs } from './cli.js';
import { hasUnexpectedWarning } from './generated.js';
import { scratch } from './scratch.js';
import { findTool } from './tools.js';

const go = findTool('go');

export const lacksGo = !go;

/** A build from a cold cache compiles the standard library, once more with the race detector. */
export const GO_TIMEOUT = 600_000;

/** Without the network, a package outside the standard library fails the build. */
const OFFLINE = { GOPROXY: 'off', GOTOOLCHAIN: 'local', GOWORK: 'off' };

export function runGo(cwd: string, args: string[], env = {}) {
  return execa(go, args, { cwd, env: { ...OFFLINE, ...env }, all: true, reject: false });
}

/** What the compiler, `go vet` and gofmt have to say about a module. */
export async function complaintsAbout(cwd: string) {
  const { stdout: goroot } = await runGo(cwd, ['env', 'GOROOT']);
  const gofmt = path.join(goroot, 'bin', 'gofmt');
  const results = [
    await runGo(cwd, ['build', './...']),
    await runGo(cwd, ['vet', './...']),
    await execa(gofmt, ['-d', '.'], { cwd, all: true, reject: false }),
  ];
  return results.map(({ all, failed }) => all || (failed ? 'failed' : '')).join('');
}

/** A module for the oldest Go that generated code supports. It may start as a copy of a folder. */
export function goModule(source?: string) {
  const folder = scratch({ 'go.mod': 'module fixture\n\ngo 1.22\n' });
  if (source) fs.cpSync(source, folder.dir, { recursive: true });

  /** Runs the built `gs http-gen` into the package `name`. */
  async function generate(name: string, inputs: string[], sides = ['--server', '--client']) {
    const flags = [...sides, '--go_package', name, '--output', folder.path(name)];
    const { code, stderr } = await gs(['http-gen', ...inputs, ...flags]);
    if (code !== 0 || hasUnexpectedWarning(stderr, inputs[0])) throw new Error(stderr);
  }
  return { ...folder, generate };
}
