// Finds a request's credentials, and has the user's functions judge them.
import { fromBase64 } from './base64.js';
import { bareObject, type JsonObject } from './objects.js';
import { Refusal } from './refusal.js';
import type { Context, RawRequest } from './route.js';
import type { BasicCredential, Scheme } from './scheme.js';
import type { Awaitable } from './serve.js';
import { lacking } from './validators.js';

/** The context of an rpc that is not public. `auth` has what the functions of its schemes returned. */
export interface Authenticated<Principals> extends Context {
  readonly auth: Principals;
}

/** Returns the user that the credential belongs to. `undefined`, `null` and `false` give a 401. */
export type Judge<Credential, Principal> = (
  credential: Credential,
  call: { readonly scopes: readonly string[]; readonly context: Context },
) => Awaitable<Principal | undefined | null | false>;

export interface Unauthorized {
  /** `missing` if the request has no credential at all. */
  readonly reason: 'missing' | 'rejected';
}

export interface GuardOptions {
  readonly auth: object;
  readonly onUnauthorized?: (failure: Unauthorized, context: Context) => unknown;
}

export interface GuardSpec {
  /** A call needs every scheme of any one of these. */
  readonly alternatives: readonly (readonly Scheme[])[];
  readonly isOptional?: true;
  readonly scopes?: readonly string[];
  /** Whether `onUnauthorized` gives the error. */
  readonly hasOwnError?: true;
}

/** Resolves with the principals, or rejects with the error to send. */
export type Guard = (raw: RawRequest, context: Context) => Promise<object>;

type Judges = Record<string, Judge<string | BasicCredential, unknown>>;

const DETAILS = {
  missing: 'The request has no credential.',
  rejected: 'The credential was rejected.',
};

export function guard(options: GuardOptions | undefined, spec: GuardSpec): Guard {
  const schemes = [...new Set(spec.alternatives.flat())];
  const missing = lacking(
    schemes.map(({ key }) => key),
    options?.auth,
  ).map((key) => `auth.${key}`);
  if (spec.hasOwnError) missing.push(...lacking(['onUnauthorized'], options));
  if (!options || missing.length > 0) {
    throw new TypeError(`The routes need these functions in their options: ${missing.join(', ')}`);
  }
  const challenges = [...new Set(schemes.map(({ challenge }) => challenge))].join(', ');

  return async (raw, context) => {
    const principals = await judgeAll(options.auth as Judges, spec, raw, context);
    if (principals) return principals;
    const isAnonymous = schemes.every((scheme) => textsOf(scheme, raw).length === 0);
    if (isAnonymous && spec.isOptional) return bareObject() as object;

    const reason = isAnonymous ? 'missing' : 'rejected';
    context.setHeader('www-authenticate', challenges);
    if (spec.hasOwnError) throw await options.onUnauthorized?.({ reason }, context);
    throw new Refusal({ title: 'Unauthorized', status: 401, detail: DETAILS[reason] });
  };
}

/** The principals of the first alternative whose every credential is accepted. */
async function judgeAll(
  judges: Judges,
  { alternatives, scopes = [] }: GuardSpec,
  raw: RawRequest,
  context: Context,
): Promise<object | undefined> {
  const verdicts = new Map<Scheme, unknown>();
  for (const schemes of alternatives) {
    const credentials = schemes.map((scheme) => credentialOf(scheme, raw));
    if (credentials.includes(undefined)) continue;
    const principals = bareObject() as JsonObject;
    for (const [index, scheme] of schemes.entries()) {
      if (!verdicts.has(scheme)) {
        verdicts.set(
          scheme,
          await judges[scheme.key]?.(credentials[index] ?? '', {
            scopes: scheme.isUnscoped ? [] : scopes,
            context,
          }),
        );
      }
      const verdict = verdicts.get(scheme);
      if (verdict == null || verdict === false) break;
      principals[scheme.key] = verdict;
    }
    if (Object.keys(principals).length === schemes.length) return principals;
  }
  return undefined;
}

function textsOf({ in: source, name }: Scheme, raw: RawRequest): readonly unknown[] {
  if (source === 'query') return raw.query().get(name) ?? [];
  const text = source === 'header' ? raw.header(name) : raw.cookie(name);
  return text === undefined ? [] : [text];
}

/** `undefined` if it is not there, or is malformed. */
function credentialOf(scheme: Scheme, raw: RawRequest): string | BasicCredential | undefined {
  const { prefix = '' } = scheme;
  const [whole, second] = textsOf(scheme, raw);
  if (typeof whole !== 'string' || second !== undefined) return undefined;
  if (whole.slice(0, prefix.length).toLowerCase() !== prefix.toLowerCase()) return undefined;
  const text = whole.slice(prefix.length).trim();
  if (text === '') return undefined;
  return scheme.isBasic ? parseBasic(text) : text;
}

function parseBasic(encoded: string): BasicCredential | undefined {
  try {
    const text = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(
      fromBase64(encoded),
    );
    const colon = text.indexOf(':');
    return colon === -1
      ? undefined
      : { username: text.slice(0, colon), password: text.slice(colon + 1) };
  } catch {
    return undefined;
  }
}
