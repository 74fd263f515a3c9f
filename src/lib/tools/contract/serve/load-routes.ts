import { build, type Plugin } from 'esbuild';
import { compileFunction } from 'node:vm';
import type { Route } from '../../../wire/route.js';
import { emitTypeScript } from '../../codegen/typescript/index.js';
import type { Api } from '../../idl/model.js';

interface GeneratedServer {
  routes(service: object, options: { validators: object }): Route[];
}

/**
 * The routes of the server that `gs http-gen` would write, built in memory, so that they decode and
 * refuse just as it does. They have no handlers, and every custom validator passes.
 */
export async function loadRoutes(api: Api): Promise<Route[]> {
  const options = { generator: 'gs idl serve', server: true, client: false, extension: '.ts' };
  const { outputFiles } = await build({
    entryPoints: ['./server.ts'],
    bundle: true,
    write: false,
    format: 'cjs',
    logLevel: 'silent',
    tsconfigRaw: {},
    plugins: [inMemory(emitTypeScript(api, options))],
  });
  // Unlike an imported module, this is freed after a reload.
  const module = { exports: {} as GeneratedServer };
  const code = `'use strict';${outputFiles[0]?.text}`;
  compileFunction(code, ['module']).call(undefined, module);

  const validators = Object.fromEntries(api.validators.map(({ name }) => [name, () => true]));
  return module.exports.routes({}, { validators });
}

function inMemory(files: ReadonlyMap<string, string>): Plugin {
  return {
    name: 'generated',
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ path }) => ({
        path: path.replace('./', ''),
        namespace: 'generated',
      }));
      bundler.onLoad({ filter: /./ }, ({ path }) => ({
        contents: files.get(path) ?? '',
        loader: 'ts',
      }));
    },
  };
}
