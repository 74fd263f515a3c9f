// `fetch` hides a redirect that the contract declares, and takes an API key along to any origin.
import type { Secret } from './credentials.js';

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;
const BODY_HEADERS = ['content-type', 'content-length', 'content-disposition'];

/** Whether `fetch` would do the wrong thing with a redirect. It does drop `Authorization` by itself. */
export function mustFollowByHand(statuses: readonly number[], secrets: readonly Secret[]): boolean {
  const isExposed = (secret: Secret): boolean =>
    secret.in !== 'header' || !/^authorization$/i.test(secret.name);
  return secrets.some(isExposed) || statuses.some((status) => REDIRECTS.includes(status));
}

/** Follows redirects as `fetch` does, but returns those with a status in `statuses`. */
export async function followByHand(
  send: Fetch,
  start: { url: string; init: RequestInit },
  statuses: readonly number[],
  secrets: readonly Secret[],
): Promise<Response> {
  let { url, init } = start;
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    const response = await send(url, { ...init, redirect: 'manual' });
    if (response.type === 'opaqueredirect') {
      throw new TypeError(
        'The server sent a redirect, which a browser does not let this client read',
      );
    }
    const { status } = response;
    const location = response.headers.get('location');
    if (!REDIRECTS.includes(status) || statuses.includes(status) || location === null) {
      return response;
    }
    await response.body?.cancel();

    const from = new URL(response.url || url);
    const next = new URL(location, from);
    const headers = new Headers(init.headers);
    if (next.origin !== from.origin) dropSecrets(next, headers, secrets);
    const becomesGet =
      status === 303 ? init.method !== 'HEAD' : status < 303 && init.method === 'POST';
    if (becomesGet) BODY_HEADERS.forEach((name) => headers.delete(name));
    init = { ...init, headers, ...(becomesGet && { method: 'GET', body: null }) };
    url = next.href;
  }
  throw new TypeError(`The server sent more than ${MAX_REDIRECTS} redirects`);
}

function dropSecrets(url: URL, headers: Headers, secrets: readonly Secret[]): void {
  for (const name of ['authorization', 'proxy-authorization', 'cookie']) headers.delete(name);
  for (const { in: source, name, text } of secrets) {
    if (source === 'header') headers.delete(name);
    // A redirect often repeats the query.
    if (source === 'query' && url.searchParams.getAll(name).includes(text)) {
      url.searchParams.delete(name);
    }
  }
}
