/** Where a credential travels: `prefix`, and then its text. */
export interface Scheme {
  /** Its name in the options and in `context.auth`. */
  readonly key: string;
  readonly in: 'header' | 'query' | 'cookie';
  readonly name: string;
  readonly prefix?: string;
  readonly isBasic?: true;
  /** Whether its function gets no scopes, whatever the rpc asks for. */
  readonly isUnscoped?: true;
  /** Its part of `WWW-Authenticate`. Only a server needs it. */
  readonly challenge?: string;
}

export interface BasicCredential {
  readonly username: string;
  readonly password: string;
}
