// Node's hooks for `import`. They may run in a thread of their own, which has its own copy of this file.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

let settings;

export function initialize(given) {
  settings = given;
}

/** It writes at once, so that a file which then crashes the app is in the log too. */
export function logImport(file) {
  if (!settings.importLog || file.split(path.sep).includes('node_modules')) return;
  try {
    fs.appendFileSync(settings.importLog, `${JSON.stringify([file, fs.statSync(file).mtimeMs])}\n`);
  } catch {
    // Either Node is about to report that the file is missing, or gs has ended.
  }
}

export function load(url, context, nextLoad) {
  if (!url.startsWith('file:')) return nextLoad(url, context);
  const file = fileURLToPath(url);
  logImport(file);
  const compiled = settings.precompiled[file];
  // CommonJS is left to `require`, which has a hook of its own.
  if (compiled?.format !== 'module') return nextLoad(url, context);
  return { format: 'module', source: compiled.code, shortCircuit: true };
}
