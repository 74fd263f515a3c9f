import fs from 'node:fs';
import path from 'node:path';
import { inRoot } from './paths.js';

export const manifest = JSON.parse(fs.readFileSync(inRoot('package.json'), 'utf8'));

/** Each export's `types` path mirrors its source file, so package.json is the only list. */
export const libraryEntryPoints = Object.entries(manifest.exports)
  .filter(([, target]) => target.types)
  .map(([subpath, target]) => ({
    subpath,
    types: target.types,
    source: target.types.replace('./dist/types/', '').replace(/\.d\.ts$/, '.ts'),
    name: path.parse(target.default).name,
  }));
