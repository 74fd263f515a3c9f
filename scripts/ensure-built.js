// Installs and builds what is missing or stale, so that a fresh clone needs one command.
import fs from 'node:fs';
import path from 'node:path';
import { buildStamp, inRoot } from './paths.js';
import { runNode } from './run-node.js';

function modifiedAt(file) {
  return fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function newestIn(folder) {
  const files = fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name));
  return Math.max(modifiedAt(folder), ...files.map(modifiedAt));
}

function isInstalled() {
  const record = inRoot('node_modules', '.package-lock.json');
  if (!fs.existsSync(record)) return false;
  const installed = JSON.parse(fs.readFileSync(record, 'utf8')).packages;
  const locked = JSON.parse(fs.readFileSync(inRoot('package-lock.json'), 'utf8')).packages;
  return Object.entries(locked).every(
    ([name, { version, optional }]) =>
      name === '' || optional || installed[name]?.version === version,
  );
}

function isBuilt() {
  const sources = ['src', 'templates', 'scripts'].map((folder) => newestIn(inRoot(folder)));
  const manifests = ['package.json', 'package-lock.json'].map((name) => modifiedAt(inRoot(name)));
  return modifiedAt(buildStamp) >= Math.max(...sources, ...manifests);
}

if (!isInstalled()) runNode([process.env.npm_execpath, 'ci', '--include=dev']);
if (!isBuilt()) runNode(['scripts/build.js']);
