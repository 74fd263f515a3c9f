// `emitDecoratorMetadata` needs types, which esbuild and tsx do not read. So where a project turns
// it on, TypeScript compiles the files that have decorators.
import { parseTsconfig } from 'get-tsconfig';
import type { Consumer, Precompiled } from './emit-decorated.js';
import { tsconfigFor } from './tsconfig.js';

export async function precompileDecorators(
  entry: string,
  consumer: Consumer,
): Promise<Precompiled> {
  const tsconfig = tsconfigWithMetadata(entry);
  if (tsconfig === undefined) return {};
  const { emitDecorated } = await import('./emit-decorated.js');
  return emitDecorated(tsconfig, entry, consumer);
}

function tsconfigWithMetadata(entry: string): string | undefined {
  try {
    const file = tsconfigFor(entry, undefined);
    const options = file === undefined ? undefined : parseTsconfig(file).compilerOptions;
    return options?.emitDecoratorMetadata && options.experimentalDecorators ? file : undefined;
  } catch {
    // tsx and esbuild report a broken tsconfig themselves.
    return undefined;
  }
}
