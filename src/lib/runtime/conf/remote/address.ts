// The text of a source: `[optional:]scheme://[user:password@]hosts[/path][?query]`.
import { unescape } from 'node:querystring';
import { maskPasswords } from '../secrets/embedded.js';
import { MASK } from '../secrets/names.js';

const ADDRESS = /^(optional:)?([a-z][a-z\d+.-]*):\/\/(?:([^/?#]*)@)?([^/?#]*)([^?#]*)(\?[^#]*)?/i;
/** Other commas part the hosts of a cluster, or the profiles in a path. */
const SEPARATOR = /\s*,\s*(?=(?:optional:)?[a-z][a-z\d+.-]*:\/\/|$)/i;
/** Any parameter may be a credential, whatever its name. Only etcd's `prefix` is known not to be. */
const QUERY_VALUE = /(?<=[?&])(?!prefix=)([^=&]*=)?([^&]+)/g;

export interface Address {
  readonly isOptional: boolean;
  readonly scheme: string;
  readonly hosts: string;
  readonly path: string;
  readonly query: string;
  /** Without `optional:`, the user, the password and the fragment. */
  readonly url: string;
  readonly username: string | undefined;
  readonly password: string | undefined;
  /** Its parts that no message may show, as they were typed. */
  readonly secrets: readonly string[];
}

export function splitAddresses(text: string): string[] {
  return text.trim().split(SEPARATOR).filter(Boolean);
}

export function parseAddress(text: string): Address | undefined {
  const match = ADDRESS.exec(text.trim());
  if (!match) return undefined;
  const [, optional, typedScheme = '', userInfo, hosts = '', path = '', query = ''] = match;
  const scheme = typedScheme.toLowerCase();
  const [, username, password] = /^([^:]+)?(?::(.*))?$/s.exec(userInfo ?? '') ?? [];
  const queryValues = [...query.matchAll(QUERY_VALUE)].map(([, , value = '']) => value);
  return {
    isOptional: optional !== undefined,
    scheme,
    hosts,
    path,
    query,
    url: `${scheme}://${hosts}${path}${query}`,
    username: username && unescape(username),
    password: password && unescape(password),
    // A user without a password is a token.
    secrets: [password || username || '', ...queryValues],
  };
}

/** How messages call a source. `masked` is its text with the secrets of placeholders hidden. */
export function nameOf(masked: string): string | undefined {
  const address = parseAddress(masked);
  if (!address) return undefined;
  const { scheme, hosts, path, query } = address;
  return maskPasswords(`${scheme}://${hosts}${path}`) + query.replace(QUERY_VALUE, `$1${MASK}`);
}
