import { idlCommandMessages } from '../../../base/diagnostics/catalogue/idl-commands.js';
import { inReadingOrder, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { apiDocs } from '../../../runtime/web/node/api-docs/index.js';
import { createRouter, type Router } from '../../../runtime/web/index.js';
import { emitOpenApi } from '../../codegen/openapi/index.js';
import type { Api, Scheme } from '../../idl/model.js';
import { allowAnyOrigin } from './allow-any-origin.js';
import { loadServer } from './load-server.js';
import { OWN_HEADERS, standInFor } from './sample-service.js';
import { Samples } from './samples.js';

export interface SampleRouter {
  readonly router: Router;
  readonly docsPath: string;
  readonly warnings: readonly Diagnostic[];
}

/** A router that checks requests as the generated server does, and answers with samples. */
export async function sampleRouter(api: Api, seed: number): Promise<SampleRouter> {
  const names = api.validators.map(({ name }) => name);
  const warnings = names.length > 0 ? [idlCommandMessages.validatorsPass({ names })] : [];
  const samples = new Samples(api, seed);
  const server = await loadServer(api);
  const routes = server.routes((rpc) => standInFor(rpc, server, samples));

  let docsFolder = 'docs';
  const taken = new Set(api.rpcs.map((rpc) => rpc.path.split('/')[1]));
  while (taken.has(docsFolder)) docsFolder = `_${docsFolder}`;
  const docsPath = `/${docsFolder}`;
  const docs = apiDocs(localDocument(api), { path: docsPath });
  const router = createRouter()
    .use(allowAnyOrigin(headersOf(api)), docs)
    .service(routes);
  return { router, docsPath, warnings: inReadingOrder([...warnings, ...samples.warnings]) };
}

/** The docs page must call this server alone. Any token passes, so none need be fetched. */
function localDocument(api: Api): string {
  const isFetched = ({ kind }: Scheme): boolean => kind === 'oauth2' || kind === 'openid';
  const schemes = api.schemes.map((each): Scheme =>
    isFetched(each) ? { ...each, kind: 'bearer' } : each,
  );
  return emitOpenApi({ ...api, servers: [], schemes }, { generator: 'gs idl serve' });
}

function headersOf({ rpcs, errors }: Api): string[] {
  const payloads = [...rpcs.flatMap((rpc) => rpc.responses), ...errors];
  const declared = payloads.flatMap(({ headers }) => headers.map(({ name }) => name));
  return [...new Set([...declared, 'Content-Disposition', 'WWW-Authenticate', ...OWN_HEADERS])];
}
