// The credentials that a client sends with one rpc.
import { toBase64 } from './base64.js';
import { own } from './objects.js';
import type { BasicCredential, Scheme } from './scheme.js';

/** A function is called for each request. If it returns nothing, no credential is sent. */
export type CredentialSource<Credential> =
  | Credential
  | undefined
  | (() => Credential | undefined | null | PromiseLike<Credential | undefined | null>);

export interface Secret extends Pick<Scheme, 'in' | 'name'> {
  readonly text: string;
}

type Sources = Readonly<Record<string, CredentialSource<string | BasicCredential>>>;

/** Gives those of the first alternative that the client has all of, or else none. */
export function credentials(
  ...alternatives: Scheme[][]
): (auth: object | undefined) => Promise<Secret[]> {
  return async (auth = {}) => {
    const texts = new Map<Scheme, string | undefined>();
    for (const schemes of alternatives) {
      const secrets: Secret[] = [];
      for (const scheme of schemes) {
        if (!texts.has(scheme)) texts.set(scheme, await credentialText(scheme, auth as Sources));
        const text = texts.get(scheme);
        if (text !== undefined) secrets.push({ in: scheme.in, name: scheme.name, text });
      }
      if (secrets.length === schemes.length) return secrets;
    }
    return [];
  };
}

/** Its errors never quote the credential, since they may be logged. */
async function credentialText(
  { key, prefix = '', in: source }: Scheme,
  sources: Sources,
): Promise<string | undefined> {
  const given = key in Object.prototype ? own(sources, key) : sources[key];
  const credential = typeof given === 'function' ? await given.call(sources) : given;
  if (!credential) return undefined;
  if (typeof credential !== 'string') {
    const { username, password } = credential;
    if (username.includes(':')) {
      throw new TypeError(`The username of auth.${key} cannot hold a colon`);
    }
    return prefix + toBase64(new TextEncoder().encode(`${username}:${password}`));
  }
  if (source === 'header' && /[^ -~]/.test(credential.trim())) {
    throw new TypeError(`auth.${key} is sent as a header, which holds only printable ASCII`);
  }
  return prefix + credential.trim();
}
