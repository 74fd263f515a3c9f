import { generatedHeader } from '../../../base/generated-files.js';
import type { Api } from '../../idl/model.js';
import { emitClient } from './client-file.js';
import { Project } from './project.js';
import { emitRuntime } from './runtime-file.js';
import { emitServer } from './server-file.js';
import { emitTypes } from './types-file.js';

const PRESENCE_NOTES = {
  implicit: 'Presence is implicit: a bare field that is absent gets its zero value.',
  explicit: 'Presence is explicit: a bare field that is absent stays absent.',
};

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

  const header = [
    `// ${generatedHeader(options.generator)}`,
    `// ${PRESENCE_NOTES[api.presence]}`,
    '/* eslint-disable */',
  ].join('\n');
  return new Map([...bodies].map(([name, body]) => [name, `${header}\n\n${body}`]));
}
