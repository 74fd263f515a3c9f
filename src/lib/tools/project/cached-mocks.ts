// Generating mocks loads the TypeScript compiler, which takes most of `gs gen` and `gs check`. So the
// result is kept, with every file that was read or looked for on the way.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { diagnosticsOf, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { isFolder } from '../../base/file-system.js';
import { packageRoot } from '../../base/package-root.js';
import { writeFiles } from '../../base/write-files.js';
import type { MockOptions } from '../mockgen/generate.js';
import { findSources } from '../mockgen/sources.js';
import { importExtension } from '../ts-program/import-extension.js';
import { areUnchanged, digestOf, recordLookups, type Lookup } from '../ts-program/lookups.js';
import { tsconfigFor } from '../ts-program/tsconfig.js';

type Options = MockOptions & { readonly output: string };

interface Mocks {
  readonly text: string;
  readonly warnings: readonly Diagnostic[];
}

interface Entry {
  readonly key: string;
  readonly lookups: readonly Lookup[];
  readonly mocks: Mocks;
}

export async function cachedMocks(root: string, options: Options): Promise<Mocks> {
  const packages = path.join(root, 'node_modules');
  const file = path.join(packages, '.cache', 'gs', `mocks-${digestOf(options.output)}`);
  const key = keyOf(options);
  const kept = readEntry(file);
  if (kept?.key === key && areUnchanged(kept.lookups)) return kept.mocks;

  const { generateMocks } = await import('../mockgen/generate.js');
  const { result: mocks, lookups } = recordLookups(() => generateMocks(options));
  // A file that was edited meanwhile may have been read in either state.
  if (isFolder(packages) && areUnchanged(lookups) && keyOf(options) === key) {
    writeEntry(file, { key, lookups, mocks });
  }
  return mocks;
}

/** All that the result depends on, apart from the compiler's own lookups. */
function keyOf(options: Options): string {
  const sources = [...findSources(options.inputs, options.output)];
  const texts = sources.map(([file, { text }]) => [file, text]);
  const tsconfig = tsconfigFor(sources[0]?.[0] ?? options.output, options.tsconfig);
  const extension = importExtension(path.dirname(options.output));
  return digestOf(JSON.stringify([tools(), process.cwd(), options, texts, tsconfig, extension]));
}

/** Two builds may have one version, but the names of their chunks hold a hash of their code. */
function tools(): string[] {
  const compiler = createRequire(import.meta.url).resolve('ts-morph/package.json');
  return [
    fs.readFileSync(path.join(packageRoot, 'package.json'), 'utf8'),
    fs.readFileSync(compiler, 'utf8'),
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
