import { statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export function toPath(location: string | URL): string {
  return typeof location === 'string' ? location : fileURLToPath(location);
}

/** The absolute path of a folder. A wrong one stops the start, and does not wait for a request. */
export function existingFolder(location: string | URL, purpose: string): string {
  const folder = path.resolve(toPath(location));
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder;
  throw new Error(`There is no folder ${folder} for ${purpose}`);
}
