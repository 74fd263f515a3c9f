import type { Api } from '../../idl/model.js';

/** The text of `openapi.json`. */
export function emitOpenApi(_api: Api, _options: { readonly generator: string }): string {
  throw new Error('OpenAPI output is not available yet');
}
