// Splits a value over the headers and the body of a response, and puts it together again.
import { decode } from './codec.js';
import type { FromText } from './from-text.js';
import { DecodeError, EncodeError, toIssue } from './issues.js';
import { parseJson } from './json.js';
import { isObject, own, setOwn, type JsonObject } from './objects.js';
import { Reader, type Read } from './reader.js';
import { headerText, joinItems, splitItems, valueText } from './texts.js';
import { encode, type Write } from './write-values.js';

export interface Content {
  readonly type: string;
  readonly content: string | Uint8Array | Blob | ReadableStream<Uint8Array>;
  readonly size?: number | undefined;
  readonly headers?: Readonly<Record<string, string>>;
}

/** A response as a client reads it. */
export interface Received {
  readonly headers: Headers;
  text(): Promise<string>;
  /** The call ends when this stream does. */
  stream(): ReadableStream<Uint8Array>;
}

/** How one kind of body is written and read. */
export interface BodyFormat {
  readonly type: string;
  write(value: never): Content;
  /** Gives what the type's reader takes. */
  read(received: Received, exact?: boolean): unknown;
  /** What the contract does not declare about a value. */
  check?(value: unknown): string[];
}

export interface HeaderSpec {
  readonly key: string;
  readonly name: string;
  readonly from: FromText;
  readonly isList?: true;
  readonly separator?: string;
  readonly isRequired?: true;
}

export interface PayloadSpec {
  readonly read?: Read<unknown>;
  /** Whether it holds a bigint. */
  readonly exact?: true;
  readonly headers?: readonly HeaderSpec[];
  /** The field that is the whole body. */
  readonly key?: string;
  readonly body?: BodyFormat;
}

export interface ResponseSpec extends PayloadSpec {
  readonly status: number;
}

export function jsonBody(write: Write<never>, type = 'application/json'): BodyFormat {
  return {
    type,
    write: (value) => ({ type, content: write(value) }),
    async read(received, exact) {
      const text = await received.text();
      return text === '' ? undefined : parseJson(text, exact);
    },
  };
}

export function textBody(type: string): BodyFormat {
  return {
    type,
    write(value: unknown) {
      if (typeof value !== 'string') throw new TypeError('the body is not a string');
      return { type: `${type}; charset=utf-8`, content: value };
    },
    read: (received) => received.text(),
  };
}

/** A copy with its zero values and defaults. Throws an `EncodeError` if it does not fit its type. */
export function filledIn<Value>(value: unknown, read: Read<Value>): Value {
  const reader = new Reader({ lenient: true, writing: true, source: 'memory' });
  const filled = read(value, reader);
  if (reader.mistakes.length > 0) throw new EncodeError(reader.mistakes.map(toIssue));
  return filled;
}

export function writePayload(
  { read, headers: specs, key, body }: PayloadSpec,
  given: unknown,
): { headers: Record<string, string | string[]>; content: Content | undefined } {
  const headers: Record<string, string | string[]> = {};
  if (!read) return { headers, content: undefined };
  const isSplit = specs !== undefined || key !== undefined;
  const value = isSplit ? filledIn(given, read) : given;
  for (const spec of specs ?? []) {
    const text = headerValue(spec, own(value as JsonObject, spec.key));
    if (text !== undefined) setOwn(headers, spec.name, text);
  }
  const whole = key === undefined ? value : own(value as JsonObject, key);
  if (!body || (key !== undefined && whole === undefined)) return { headers, content: undefined };
  const content = encode(value, () => body.write(whole as never), read);
  return { headers: { ...content.headers, ...headers }, content };
}

function headerValue(
  { key, separator, isRequired }: HeaderSpec,
  value: unknown,
): string | string[] | undefined {
  if (value === undefined || (value === '' && !isRequired)) return undefined;
  if (!Array.isArray(value)) return headerText(key, valueText(value));
  if (value.length === 0) return undefined;
  const texts = value.map((item) => headerText(key, valueText(item)));
  return separator ? joinItems(key, texts, separator, separator === ',' ? ', ' : separator) : texts;
}

export async function readPayload(spec: PayloadSpec, received: Received): Promise<unknown> {
  const { read, headers, key, body } = spec;
  // Reading an empty body frees the connection.
  const content: unknown = await (body ? body.read(received, spec.exact) : received.text());
  if (!read) return undefined;
  if (!headers && key === undefined) return readWhole(content, read);

  let json: unknown = body ? content : {};
  if (key !== undefined) json = { [key]: content };
  for (const header of headers ?? []) {
    if (isObject(json)) setOwn(json, header.key, readHeader(header, received.headers));
  }
  return readWhole(json, read);
}

/** `undefined` is an empty body. Only a type that may be null can be read from that. */
export function readWhole<Value>(json: unknown, read: Read<Value>): Value {
  if (json !== undefined) return decode(json, read, { lenient: true });
  const reader = new Reader({ lenient: true });
  const value = read(undefined, reader);
  if (reader.mistakes.length === 0) return value;
  throw new DecodeError([{ pointer: '', detail: 'is missing: the response has no body' }]);
}

function readHeader(
  { name, from, isList, separator, isRequired }: HeaderSpec,
  headers: Headers,
): unknown {
  const text = headers.get(name);
  if (text === null) return isList && isRequired ? [] : undefined;
  if (!isList) return from(text) ?? text;
  const lines = (headers as { getSetCookie?: () => string[] }).getSetCookie?.() ?? [text];
  return (separator ? splitItems(text, separator, true) : lines).map((item) => from(item));
}
