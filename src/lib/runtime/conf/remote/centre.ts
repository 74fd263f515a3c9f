import type { Properties } from '../binding/properties.js';

/** The whole content of a source: a document in one of the formats, or the text of each key. */
export type RemoteContent =
  | { readonly format: string; readonly text: string }
  | { readonly properties: Readonly<Record<string, string>> };

/** One entry of `spring.app.config-remote.sources`. */
export interface CentreSource {
  /** Without `optional:`, and without a user and a password. */
  readonly url: string;
  readonly username: string | undefined;
  readonly password: string | undefined;
  readonly token: string | undefined;
  /** The boot configuration, from which a centre can read its own settings. */
  readonly boot: Properties;
}

/** Reads one source. The caller handles timeouts, retries, the saved copy and logging. */
export interface CentreClient {
  pull(signal: AbortSignal): Promise<RemoteContent>;
  /** Resolves when the source may have changed since the last pull. Without it, the source is polled. */
  waitForChange?(signal: AbortSignal): Promise<unknown>;
  close?(): unknown;
}

/**
 * A kind of configuration centre.
 *
 * @example
 * const vault: Centre = ({ url, token }) => ({
 *   pull: async (signal) => ({ properties: await readSecrets(url, token, signal) }),
 * });
 * createApp({ centres: { vault } });
 */
export type Centre = (source: CentreSource) => CentreClient;
