// Prepares a real start: it pulls the remote sources, and arranges to follow them.
import { confMessages } from '../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import type { LoadOptions } from '../conf/load/options.js';
import type { RemoteLayer, RemoteReader } from '../conf/remote/layer.js';
import type { LiveSources } from '../conf/remote/live-sources.js';
import { withoutFrames } from '../conf/secrets/locations.js';
import type { Registry } from '../container/registry.js';
import { prepareApp, type PreparedApp } from './prepare.js';

export async function prepareLiveApp(
  registry: Registry,
  options: LoadOptions,
): Promise<PreparedApp> {
  const prepare = (readRemote: RemoteReader): Promise<PreparedApp> =>
    prepareApp(registry, { ...options, readRemote });
  let sources: LiveSources | undefined;
  let prepared: PreparedApp;
  try {
    prepared = await prepare(async (request) => {
      sources = new (await import('../conf/remote/live-sources.js')).LiveSources(request);
      return sources.open();
    }).catch((error: unknown) => {
      if (!sources || !(error instanceof DiagnosticError)) throw error;
      return prepareFromCopies(sources, error, (layer) => prepare(() => Promise.resolve(layer)));
    });
  } catch (error) {
    await sources?.close().catch(() => undefined);
    throw error;
  }

  if (!sources && !prepared.watchesFiles) return prepared;
  const { Updates } = await import('./updates.js');
  return { ...prepared, updates: new Updates(prepared.config, sources, prepared.watchesFiles) };
}

/** Running services reject a bad value and keep the old one. A restarted one must do the same. */
async function prepareFromCopies(
  sources: LiveSources,
  error: DiagnosticError,
  prepare: (layer: RemoteLayer) => Promise<PreparedApp>,
): Promise<PreparedApp> {
  const copies = await sources.lastAccepted();
  const alone = [...copies].map((entry) => new Map([entry]));
  for (const choice of copies.size > 1 ? [...alone, copies] : alone) {
    const prepared = await prepare(sources.layer(choice)).catch(() => undefined);
    if (!prepared) continue;
    sources.accept(choice);
    const source = [...choice.keys()].map((each) => each.source.settings.name).join(' and ');
    const reason = withoutFrames(error.diagnostics).message;
    sources.notices.push(confMessages.contentRejected({ source, reason }));
    return prepared;
  }
  throw error;
}
