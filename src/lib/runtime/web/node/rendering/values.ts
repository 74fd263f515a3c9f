import { hasNoBody } from '../../core/base-context.js';
import { JSON_TYPE } from '../../core/media-type.js';
import type { NodeContext } from '../http/node-context.js';
import { unwrapCollection } from './collections.js';
import { sendStream } from './streams.js';

export const TEXT_TYPE = 'text/plain; charset=utf-8';
export const BYTES_TYPE = 'application/octet-stream';

/** They describe a fetched response's own connection, and the coding that `fetch` has undone. */
const TRANSPORT_HEADERS =
  /^(?:connection|keep-alive|transfer-encoding|content-(?:encoding|length))$/;

type Raw = Uint8Array | ArrayBuffer | Blob | Response | AsyncIterable<unknown>;

/** Whether a value is content as it stands, and not data to be written as JSON. */
export function isRaw(value: unknown): value is Raw {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Uint8Array || Symbol.asyncIterator in value) return true;
  // Naming these classes would make Node load its fetch implementation.
  const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  return tag === 'ArrayBuffer' || tag === 'Blob' || tag === 'File' || tag === 'Response';
}

export function toJson(value: unknown): string {
  const text = JSON.stringify(value) ?? 'null';
  // A replacer is slow, and only needed if something came out empty, as a collection does.
  return text.includes('{}')
    ? JSON.stringify(value, (_key, member) => unwrapCollection(member))
    : text;
}

export function sendContent(
  context: NodeContext,
  content: string | Uint8Array,
  type: string,
): void {
  const status = context.statusCode ?? 200;
  context.send(status, hasNoBody(status) ? undefined : content, type);
}

/** Sends what a handler returned, by the default rules. Only a stream gives a promise. */
export function sendValue(context: NodeContext, value: unknown): Promise<void> | void {
  if (value === undefined) return context.send(context.statusCode ?? 204);
  if (typeof value === 'string') return sendContent(context, value, TEXT_TYPE);
  if (!isRaw(value)) return sendContent(context, toJson(value), JSON_TYPE);
  if (value instanceof Uint8Array) return sendContent(context, value, BYTES_TYPE);
  if (value instanceof ArrayBuffer) return sendContent(context, new Uint8Array(value), BYTES_TYPE);

  const status = context.statusCode ?? 200;
  if (Symbol.asyncIterator in value) {
    return sendStream(context, status, value, { 'content-type': BYTES_TYPE });
  }
  if (!(value instanceof Blob)) return sendResponse(context, value);
  const headers = { 'content-type': value.type || BYTES_TYPE, 'content-length': value.size };
  return sendStream(context, status, value.stream(), headers);
}

function sendResponse(context: NodeContext, response: Response): Promise<void> | void {
  const isFetched = response.type !== 'default';
  context.applyHeaders();
  for (const [name, value] of response.headers) {
    if (name === 'set-cookie') context.res.appendHeader(name, value);
    else if (!isFetched || !TRANSPORT_HEADERS.test(name)) context.setHeader(name, value);
  }
  if (!response.body) return context.send(response.status);
  return sendStream(context, response.status, response.body, {});
}

/** Percent-encodes what a header cannot hold, and the backslash that browsers read as a slash. */
export function toLocation(url: string | URL): string {
  return String(url).replace(/[^\x21-\x5b\x5d-\x7e]+/g, encodeURIComponent);
}
