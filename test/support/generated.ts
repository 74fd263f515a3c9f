import { build } from 'esbuild';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll } from 'vitest';
import { gs } from './cli.js';
import { root, scratch } from './scratch.js';

const corpusFolder = path.join(root, '../shared/corpus/idl');

/** The IDL projects of Go-Spring's authors, where they lie beside the checkout. */
export const corpus = (fs.existsSync(corpusFolder) ? fs.readdirSync(corpusFolder) : [])
  .map((name) => ({ name, folder: path.join(corpusFolder, name) }))
  .filter(({ folder }) => fs.statSync(folder).isDirectory());

export function idlFixture(name: string) {
  return path.join(root, 'test/fixtures/idl', name);
}

/** Every check that generated code promises to pass, and the other strict ones. */
export const STRICTEST = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  noEmit: true,
  skipLibCheck: true,
  target: 'es2022',
  module: 'nodenext',
};

/** The corpus stays as its authors wrote it, so a project there may be told to pin its wire. */
export function hasUnexpectedWarning(stderr: string, idl: string) {
  const isOnlyPinAdvice = stderr.match(/\bGS\d{4}\b/g)?.join() === 'GS1008';
  return stderr !== '' && !(isOnlyPinAdvice && idl.startsWith(corpusFolder));
}

/** Runs the built `gs http-gen` for both sides. */
export async function generateInto(output: string, idl: string) {
  const { code, stderr } = await gs(['http-gen', idl, '--server', '--client', '-o', output]);
  if (code !== 0 || hasUnexpectedWarning(stderr, idl)) throw new Error(stderr);
}

/** Generates from an IDL folder, and loads the result as `{ types, server, client }`. */
export async function generate(idl: string) {
  const folder = scratch({
    'index.ts': ['types', 'server', 'client']
      .map((name) => `export * as ${name} from './${name}.js';`)
      .join('\n'),
  });
  await generateInto(folder.dir, idl);
  // In a folder called dist, the test runner leaves it to Node.
  const outfile = folder.path('dist/index.mjs');
  await build({ entryPoints: [folder.path('index.ts')], outfile, bundle: true, format: 'esm' });
  return { folder, ...(await import(pathToFileURL(outfile).href)) };
}

const servers = [];

afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

/** Serves a listener on a free loopback port until the test file ends, and returns its URL. */
export async function listen(listener) {
  const server = createServer(listener);
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}
