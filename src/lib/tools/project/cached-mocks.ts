import path from 'node:path';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { MockOptions } from '../mockgen/generate.js';
import { findSources } from '../mockgen/sources.js';
import { importExtension } from '../ts-program/import-extension.js';
import { tsconfigFor } from '../ts-program/tsconfig.js';
import { cached } from './cache.js';

type Options = MockOptions & { readonly output: string };

/** As `generateMocks`, without loading TypeScript if nothing has changed. */
export function cachedMocks(
  root: string,
  options: Options,
): Promise<{ text: string; warnings: readonly Diagnostic[] }> {
  return cached(root, {
    kind: 'mocks',
    output: options.output,
    inputs: () => inputsOf(options),
    compute: async () => (await import('../mockgen/generate.js')).generateMocks(options),
  });
}

function inputsOf(options: Options): unknown {
  const sources = [...findSources(options.inputs, options.output)];
  const texts = sources.map(([file, { text }]) => [file, text]);
  const tsconfig = tsconfigFor(sources[0]?.[0] ?? options.output, options.tsconfig);
  return [options, texts, tsconfig, importExtension(path.dirname(options.output))];
}
