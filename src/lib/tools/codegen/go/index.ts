import type { Api } from '../../idl/model.js';

export interface GoOptions {
  readonly generator: string;
  readonly server: boolean;
  readonly client: boolean;
  readonly packageName: string;
}

/** The generated files, by name. */
export function emitGo(_api: Api, _options: GoOptions): Map<string, string> {
  throw new Error('Go output is not available yet');
}
