// What the page needs in order to sign in with OAuth 2 or OpenID Connect.

interface SecurityScheme {
  readonly type?: unknown;
  readonly flows?: Readonly<Record<string, { readonly tokenUrl?: unknown } | undefined>>;
}

export type SecuritySchemes = Readonly<Record<string, SecurityScheme | undefined>>;

export function signsInElsewhere(schemes: SecuritySchemes): boolean {
  return Object.values(schemes).some(
    (scheme) => scheme?.type === 'oauth2' || scheme?.type === 'openIdConnect',
  );
}

/** The origins that the page asks for tokens. Those of OpenID Connect are not in the document. */
export function tokenOrigins(schemes: SecuritySchemes): string[] {
  const origins = Object.values(schemes).flatMap((scheme) => {
    if (scheme?.type === 'openIdConnect') return '*';
    return Object.values(scheme?.flows ?? {}).flatMap((flow) => originOf(flow?.tokenUrl) ?? []);
  });
  return [...new Set(origins)];
}

/** Only one that a content policy can hold. A relative URL needs none. */
function originOf(url: unknown): string | undefined {
  const origin = typeof url === 'string' && URL.canParse(url) ? new URL(url).origin : '';
  return /^https?:\/\/[\w.-]+(:\d+)?$/.test(origin) ? origin : undefined;
}
