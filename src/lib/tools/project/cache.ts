// Keeps a generator's result in node_modules/.cache/gs, with every file that was read or looked for
// on the way. A run in which nothing has changed then need not load a compiler.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { diagnosticsOf } from '../../base/diagnostics/diagnostic.js';
import { isFolder } from '../../base/file-system.js';
import { areUnchanged, digestOf, recordLookups, type Lookup } from '../../base/lookups.js';
import { packageRoot } from '../../base/package-root.js';
import { writeFiles } from '../../base/write-files.js';

interface Job<Result> {
  readonly kind: string;
  /** Tells the jobs of one kind apart. */
  readonly output: string;
  /** All that the result depends on, apart from the tools and the lookups that `compute` notes. */
  readonly inputs: () => unknown;
  /** Its result must survive JSON. If it throws, nothing is kept. */
  readonly compute: () => Promise<Result>;
}

interface Entry {
  readonly key: string;
  readonly lookups: readonly Lookup[];
  readonly result: unknown;
}

/** The installed packages that read a generator's input. The others are bundled into `dist`. */
const READERS = ['ts-morph', 'yaml', 'jsonc-parser'];

/** By file. These also serve a project whose cache cannot be written. */
const entriesInMemory = new Map<string, Entry>();
let toolsDigest: string | undefined;

export async function cached<Result>(root: string, job: Job<Result>): Promise<Result> {
  const packages = path.join(root, 'node_modules');
  const file = path.join(packages, '.cache', 'gs', `${job.kind}-${digestOf(job.output)}`);
  const key = keyOf(job);
  const kept = entriesInMemory.get(file) ?? readEntry(file);
  if (kept?.key === key && areUnchanged(kept.lookups)) {
    entriesInMemory.set(file, kept);
    return kept.result as Result;
  }

  const { result, lookups } = await recordLookups(job.compute);
  // A file that was edited meanwhile may have been read in either state.
  if (areUnchanged(lookups) && keyOf(job) === key) {
    const entry = { key, lookups, result };
    entriesInMemory.set(file, entry);
    if (isFolder(packages)) writeEntry(file, entry);
  }
  return result;
}

function keyOf({ inputs }: Job<unknown>): string {
  toolsDigest ??= digestOf(JSON.stringify(tools()));
  return digestOf(JSON.stringify([toolsDigest, process.cwd(), inputs()]));
}

/** Two builds may have one version, but the names of their chunks hold a hash of their code. */
function tools(): string[] {
  const { resolve } = createRequire(import.meta.url);
  const files = [
    path.join(packageRoot, 'package.json'),
    path.join(packageRoot, 'dist', 'wire-parts.json'),
    ...READERS.map((name) => resolve(`${name}/package.json`)),
  ];
  return [
    process.version,
    ...files.map((file) => digestOf(fs.readFileSync(file))),
    ...fs.readdirSync(path.join(packageRoot, 'dist')).sort(),
  ];
}

/** The first line is a checksum, so a damaged file counts as none. */
function readEntry(file: string): Entry | undefined {
  try {
    const [checksum, json = ''] = fs.readFileSync(file, 'utf8').split('\n');
    return checksum === digestOf(json) ? (JSON.parse(json) as Entry) : undefined;
  } catch {
    return undefined;
  }
}

function writeEntry(file: string, entry: Entry): void {
  const json = JSON.stringify(entry);
  try {
    writeFiles([{ path: file, content: `${digestOf(json)}\n${json}` }]);
  } catch (error) {
    // A cache that cannot be written only costs time. Any other error is thrown again.
    diagnosticsOf(error);
  }
}
