// `emitDecoratorMetadata` needs types, which esbuild and tsx do not read. So where a project turns
// it on, TypeScript compiles the files that have decorators.
import { getTsconfig } from 'get-tsconfig';
import type { Consumer, Precompiled } from './emit-decorated.js';
import { usingTsconfig } from './tsconfig.js';

export async function precompileDecorators(
  { root, entry }: { root: string; entry: string },
  consumer: Consumer,
): Promise<Precompiled> {
  const tsconfig = usingTsconfig('tsconfig.json', () => getTsconfig(root));
  const options = tsconfig?.config.compilerOptions;
  if (!tsconfig || !options?.emitDecoratorMetadata || !options.experimentalDecorators) return {};
  const { emitDecorated } = await import('./emit-decorated.js');
  return emitDecorated(tsconfig.path, entry, consumer);
}
