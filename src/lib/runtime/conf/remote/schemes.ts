// The schemes that a source's URL may have.
import type { Address } from './address.js';
import type { Centre } from './centre.js';
import type { RemoteRequest } from './layer.js';

type Centres = RemoteRequest['centres'];

export const HTTP_SCHEMES = ['http', 'https'];
export const ETCD_SCHEMES = ['etcd', 'etcds'];

export function ownCentre(scheme: string, centres: Centres): Centre | undefined {
  return centres && Object.hasOwn(centres, scheme) ? centres[scheme] : undefined;
}

/** Without `centres`, as under a command that has not loaded the app, any scheme may be one of them. */
export function whyUnusable({ scheme, hosts }: Address, centres: Centres): string | undefined {
  if (ownCentre(scheme, centres)) return undefined;
  const builtIn = [...HTTP_SCHEMES, ...ETCD_SCHEMES];
  if (!builtIn.includes(scheme)) {
    if (!centres) return undefined;
    const known = [...builtIn, ...Object.keys(centres)].join(', ');
    return `has the scheme '${scheme}', which is not one of ${known}`;
  }
  const each = ETCD_SCHEMES.includes(scheme) ? hosts.split(',') : [hosts];
  if (each.every((host) => URL.canParse(`http://${host}`))) return undefined;
  return "has no valid host and port; in a password, write '/', '?' and '#' as %2F, %3F and %23";
}
