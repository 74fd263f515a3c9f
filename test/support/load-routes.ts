import { loadServer } from '../../src/lib/tools/contract/serve/load-server.js';

/** The generated routes of an API, without handlers. */
export async function loadRoutes(api) {
  return (await loadServer(api)).routes(() => ({}));
}
