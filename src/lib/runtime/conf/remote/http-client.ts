import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { errorCode } from '../../../base/file-system.js';
import { decodeText, MAX_TEXT_BYTES } from '../../../base/read-text.js';
import { formatNameOf } from '../formats/documents.js';
import { EXTENSIONS, mayBeLatin1 } from '../formats/table.js';
import type { CentreClient, RemoteContent } from './centre.js';
import { ContentError, tooLarge } from './content.js';
import type { RemoteRequest } from './layer.js';
import type { SourceSettings } from './settings.js';
import { describeStatus, readBody, send } from './transport.js';

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
const FORMAT_IN_TYPE = new RegExp(`^[^;]*[/+-](${[...EXTENSIONS.keys()].join('|')})\\s*(;|$)`, 'i');
const MARKUP = /^\s*<[!?a-z]/i;
const PAGE_TAG = /^[ \t]*<(!doctype|\/?(html|head|body))\b/im;
const YAML_MARKER = /^(---|\.\.\.)[ \t]*$/gm;

/** A document at a URL, which is fetched again only when its ETag has changed. */
export class HttpClient implements CentreClient {
  readonly #settings: SourceSettings;
  readonly #cwd: string | undefined;
  readonly #url: URL;
  readonly #format: string | undefined;
  #cached: { etag: string; content: RemoteContent } | undefined;

  constructor(settings: SourceSettings, { cwd, readers = {} }: RemoteRequest) {
    this.#settings = settings;
    this.#cwd = cwd;
    this.#url = new URL(settings.address.url);
    this.#format = settings.format ?? formatNameOf(this.#url.pathname, readers);
  }

  async pull(signal: AbortSignal): Promise<RemoteContent> {
    const response = await this.#get(signal);
    if (response.statusCode === 304 && this.#cached) return this.#cached.content;
    if (response.statusCode !== 200) throw new Error(describeStatus(response));
    const content = await this.#read(response);
    const { etag } = response.headers;
    this.#cached = etag ? { etag, content } : undefined;
    return content;
  }

  async #get(signal: AbortSignal): Promise<IncomingMessage> {
    let url = this.#url;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const isOwnOrigin = url.origin === this.#url.origin;
      const headers = {
        accept: this.#format ? '*/*' : 'application/json, */*;q=0.5',
        ...(this.#cached && { 'if-none-match': this.#cached.etag }),
        ...(isOwnOrigin && this.#credentials()),
      };
      const tls = isOwnOrigin ? this.#settings.tls : { ca: this.#settings.tls?.ca };
      const response = await send(url, { headers, tls, cwd: this.#cwd, signal });
      const { location } = response.headers;
      if (!location || !REDIRECTS.includes(response.statusCode ?? 0)) return response;

      response.destroy();
      const next = URL.canParse(location, url.href) ? new URL(location, url) : undefined;
      if (next?.protocol !== 'https:' && next?.protocol !== url.protocol) {
        throw new Error('it redirects to a URL that is malformed or less secure');
      }
      url = next;
    }
    throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
  }

  #credentials(): OutgoingHttpHeaders {
    const { username = '', password = '', token, headers } = this.#settings;
    if (token) return { authorization: `Bearer ${token}`, ...headers };
    if (!username && !password) return { ...headers };
    const pair = Buffer.from(`${username}:${password}`).toString('base64');
    return { authorization: `Basic ${pair}`, ...headers };
  }

  async #read(response: IncomingMessage): Promise<RemoteContent> {
    const { headers } = response;
    const type = headers['content-type'] ?? '';
    const format = this.#format ?? FORMAT_IN_TYPE.exec(type)?.[1]?.toLowerCase();
    const isGzip = headers['content-encoding'] === 'gzip';
    const body = await readBody(response, MAX_TEXT_BYTES);
    const latin1Fallback = mayBeLatin1(format);
    const bytes = isGzip ? unzip(body) : body;
    const { text } = decodeText(this.#settings.name, bytes, { latin1Fallback });

    const isCalledPage = /html/i.test(type) && !this.#settings.format;
    if (
      isCalledPage ||
      MARKUP.test(text) ||
      (format === 'properties' && PAGE_TAG.test(entriesOf(text)))
    ) {
      throw new ContentError('it returned a web page instead of configuration');
    }
    if (format === 'properties' && isMessage(text)) {
      throw new ContentError(
        "its text has no '=' and no ':', so it looks like a message, not configuration",
      );
    }
    if (!format) {
      throw new ContentError("neither its URL nor its Content-Type names a format; set 'format'");
    }
    // This is what a file looks like while it is being written.
    if (text.replace(YAML_MARKER, '').trim() === '') {
      throw new ContentError('its document is empty');
    }
    const hasKnownEnd = headers['content-length'] ?? headers['transfer-encoding'];
    if (!hasKnownEnd && !isGzip && format !== 'json') {
      throw new ContentError(
        'the response has no Content-Length and is not chunked, so it may be truncated',
      );
    }
    return { format, text };
  }
}

/** The lines of `.properties` text, joined where they go on, and without the comments. */
function entriesOf(text: string): string {
  const joined = text.replace(/\\\r?\n/g, '');
  return joined.replace(/^[ \t]*[#!].*/gm, '').trim();
}

/** `.properties` would read any text as keys: `Service Unavailable` sets `Service`. */
function isMessage(text: string): boolean {
  return /^[^=:]+$/.test(entriesOf(text));
}

function unzip(body: Buffer): Buffer {
  try {
    return gunzipSync(body, { maxOutputLength: MAX_TEXT_BYTES });
  } catch (error) {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge();
    throw new Error('the compressed response is damaged or truncated', { cause: error });
  }
}
