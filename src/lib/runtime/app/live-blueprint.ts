// The blueprint of a real start: it pulls the remote sources, and arranges to follow them.
import { confMessages } from '../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import type { RemoteLayer, RemoteReader } from '../conf/layers/remote.js';
import type { LoadOptions } from '../conf/load.js';
import { withoutFrames } from '../conf/properties.js';
import type { LiveSources } from '../conf/remote/live-sources.js';
import type { Registry } from '../container/registry.js';
import { drawBlueprint, type Blueprint } from './blueprint.js';

export async function drawLiveBlueprint(
  registry: Registry,
  options: LoadOptions,
): Promise<Blueprint> {
  const draw = (readRemote: RemoteReader): Promise<Blueprint> =>
    drawBlueprint(registry, { ...options, readRemote });
  let sources: LiveSources | undefined;
  let blueprint: Blueprint;
  try {
    blueprint = await draw(async (request) => {
      sources = new (await import('../conf/remote/live-sources.js')).LiveSources(request);
      return sources.open();
    }).catch((error: unknown) => {
      if (!sources || !(error instanceof DiagnosticError)) throw error;
      return drawFromCopies(sources, error, (layer) => draw(() => Promise.resolve(layer)));
    });
  } catch (error) {
    await sources?.close().catch(() => undefined);
    throw error;
  }

  if (!sources && !blueprint.watchesFiles) return blueprint;
  const { Updates } = await import('./updates.js');
  return { ...blueprint, updates: new Updates(blueprint.config, sources, blueprint.watchesFiles) };
}

/** The running services have refused a bad value. One that restarts must be able to join them. */
async function drawFromCopies(
  sources: LiveSources,
  error: DiagnosticError,
  draw: (layer: RemoteLayer) => Promise<Blueprint>,
): Promise<Blueprint> {
  const copies = await sources.lastAccepted();
  const alone = [...copies].map((entry) => new Map([entry]));
  for (const choice of copies.size > 1 ? [...alone, copies] : alone) {
    const blueprint = await draw(sources.layer(choice)).catch(() => undefined);
    if (!blueprint) continue;
    sources.accept(choice);
    const source = [...choice.keys()].map((each) => each.source.settings.name).join(' and ');
    const reason = withoutFrames(error.diagnostics).message;
    sources.notices.push(confMessages.contentRefused({ source, reason }));
    return blueprint;
  }
  throw error;
}
