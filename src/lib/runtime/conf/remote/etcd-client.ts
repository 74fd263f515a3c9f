import { isUtf8 } from 'node:buffer';
import { unescape } from 'node:querystring';
import { MAX_TEXT_BYTES } from '../../../base/read-text.js';
import { formatKey, toPath } from '../model/keys.js';
import type { Address } from './address.js';
import type { CentreClient, RemoteContent } from './centre.js';
import { ContentError, tooLarge } from './content.js';
import { Gateway, type Answer } from './etcd-gateway.js';
import { indexesAmong } from './indexes.js';
import type { SourceSettings } from './settings.js';

const PAGE_KEYS = 1000;

interface RangeAnswer extends Answer {
  readonly kvs?: readonly { readonly key: string; readonly value?: string }[];
  readonly more?: boolean;
}

interface WatchAnswer extends Answer {
  readonly created?: boolean;
  readonly canceled?: boolean;
  readonly compact_revision?: string;
  readonly cancel_reason?: string;
  readonly events?: readonly unknown[];
}

type Pair = readonly [key: Buffer, value: Buffer];

/**
 * The keys under a prefix. A watch only says when to read them all again, at one revision. So no
 * transaction is split, and nothing depends on a history that may be compacted or rolled back.
 */
export class EtcdClient implements CentreClient {
  readonly #gateway: Gateway;
  readonly #prefix: Buffer;
  readonly #range: { key: string; range_end: string };
  #revision = 0n;

  constructor(settings: SourceSettings, cwd: string | undefined) {
    this.#gateway = new Gateway(settings, cwd);
    this.#prefix = Buffer.from(prefixOf(settings.address));
    this.#range = rangeOf(this.#prefix);
  }

  async pull(signal: AbortSignal): Promise<RemoteContent> {
    const pairs = await this.#gateway.onAnyMember(signal, (attempt) => this.#readAll(attempt));
    const entries = pairs.map(([key, value]): [string, string] => {
      if (!isUtf8(key) || !isUtf8(value)) {
        throw new ContentError(`the key ${JSON.stringify(key.toString())} is not UTF-8 text`);
      }
      return [key.toString('utf8', this.#prefix.length), value.toString()];
    });
    return { properties: toProperties(entries) };
  }

  async waitForChange(signal: AbortSignal): Promise<void> {
    const revision = this.#revision;
    const request = { create_request: { ...this.#range, start_revision: String(revision + 1n) } };
    for await (const answer of this.#gateway.stream<WatchAnswer>('watch', request, signal)) {
      if (answer.events?.length || answer.compact_revision) return;
      if (answer.canceled) throw new Error(answer.cancel_reason ?? 'etcd cancelled the watch');
      // A cluster that was restored meanwhile would say nothing until it reached our revision again.
      if (answer.created && BigInt(answer.header.revision ?? 0) < revision) return;
    }
    throw new Error('etcd ended the watch');
  }

  async #readAll(signal: AbortSignal): Promise<Pair[]> {
    const pairs: Pair[] = [];
    let size = 0;
    let request: object = { ...this.#range, limit: PAGE_KEYS };
    let revision: string | undefined;
    for (;;) {
      const page = await this.#gateway.call<RangeAnswer>('kv/range', request, signal);
      // A later page's header has the newest revision, and not the one that was asked for.
      revision ??= page.header.revision ?? '0';
      this.#revision = BigInt(revision);
      for (const { key, value = '' } of page.kvs ?? []) {
        const pair = [Buffer.from(key, 'base64'), Buffer.from(value, 'base64')] as const;
        size += pair[0].length + pair[1].length;
        pairs.push(pair);
      }
      if (size > MAX_TEXT_BYTES) throw tooLarge();
      const [last] = pairs.at(-1) ?? [];
      if (!page.more || !last) return pairs;
      const key = Buffer.concat([last, Buffer.of(0)]).toString('base64');
      request = { ...request, key, revision };
    }
  }
}

/** A path ends with a slash, so that `/shop` does not take in `/shopping`. */
function prefixOf({ path, query }: Address): string {
  return new URLSearchParams(query).get('prefix') || unescape(path).replace(/\/?$/, '/');
}

function rangeOf(prefix: Buffer): { key: string; range_end: string } {
  const end = Buffer.from(prefix);
  // No byte of UTF-8 is 0xFF, so there is nothing to carry.
  end.writeUInt8(end.readUInt8(end.length - 1) + 1, end.length - 1);
  return { key: prefix.toString('base64'), range_end: end.toString('base64') };
}

/** `db/hosts/0` is `db.hosts[0]`. */
function toProperties(entries: readonly [string, string][]): Record<string, string> {
  // Tools that show keys as a tree make an empty key for each folder.
  const named = entries
    .filter(([name, text]) => text !== '' || !name.endsWith('/'))
    .map(([name, text]) => ({ name, text, path: name.split('/').flatMap(toPath) }))
    .filter(({ path }) => path.length > 0);
  const isIndex = indexesAmong(named.map(({ path }) => path));

  const found = new Map<string, { name: string; text: string }>();
  for (const { name, text, path } of named) {
    const key = formatKey(path.map((each, depth) => (isIndex(path, depth) ? Number(each) : each)));
    const other = found.get(key)?.name;
    if (other) throw new ContentError(`its keys '${other}' and '${name}' both set '${key}'`);
    found.set(key, { name, text });
  }
  return Object.fromEntries([...found].map(([key, { text }]) => [key, text]));
}
