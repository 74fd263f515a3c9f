import { toBase64 } from './base64.js';
import { EncodeError, toIssue } from './issues.js';
import { isBlob, isBytes, own, type JsonObject } from './objects.js';
import type { Source } from './problem.js';
import { Reader, type Read } from './reader.js';
import { encode, type Write } from './write-values.js';

/** A field that travels outside a JSON body. Without a writer it is a scalar or a list of them. */
export interface Placement {
  readonly key: string;
  readonly in: Source;
  readonly name: string;
  /** It travels as JSON text. */
  readonly json?: Write<never>;
  /** It is a list whose items each travel as JSON text. */
  readonly jsonItems?: Write<never>;
  /** Its bytes are file parts, so the caller may give a `Blob` for each. */
  readonly isFile?: true;
}

export interface OutgoingSpec {
  readonly read: Read<unknown>;
  /** The writer of a JSON body, or the kind of form. */
  readonly body?: Write<never> | 'form' | 'multipart';
  readonly placements?: readonly Placement[];
}

export interface Outgoing {
  /** The path and the query. */
  target: string;
  readonly headers: Headers;
  readonly cookies: string[];
  body?: string | URLSearchParams | FormData;
}

const TRANSPORT_HEADERS = /^(connection|content-length|content-type|host|transfer-encoding)$/i;

/** Lays a request out for the wire. Throws an `EncodeError` if it does not fit its type. */
export function layOut(path: string, spec: OutgoingSpec | undefined, input: unknown): Outgoing {
  const outgoing: Outgoing = { target: path, headers: new Headers(), cookies: [] };
  if (!spec) return outgoing;

  const files = (spec.placements ?? []).filter(({ isFile }) => isFile).map(({ key }) => key);
  const reader = new Reader({ lenient: true, files });
  const filled = spec.read(input, reader) as JsonObject;
  if (reader.mistakes.length > 0) throw new EncodeError(reader.mistakes.map(toIssue));

  const query = new URLSearchParams();
  const form = spec.body === 'multipart' ? new FormData() : new URLSearchParams();
  for (const placement of spec.placements ?? []) {
    const { key, in: source, name } = placement;
    const parts = partsOf(own(filled, key), placement);
    // A header that the caller left out must not replace the client's own with a zero value.
    const isGiven = parts.length > 0 && (input as JsonObject)[key] != null;
    if (source === 'path') outgoing.target = fillPath(outgoing.target, placement, parts[0]);
    else if (source === 'query') parts.forEach((part) => query.append(name, partText(part)));
    else if (source === 'body') parts.forEach((part) => appendToForm(form, name, part));
    else if (isGiven) addHeader(outgoing, placement, partText(parts[0]));
  }

  const search = query.toString();
  if (search) outgoing.target += `?${search}`;
  if (typeof spec.body === 'function') {
    outgoing.headers.set('content-type', 'application/json');
    outgoing.body = encode(input as never, spec.body, spec.read);
  } else if (spec.body) {
    outgoing.body = form;
  }
  return outgoing;
}

function partsOf(value: unknown, { json, jsonItems }: Placement): unknown[] {
  if (value === undefined) return [];
  if (json) return [json(value as never)];
  if (!Array.isArray(value)) return [value];
  return jsonItems ? value.map((item) => jsonItems(item as never)) : value;
}

function partText(part: unknown): string {
  return isBytes(part) ? toBase64(part) : String(part);
}

function appendToForm(form: FormData | URLSearchParams, name: string, part: unknown): void {
  if (form instanceof URLSearchParams) {
    form.append(name, partText(part));
  } else if (isBlob(part)) {
    form.append(name, part, (part as { name?: string }).name || name);
  } else if (isBytes(part)) {
    form.append(name, new Blob([new Uint8Array(part)]), name);
  } else {
    // FormData turns every line end in a text part into CRLF, but leaves a file part alone.
    const text = partText(part);
    if (/[\r\n]/.test(text)) form.append(name, new Blob([text], { type: 'text/plain' }), name);
    else form.append(name, text);
  }
}

function refusePart({ key }: Placement, detail: string): never {
  throw new EncodeError([toIssue({ path: [key], detail })]);
}

function percentEncode(text: string, placement: Placement): string {
  try {
    return encodeURIComponent(text);
  } catch {
    return refusePart(placement, 'holds half of a character');
  }
}

function fillPath(path: string, placement: Placement, part: unknown): string {
  const rest = `{${placement.name}...}`;
  const isRest = path.includes(rest);
  const text = part === undefined ? '' : partText(part);
  if (text === '' && !isRest) refusePart(placement, 'is part of the path, and cannot be empty');

  const segments = isRest ? text.split('/') : [text];
  // URLs drop such segments however they are escaped, so the call would reach another route.
  if (segments.includes('.') || segments.includes('..')) {
    refusePart(placement, "is part of the path, and cannot be '.' or '..'");
  }
  const encoded = segments.map((segment) => percentEncode(segment, placement)).join('/');
  return path.replace(isRest ? rest : `{${placement.name}}`, encoded);
}

function addHeader(outgoing: Outgoing, placement: Placement, text: string): void {
  if (placement.in === 'cookie') {
    outgoing.cookies.push(`${placement.name}=${percentEncode(text, placement)}`);
  } else if (/[^\t -~\xa0-\xff]/.test(text)) {
    refusePart(placement, 'is sent as a header, which holds only printable Latin-1');
  } else if (/^[\t ]|[\t ]$/.test(text)) {
    refusePart(placement, 'is sent as a header, which drops the spaces around it');
  } else if (TRANSPORT_HEADERS.test(placement.name)) {
    refusePart(placement, `is the header ${placement.name}, which the transport sets`);
  } else {
    outgoing.headers.set(placement.name, text);
  }
}
