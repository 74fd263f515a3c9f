// Remote sources for those who read once: the commands, `loadConfig` and `app.plan()`.
import { hasErrors } from '../../../base/diagnostics/diagnostic.js';
import { EMPTY_LAYER, type PullMode, type RemoteReader } from './layer.js';
import { readSettings } from './settings.js';
import { isFailure, layerOf, Source, type Standing } from './source.js';
import { within } from './timing.js';

export function createReader(mode: PullMode): RemoteReader {
  const isOffline = mode === 'offline' || mode === 'check';
  const known = new Map<string, Promise<Standing>>();

  return async (request) => {
    const { sources, diagnostics } = readSettings(request, isOffline);
    if (hasErrors(diagnostics)) return { ...EMPTY_LAYER, diagnostics };
    const standings = await Promise.all(
      sources.map((settings) => {
        const id = JSON.stringify([settings, request.folder]);
        const source = new Source(settings, request);
        const standing = known.get(id) ?? (isOffline ? source.fromCopy() : pull(source, mode));
        known.set(id, standing);
        return standing;
      }),
    );

    const snapshots = standings.map(({ snapshot }) => snapshot);
    if (mode !== 'check') {
      const notices = standings.flatMap(({ notice }) => notice ?? []);
      return layerOf(snapshots, sources, request, [...diagnostics, ...notices]);
    }
    // A service must be able to start without an optional source, so missing keys stay errors.
    const unread = sources.filter(({ address }, index) => !address.isOptional && !snapshots[index]);
    const layer = layerOf(snapshots, sources, request, diagnostics);
    return { ...layer, unread: unread.map(({ name }) => name) };
  };
}

async function pull(source: Source, mode: PullMode): Promise<Standing> {
  const outcome = await source.pull();
  // The pulled values are still good if closing the client fails.
  await within(source.settings.timeout, undefined, () => source.close()).catch(() => undefined);
  if (isFailure(outcome)) return source.fromCopy(outcome);
  const notice = mode === 'save' ? source.copy.write(outcome.content, false) : undefined;
  return { snapshot: outcome, notice };
}
