import type { Api } from '../../idl/model.js';
import { headerComment } from '../header.js';
import { emitClient } from './client-file.js';
import { Project } from './project.js';
import { emitRuntime } from './runtime-file.js';
import { emitServer } from './server-file.js';
import { emitTypes } from './types-file.js';
import { importExtension } from '../../ts-program/import-extension.js';
import type { Target } from '../target.js';

export interface TypeScriptOptions {
  readonly generator: string;
  readonly server: boolean;
  readonly client: boolean;
  /** What relative imports end in. */
  readonly extension: string;
}

/** The generated files, by name. */
export function emitTypeScript(api: Api, options: TypeScriptOptions): Map<string, string> {
  const project = new Project(api, options.extension);
  const bodies = new Map([['types.ts', emitTypes(project)]]);
  if (options.server) bodies.set('server.ts', emitServer(project));
  if (options.client) bodies.set('client.ts', emitClient(project));
  bodies.set('runtime.ts', emitRuntime(project.usedFromRuntime));

  const header = `${headerComment(api, options.generator)}\n/* eslint-disable */`;
  return new Map([...bodies].map(([name, body]) => [name, `${header}\n\n${body}`]));
}

export const target: Target = {
  emit: (api, options) =>
    emitTypeScript(api, { ...options, extension: importExtension(options.folder) }),
};
