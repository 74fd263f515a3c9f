import { setTimeout as sleep } from 'node:timers/promises';
import type { Route } from '../../../wire/route.js';
import { idlCommandMessages } from '../../../base/diagnostics/catalogue/idl-commands.js';
import { inReadingOrder, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { apiDocs } from '../../../runtime/web/node/api-docs/index.js';
import { createRouter, HttpError, type Router } from '../../../runtime/web/index.js';
import { emitOpenApi } from '../../codegen/openapi/index.js';
import type { Api, Rpc } from '../../idl/model.js';
import { Sampler, type Sample } from '../../idl/samples/sampler.js';
import { allowAnyOrigin } from './allow-any-origin.js';
import { withEcho } from './echo.js';
import { loadRoutes } from './load-routes.js';

const STREAM = { events: 5, pauseMilliseconds: 100 };

export interface SampleRouter {
  readonly router: Router;
  readonly docsPath: string;
  readonly warnings: readonly Diagnostic[];
}

/** A router that checks requests as the generated server does, and answers with samples. */
export async function sampleRouter(api: Api, seed: number): Promise<SampleRouter> {
  const sampler = new Sampler(api);
  const names = api.validators.map(({ name }) => name);
  const warnings = names.length > 0 ? [idlCommandMessages.validatorsPass({ names })] : [];
  const handlers = new Map<string, Route['handle']>();
  for (const rpc of api.rpcs) {
    const samples = samplesFor(rpc, sampler, seed);
    warnings.push(...samples.flatMap((sample) => warningsOf(rpc, sample)));
    handlers.set(rpc.name, handlerFor(rpc, samples));
  }
  const routes = (await loadRoutes(api)).map((route): Route => {
    return {
      ...route,
      isUnhandled: false,
      handle: (request, context) => handlers.get(route.name)?.(request, context),
    };
  });

  let docsFolder = 'docs';
  const taken = new Set(api.rpcs.map((rpc) => rpc.path.split('/')[1]));
  while (taken.has(docsFolder)) docsFolder = `_${docsFolder}`;
  const docsPath = `/${docsFolder}`;
  const docs = apiDocs(emitOpenApi(api, { generator: 'gs idl serve' }), { path: docsPath });
  const router = createRouter().use(allowAnyOrigin, docs).service(routes);
  return { router, docsPath, warnings: inReadingOrder(warnings) };
}

function samplesFor({ name, response, stream }: Rpc, sampler: Sampler, seed: number): Sample[] {
  if (!response) return [];
  const length = stream ? STREAM.events : 1;
  return Array.from({ length }, (_, index) => sampler.sample(response, `${seed} ${name} ${index}`));
}

function warningsOf(rpc: Rpc, sample: Sample): Diagnostic[] {
  if ('impossible' in sample) {
    const reason = sample.impossible;
    return [idlCommandMessages.noSample({ rpc: rpc.name, reason, at: rpc.location })];
  }
  const hint = 'responses will break this rule, unless the field gets a default that passes it';
  return sample.unmet.map(({ name, location: at }) =>
    idlCommandMessages.unmetRule({ field: name, at, hint }),
  );
}

function handlerFor(rpc: Rpc, samples: readonly Sample[]): Route['handle'] {
  return (request, { signal }) => {
    const values = samples.map((sample) => {
      if ('value' in sample) return sample.value;
      throw new HttpError(501, `There is no sample, since ${sample.impossible}.`);
    });
    return rpc.stream ? paced(values, signal) : withEcho(rpc, request, values[0]);
  };
}

async function* paced(events: readonly unknown[], signal: AbortSignal): AsyncGenerator<unknown> {
  for (const [index, event] of events.entries()) {
    if (index > 0) await sleep(STREAM.pauseMilliseconds, undefined, { signal });
    yield event;
  }
}
