// Reads the list of sources, with their credentials, from boot configuration.
import { MAX_TIMER } from '../../../base/async.js';
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { propertiesOf } from '../binding/properties.js';
import { t, type ConfigType, type Infer } from '../binding/types.js';
import { value } from '../binding/value.js';
import { formatNames } from '../formats/documents.js';
import { childKey, toPath } from '../model/keys.js';
import { describeOwner } from '../model/origin.js';
import { locateOrigin } from '../secrets/locations.js';
import { Resolver } from '../values/resolver.js';
import { nameOf, parseAddress, splitAddresses, type Address } from './address.js';
import { misspeltSettings, REMOTE_KEY, SOURCES_KEY, type RemoteRequest } from './layer.js';
import { whyUnusable } from './schemes.js';

const DEFAULT_INTERVAL = 30_000;
const DEFAULT_TIMEOUT = 10_000;

const period = t.duration().check((ms) => ms >= 1 && ms <= MAX_TIMER, 'must be from 1ms to 24d');
const secret = t.string().secret().optional();

const TLS_FIELDS = {
  ca: t.string().optional(),
  cert: t.string().optional(),
  key: secret,
  passphrase: secret,
  servername: t.string().optional(),
};
const Tls = t
  .struct(TLS_FIELDS)
  .check(({ cert, key }) => !cert === !key, 'needs both cert and key, or neither');

const FIELDS = {
  interval: period.optional(),
  timeout: period.optional(),
  username: t.string().optional(),
  password: secret,
  token: secret,
  headers: t.map(t.string()).secret().optional(),
  tls: Tls.optional(),
};
const Access = t.struct(FIELDS);
type Access = Infer<typeof Access>;

export type TlsSettings = Infer<typeof Tls>;

export interface SourceSettings extends Access {
  readonly address: Address;
  /** Masked, for messages. */
  readonly name: string;
  readonly interval: number;
  readonly timeout: number;
  readonly format: string | undefined;
}

/** With `isOffline`, a credential whose placeholder is not set here is no mistake. */
export function readSettings(
  request: RemoteRequest,
  isOffline: boolean,
): { sources: SourceSettings[]; diagnostics: Diagnostic[] } {
  const reader = new SettingsReader(request, isOffline);
  reader.read();
  return { sources: reader.sources, diagnostics: reader.diagnostics };
}

class SettingsReader {
  readonly sources: SourceSettings[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly #request: RemoteRequest;
  readonly #isOffline: boolean;

  constructor(request: RemoteRequest, isOffline: boolean) {
    this.#request = request;
    this.#isOffline = isOffline;
  }

  read(): void {
    const { boot, readers = {} } = this.#request;
    const shared = this.#access(REMOTE_KEY);
    const Format = t.enum(formatNames(readers)).optional();
    const segments = boot.store.segments(toPath(SOURCES_KEY));
    const indexes = segments.filter((segment) => typeof segment === 'number');
    const entries = indexes.map((index) => childKey(SOURCES_KEY, index));

    for (const entry of entries.length > 0 ? entries : [SOURCES_KEY]) {
      const urlKey = boot.store.value(toPath(entry)) ? entry : `${entry}.url`;
      const isMap = boot.store.segments(toPath(entry)).length > 0;
      const own = isMap ? this.#access(entry) : undefined;
      const format = this.#bind(`${entry}.format`, Format);
      for (const { address, name } of this.#addresses(urlKey)) {
        this.sources.push({ ...combine(address, own, shared), address, name, format });
      }
    }
  }

  #access(key: string): Access | undefined {
    const { store } = this.#request.boot;
    this.diagnostics.push(
      ...misspeltSettings(store, key, [...Object.keys(FIELDS), 'url', 'format', 'dir']),
      ...misspeltSettings(store, `${key}.tls`, Object.keys(TLS_FIELDS)),
    );
    return this.#bind(key, Access, this.#isOffline);
  }

  #bind<Value>(key: string, type: ConfigType<Value>, mayBeUnresolved = false): Value | undefined {
    try {
      return propertiesOf(this.#request.boot).bind(value(key, type));
    } catch (error) {
      const counts = ({ code }: Diagnostic): boolean =>
        !mayBeUnresolved || code !== confMessages.unresolved.code;
      this.diagnostics.push(...diagnosticsOf(error).filter(counts));
      return undefined;
    }
  }

  #addresses(key: string): { address: Address; name: string }[] {
    const { boot, centres } = this.#request;
    const texts = splitAddresses(this.#bind(key, t.string()) ?? '');
    if (texts.length === 0) return [];
    const masked = splitAddresses(new Resolver(boot.store).get(toPath(key))?.masked ?? '');
    const seen = new Set(this.sources.map(({ address }) => address.url));

    return texts.flatMap((text, index) => {
      const address = parseAddress(text);
      // The text is not quoted: in a malformed URL, nobody can tell which part is the password.
      if (!address) return this.#reject(key, 'must be a URL such as etcd://host:2379/prefix');
      const reason = seen.has(address.url)
        ? 'lists the same source twice'
        : whyUnusable(address, centres);
      if (reason) return this.#reject(key, reason);
      seen.add(address.url);
      const name = masked.length === texts.length ? nameOf(masked[index] ?? '') : undefined;
      return { address, name: name ?? `source ${seen.size}` };
    });
  }

  #reject(key: string, reason: string): [] {
    const origin = this.#request.boot.store.value(toPath(key))?.origin;
    const owner = describeOwner(key, origin);
    this.diagnostics.push(confMessages.badValue({ owner, reason, at: locateOrigin(origin) }));
    return [];
  }
}

/** A source with credentials of its own gets no shared ones, except a password for its user. */
function combine(
  address: Address,
  own: Access | undefined,
  shared: Access | undefined,
): Access & Pick<SourceSettings, 'interval' | 'timeout'> {
  const username = own?.username ?? address.username;
  const password = own?.password ?? address.password;
  const inherited = (password ?? own?.token ?? own?.headers) === undefined ? shared : undefined;
  return {
    interval: own?.interval ?? shared?.interval ?? DEFAULT_INTERVAL,
    timeout: own?.timeout ?? shared?.timeout ?? DEFAULT_TIMEOUT,
    username: username ?? (password === undefined ? inherited : shared)?.username,
    password: password ?? inherited?.password,
    // A token from a file often ends with a line break, which no header can hold.
    token: (own?.token ?? (username ? undefined : inherited?.token))?.trim(),
    headers: own?.headers ?? inherited?.headers,
    tls: own?.tls && shared?.tls ? combineTls(own.tls, shared.tls) : (own?.tls ?? shared?.tls),
  };
}

/** A client certificate goes with its own key and passphrase. */
function combineTls(own: TlsSettings, shared: TlsSettings): TlsSettings {
  const { cert, key, passphrase } = own.cert === undefined ? shared : own;
  const ca = own.ca ?? shared.ca;
  return { ca, cert, key, passphrase, servername: own.servername ?? shared.servername };
}
