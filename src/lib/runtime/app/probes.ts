import type { RouteInfo } from '../web/node/http/matched-route.js';
import type { HttpSettings } from './settings.js';

/** A path that the built-in server answers itself. */
export interface Probe {
  readonly kind: 'liveness' | 'readiness';
  readonly path: string;
}

export function probesOf({ livenessPath, readinessPath }: HttpSettings): Probe[] {
  const all: Probe[] = [
    { kind: 'liveness', path: livenessPath },
    { kind: 'readiness', path: readinessPath },
  ];
  return all.filter(({ path }) => path !== '');
}

export function probeAt(probes: readonly Probe[], url: string): Probe | undefined {
  for (const probe of probes) {
    const { length } = probe.path;
    if (url.startsWith(probe.path) && (url.length === length || url[length] === '?')) return probe;
  }
  return undefined;
}

/** The warning for a route that no request can reach, in the parameters of its diagnostic. */
export function shadowing(
  probes: readonly Probe[],
  { method, path, name }: RouteInfo,
): { route: string; probe: string; hint: string } | undefined {
  const probe = probeAt(probes, path)?.kind;
  if (!probe) return undefined;
  const route = `${name === undefined ? 'the route' : `the rpc ${name} at`} ${method} ${path}`;
  return { route, probe, hint: `give it another path, or set http.server.${probe}Path` };
}
