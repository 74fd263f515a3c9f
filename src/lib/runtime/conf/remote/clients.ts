// Which client reads which scheme. Each of ours loads only when a source needs it.
import type { Centre, CentreClient } from '../centre.js';
import type { RemoteRequest } from '../layers/remote.js';
import { propertiesOf } from '../properties.js';
import type { Address } from './address.js';
import type { SourceSettings } from './settings.js';

type Centres = RemoteRequest['centres'];

const HTTP_SCHEMES = ['http', 'https'];
const ETCD_SCHEMES = ['etcd', 'etcds'];

function ownCentre(scheme: string, centres: Centres): Centre | undefined {
  return centres && Object.hasOwn(centres, scheme) ? centres[scheme] : undefined;
}

/** Without `centres`, as under a command that has not loaded the app, any scheme may be one of them. */
export function whyUnusable({ scheme, hosts }: Address, centres: Centres): string | undefined {
  if (ownCentre(scheme, centres)) return undefined;
  const builtIn = [...HTTP_SCHEMES, ...ETCD_SCHEMES];
  if (!builtIn.includes(scheme)) {
    if (!centres) return undefined;
    const known = [...builtIn, ...Object.keys(centres)].join(', ');
    return `has the scheme '${scheme}', which is none of ${known}`;
  }
  const each = ETCD_SCHEMES.includes(scheme) ? hosts.split(',') : [hosts];
  if (each.every((host) => URL.canParse(`http://${host}`))) return undefined;
  return "has no valid host and port; in a password, write '/', '?' and '#' as %2F, %3F and %23";
}

export async function openClient(
  settings: SourceSettings,
  request: RemoteRequest,
): Promise<CentreClient> {
  const { address, username, password, token } = settings;
  const { scheme, url } = address;
  const centre = ownCentre(scheme, request.centres);
  if (centre) return centre({ url, username, password, token, boot: propertiesOf(request.boot) });
  if (HTTP_SCHEMES.includes(scheme)) {
    return new (await import('./http-client.js')).HttpClient(settings, request);
  }
  if (ETCD_SCHEMES.includes(scheme)) {
    return new (await import('./etcd-client.js')).EtcdClient(settings, request.cwd);
  }
  throw new Error(`only the app knows the scheme '${scheme}', so add --app`);
}
