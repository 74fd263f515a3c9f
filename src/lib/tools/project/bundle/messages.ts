import type { Message } from 'esbuild';
import path from 'node:path';
import type { Location } from '../../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../../base/file-system.js';

/** One of esbuild's messages, as the parts of a diagnostic. */
export function describe(
  { text, location }: Message,
  root: string,
): { reason: string; at: Location | undefined; hint: string | undefined } {
  const isPackage = /^Could not resolve "[^.]|"\.node" files/.test(text);
  const hint = 'install it, or leave it out of the bundle with build.external in gs.json';
  return {
    reason: text,
    hint: isPackage ? hint : undefined,
    at: location ? locate(location, root) : undefined,
  };
}

function locate(location: NonNullable<Message['location']>, root: string): Location {
  const { file, line, lineText, length } = location;
  // esbuild counts bytes.
  const column = Buffer.from(lineText).toString('utf8', 0, location.column).length + 1;
  return { path: displayPath(path.resolve(root, file)), line, column, length, lineText };
}
