import type { IncomingMessage } from 'node:http';
import { MAX_DEPTH, parseJson, TOO_DEEP, Unreadable } from '../../../../wire/json.js';
import { parseFields } from '../../core/body.js';
import { decodeText } from '../../core/charsets.js';
import { HttpError } from '../../core/http-error.js';
import { charsetRefusal, formatOf, mediaTypeOf, type BodyFormat } from '../../core/media-type.js';
import { checkJsonNodes, nodeLimitFor } from '../../core/node-limit.js';
import { malformed } from '../../core/refusals.js';
import type { Settings } from '../../core/settings.js';
import type { FieldMap } from '../../core/url-encoded.js';
import { flatten, nest } from './nesting.js';
import { bytesOf, parserFor, runParser, type BodyParser, type BodyParsers } from './parsers.js';
import { Parsed, readBody, readEarlier, type Content } from './read-body.js';
import { toFile } from './uploads.js';
import type { InputKind } from './validate.js';

const XML_TYPES = /^(?:text\/xml|application\/(?:[^/]+\+)?xml)$/;

/** The body of a request to a hand-written route. It is read once, however often it is asked for. */
export class RequestBody {
  readonly #req: IncomingMessage;
  readonly #type: string;
  readonly #format: BodyFormat | 'xml' | BodyParser | HttpError;
  readonly #limit: number;
  #content: Promise<Content> | undefined;
  #fields: Promise<FieldMap<File>> | undefined;

  constructor(
    req: IncomingMessage,
    settings: Settings,
    parsers: BodyParsers,
    limit: number | undefined,
  ) {
    const type = req.headers['content-type'] ?? '';
    const isXml = type.includes('/') && XML_TYPES.test(mediaTypeOf(type));
    const standard = isXml
      ? (charsetRefusal(type, 'xml') ?? 'xml')
      : formatOf(type, 'JSON, XML or a form');
    this.#req = req;
    this.#type = type;
    this.#format = parserFor(parsers, type) ?? standard;
    this.#limit =
      limit ?? (standard === 'multipart' ? settings.multipartLimit : settings.bodyLimit);
  }

  get kind(): InputKind {
    if (this.#isForm || this.#format === 'xml') return 'form';
    return this.#format === 'json' ? 'json' : 'opaque';
  }

  get #isForm(): boolean {
    return this.#format === 'form' || this.#format === 'multipart';
  }

  async bytes(): Promise<Buffer> {
    const content = await this.#read(undefined);
    const bytes = content && bytesOf(content);
    if (content && !bytes) throw readEarlier();
    return bytes ?? Buffer.alloc(0);
  }

  fields(): Promise<FieldMap<File>> {
    return (this.#fields ??= this.#readFields());
  }

  /** What the body holds, by its Content-Type. */
  async value(): Promise<unknown> {
    const format = this.#format;
    if (this.#isForm) return nest(await this.fields(), 'body');
    const content = await this.#read(format instanceof HttpError ? format : undefined);
    if (content === undefined) return undefined;
    if (typeof format === 'function') return runParser(format, content, this.#type);
    if (format === 'json') return readJson(content);

    if (content instanceof Parsed && typeof content.value !== 'string') return content.value;
    const { decodeXml, parseXml } = await import('./parse-xml.js');
    return parseXml(
      content instanceof Parsed ? String(content.value) : decodeXml(content, this.#type),
    );
  }

  async #readFields(): Promise<FieldMap<File>> {
    const content = await this.#read(this.#isForm ? undefined : this.#notAForm());
    if (content === undefined) return new Map();
    const format = this.#format === 'form' ? 'form' : 'multipart';
    if (!(content instanceof Parsed)) return parseFields(content, format, this.#type, toFile);
    if (format === 'multipart') throw readEarlier();
    return flatten(content.value);
  }

  #notAForm(): HttpError {
    const type = mediaTypeOf(this.#type) || 'of no stated type';
    return (
      charsetRefusal(this.#type, 'form') ?? new HttpError(415, `The body is ${type}. Send a form.`)
    );
  }

  async #read(refusal: HttpError | undefined): Promise<Content> {
    const content = await (this.#content ??= new Promise((resolve, reject) => {
      readBody(this.#req, this.#limit, refusal, resolve, reject);
    }));
    // An earlier call may have read it with no reason to reject it.
    if (content && refusal) throw refusal;
    return content;
  }
}

function readJson(content: Buffer | Parsed): unknown {
  if (content instanceof Parsed) {
    if (isDeeperThan(MAX_DEPTH, content.value)) throw malformed('body', TOO_DEEP);
    return content.value;
  }
  const text = decodeText(content);
  checkJsonNodes([text], nodeLimitFor(content.length));
  const json = parseJson(text);
  if (json instanceof Unreadable) throw malformed('body', json.detail);
  return json;
}

function isDeeperThan(depth: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((item) => isDeeperThan(depth - 1, item));
}
