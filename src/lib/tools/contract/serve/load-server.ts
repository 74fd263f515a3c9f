import { build, type Plugin } from 'esbuild';
import { compileFunction } from 'node:vm';
import type { ErrorDetailsWithStatus } from '../../../wire/declared-error.js';
import type { InvalidIssue } from '../../../wire/problem.js';
import type { Context, Route } from '../../../wire/route.js';
import { found } from '../../codegen/declarations.js';
import { emitTypeScript } from '../../codegen/typescript/index.js';
import { Names } from '../../codegen/typescript/names.js';
import type { Api, DeclaredError, Rpc } from '../../idl/model.js';

/** What takes the place of the user's code for one rpc. */
export interface StandIn {
  readonly handle: Route['handle'];
  readonly onInvalid: (issues: readonly InvalidIssue[], context: Context) => unknown;
  readonly onUnauthorized: () => unknown;
}

export interface GeneratedServer {
  /** Every custom validator passes, and so does every credential that is well formed. */
  routes(standInFor: (rpc: Rpc) => StandIn): Route[];
  makeError(error: DeclaredError, value: unknown, details: ErrorDetailsWithStatus): Error;
}

interface Exports {
  readonly server: Record<string, ((service: object, options: object) => Route[]) | undefined>;
  readonly types: Record<string, new (...parameters: unknown[]) => Error>;
}

const ENTRY = "export * as server from './server.ts'; export * as types from './types.ts';";

/**
 * The server that `gs http-gen` would write, built in memory, so that it decodes and rejects just
 * as that does.
 */
export async function loadServer(api: Api): Promise<GeneratedServer> {
  const { server, types } = await loadExports(api);
  const names = new Names(api);
  const standIns = new WeakMap<Context, StandIn>();
  const passing = (keys: string[]): object =>
    Object.fromEntries(keys.map((key) => [key, () => true]));
  const options = {
    validators: passing(api.validators.map(({ name }) => name)),
    auth: passing(api.schemes.map((scheme) => names.member(scheme))),
    onInvalid: (issues: InvalidIssue[], context: Context) =>
      standIns.get(context)?.onInvalid(issues, context),
    onUnauthorized: (_failure: unknown, context: Context) =>
      standIns.get(context)?.onUnauthorized(),
  };
  const groups = [undefined, ...api.services].map((service) => names.ofGroup(service));
  const routes = groups.flatMap((group) => server[group.routes]?.({}, options) ?? []);
  const rpcs = new Map(api.rpcs.map((rpc) => [rpc.fullName, rpc]));

  return {
    routes: (standInFor) =>
      routes.map((route): Route => {
        const standIn = standInFor(found(rpcs.get(route.name)));
        // The options are those of a whole service, so they learn the rpc from the context.
        const admit: Route['admit'] = async (raw, context) => {
          standIns.set(context, standIn);
          await route.admit?.(raw, context);
        };
        return { ...route, isUnhandled: false, admit, handle: standIn.handle };
      }),
    makeError(error, value, details) {
      const ErrorClass = found(types[names.of(error)]);
      return error.type ? new ErrorClass(value, details) : new ErrorClass(details);
    },
  };
}

async function loadExports(api: Api): Promise<Exports> {
  const options = { generator: 'gs idl serve', server: true, client: false, extension: '.ts' };
  const { outputFiles } = await build({
    entryPoints: ['./index.ts'],
    bundle: true,
    write: false,
    format: 'cjs',
    logLevel: 'silent',
    tsconfigRaw: {},
    plugins: [inMemory(emitTypeScript(api, options).set('index.ts', ENTRY))],
  });
  // Unlike an imported module, this is freed after a reload.
  const module = { exports: {} as Exports };
  const code = `'use strict';${outputFiles[0]?.text}`;
  compileFunction(code, ['module']).call(undefined, module);
  return module.exports;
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
