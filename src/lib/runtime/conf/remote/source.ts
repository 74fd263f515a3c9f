import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError } from '../../../base/diagnostics/diagnostic.js';
import { formatLocation } from '../../../base/diagnostics/format.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { maskPasswords } from '../secrets/embedded.js';
import { MASK } from '../secrets/names.js';
import type { CentreClient, RemoteContent } from './centre.js';
import { openClient } from './clients.js';
import { ContentError, parseContent, toContent, type Snapshot } from './content.js';
import { EMPTY_LAYER, type RemoteLayer, type RemoteRequest } from './layer.js';
import { SavedCopy } from './saved-copy.js';
import type { SourceSettings } from './settings.js';
import { within } from './timing.js';

/** Masking a shorter text everywhere would garble a message, and show the secret by the gaps. */
const MIN_SECRET_LENGTH = 4;

export interface Failure {
  /** Masked. */
  readonly reason: string;
  /** The centre is up, and it is the content that is wrong. */
  readonly wasReached: boolean;
}

/** One source: its client, its saved copy, and messages about it that show no secret. */
export class Source {
  readonly settings: SourceSettings;
  readonly copy: SavedCopy;
  readonly #request: RemoteRequest;
  #client: CentreClient | undefined;
  #last: Snapshot | undefined;

  constructor(settings: SourceSettings, request: RemoteRequest) {
    this.settings = settings;
    this.copy = new SavedCopy(request.folder, settings);
    this.#request = request;
  }

  get canWatch(): boolean {
    return this.#client?.waitForChange !== undefined;
  }

  /** While the content stays the same, so does the snapshot. */
  async pull(signal?: AbortSignal): Promise<Snapshot | Failure> {
    const { name, timeout } = this.settings;
    try {
      const client = (this.#client ??= await openClient(this.settings, this.#request));
      const content = toContent(await within(timeout, signal, (inner) => client.pull(inner)));
      if (!content) {
        throw new ContentError(
          'pull() must return { format, text }, or { properties } with string values',
        );
      }
      if (this.#last && JSON.stringify(this.#last.content) === JSON.stringify(content)) {
        return this.#last;
      }
      const origin = { layer: 'remote properties', name } as const;
      this.#last = await parseContent(content, origin, this.#request.readers ?? {});
      return this.#last;
    } catch (error) {
      const wasReached = error instanceof ContentError || error instanceof DiagnosticError;
      return { reason: this.describe(error), wasReached };
    }
  }

  async waitForChange(signal: AbortSignal): Promise<void> {
    await this.#client?.waitForChange?.(signal);
  }

  async close(): Promise<void> {
    try {
      await this.#client?.close?.();
    } catch (error) {
      // eslint-disable-next-line preserve-caught-error -- the cause may show a credential
      throw new Error(`${this.settings.name}: ${this.describe(error)}`);
    }
  }

  parseCopy(content: RemoteContent): Promise<Snapshot> {
    const origin = {
      layer: 'remote properties',
      name: `saved copy of ${this.settings.name}`,
    } as const;
    return parseContent(content, origin, this.#request.readers ?? {});
  }

  /** Falls back to the saved copy. Without `failure`, no pull was tried. */
  async fromCopy(failure?: Failure): Promise<Standing> {
    const { name: source, address } = this.settings;
    let saved = this.copy.read();
    if (typeof saved !== 'string') {
      try {
        const snapshot = await this.parseCopy(saved.content);
        const { savedAt } = saved;
        return {
          snapshot,
          notice: failure && confMessages.copyUsed({ source, savedAt, ...failure }),
        };
      } catch (error) {
        saved = `its saved copy is unusable: ${this.describe(error)}`;
      }
    }
    const reason = failure ? `${failure.reason}, and ${saved}` : saved;
    if (address.isOptional) return { notice: confMessages.sourceSkipped({ source, reason }) };
    const hint = failure
      ? "to continue without it, put 'optional:' before its URL"
      : 'run the command once without --offline to save a copy';
    return { notice: confMessages.sourceUnread({ source, reason, hint }) };
  }

  /** A server or a user's client may repeat what it was sent. */
  describe(error: unknown): string {
    const { address, name, password, token, headers = {}, tls } = this.settings;
    if (error instanceof DiagnosticError) return describeMistakes(error.diagnostics, name);
    const secrets = [password, token, tls?.key, tls?.passphrase, ...Object.values(headers)]
      .concat(address.secrets)
      .flatMap((secret = '') => [secret, encodeURIComponent(secret)])
      .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
      .sort((a, b) => b.length - a.length);
    const parts = withCause(error).split(address.url);
    const hide = (part: string): string =>
      maskPasswords(secrets.reduce((text, secret) => text.replaceAll(secret, MASK), part));
    return parts.map(hide).join(name);
  }
}

/** The values that could be read for a source, and any warning or error about it. */
export interface Standing {
  readonly snapshot?: Snapshot | undefined;
  readonly notice?: Diagnostic | undefined;
}

export function isFailure(outcome: Snapshot | Failure): outcome is Failure {
  return 'reason' in outcome;
}

export function layerOf(
  snapshots: readonly (Snapshot | undefined)[],
  sources: readonly SourceSettings[],
  { boot }: RemoteRequest,
  diagnostics: readonly Diagnostic[],
): RemoteLayer {
  const isInUrl = (profile: string): boolean =>
    sources.some(({ address }) => (address.path + address.query).includes(profile));
  return {
    ...EMPTY_LAYER,
    documents: snapshots.flatMap((snapshot) => snapshot?.documents ?? []),
    diagnostics: [...diagnostics, ...snapshots.flatMap((snapshot) => snapshot?.warnings ?? [])],
    profiles: boot.profiles.filter(isInUrl),
  };
}

/** All that `fetch` says itself is "fetch failed". */
function withCause(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { message, cause } = error;
  return error instanceof TypeError && cause instanceof Error
    ? `${message}: ${cause.message}`
    : message;
}

function describeMistakes(diagnostics: readonly Diagnostic[], name: string): string {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const [first] = errors;
  const { location } = first ?? {};
  const where =
    location?.path === name ? `line ${location.line}` : location && formatLocation(location);
  const others = errors.length > 1 ? `, and ${errors.length - 1} more` : '';
  return `${first?.message}${where ? ` (at ${where})` : ''}${others}`;
}
