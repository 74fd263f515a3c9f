import { EncodeError, toIssue } from './issues.js';
import { isBlob, isBytes, own, type JsonObject } from './objects.js';
import type { BodyFormat, Content } from './payload.js';
import type { Source } from './problem.js';
import { Reader, type Read } from './reader.js';
import { headerText, joinItems, refuseField, valueText } from './texts.js';
import { encode, type Write } from './write-values.js';

/** Without a writer, a value is a scalar or a list of them. */
export interface Spelling {
  /** It travels as JSON text. */
  readonly json?: Write<never>;
  /** It is a list whose items each travel as JSON text. */
  readonly jsonItems?: Write<never>;
}

/** A field that travels outside a JSON body. */
export interface Placement extends Spelling {
  readonly key: string;
  readonly in: Source;
  readonly name: string;
  /** Its bytes are file parts, so the caller may give a `Blob` for each. */
  readonly isFile?: true;
  /** Turns a file into a part. */
  readonly toPart?: (file: never) => Promise<Blob>;
  /** What joins its items into one text. */
  readonly separator?: string;
  /** It travels as `name[key]=text`, spelt alike for every key or by the key. */
  readonly entries?: Spelling | ReadonlyMap<string, Spelling>;
  /** In a segment, the text between it and the parameter before. */
  readonly follows?: string;
}

export interface OutgoingSpec {
  readonly read: Read<unknown>;
  /** The writer of a JSON body, or the kind of form. */
  readonly body?: Write<never> | 'form' | 'multipart';
  /** Of a JSON body, if it is not `application/json`. */
  readonly type?: string;
  /** The field that is the whole body. If it `isRequest`, the caller gives only its value. */
  readonly whole?: { readonly key: string; readonly format: BodyFormat; readonly isRequest?: true };
  readonly placements?: readonly Placement[];
}

export interface Outgoing {
  path: string;
  readonly query: URLSearchParams;
  readonly headers: Headers;
  readonly cookies: string[];
  body?: Content['content'] | URLSearchParams | FormData;
}

const TRANSPORT_HEADERS = /^(connection|content-length|content-type|host|transfer-encoding)$/i;

/**
 * Lays a request out for the wire. Throws an `EncodeError` if it does not fit its type. `supplied`
 * are the headers that are sent anyway.
 */
export async function layOut(
  path: string,
  spec: OutgoingSpec | undefined,
  given: unknown,
  supplied: Headers,
): Promise<Outgoing> {
  const outgoing: Outgoing = {
    path,
    query: new URLSearchParams(),
    headers: new Headers(),
    cookies: [],
  };
  if (!spec) return outgoing;
  const { whole, placements = [] } = spec;
  const input = whole?.isRequest ? { [whole.key]: given } : given;
  const filled = fillIn(spec, input, supplied);

  const form = spec.body === 'multipart' ? new FormData() : new URLSearchParams();
  for (const placement of placements) {
    const { key, in: source } = placement;
    const pairs = pairsOf(own(filled, key), placement);
    const first = pairs[0]?.[1];
    // A header that the caller left out must not replace the client's own with a zero value.
    const isGiven = pairs.length > 0 && (input as JsonObject)[key] != null;
    if (source === 'path') outgoing.path = fillPath(outgoing.path, placement, first);
    else if (source === 'query') {
      pairs.forEach(([name, part]) => outgoing.query.append(name, valueText(part)));
    } else if (source === 'body') await appendToForm(form, pairs, placement);
    else if (isGiven) addHeader(outgoing, placement, valueText(first));
  }

  if (whole) {
    addWholeBody(outgoing, whole.format, own(filled, whole.key));
  } else if (typeof spec.body === 'function') {
    outgoing.headers.set('content-type', spec.type ?? 'application/json');
    outgoing.body = encode(input as never, spec.body, spec.read);
  } else if (spec.body) {
    outgoing.body = form;
  }
  return outgoing;
}

function fillIn(
  { read, whole, placements = [] }: OutgoingSpec,
  input: unknown,
  supplied: Headers,
): JsonObject {
  const files = placements.filter(({ isFile }) => isFile).map(({ key }) => key);
  const reader = new Reader({ lenient: true, source: 'memory', files });
  const filled = read(input, reader) as JsonObject;
  const mistakes = reader.mistakes.filter(({ path, code }) => {
    const placement = placements.find(({ key }) => key === path[0]);
    return code !== 'required' || path.length > 1 || !placement || !isSupplied(placement, supplied);
  });
  if (mistakes.length === 0) return filled;
  const start = whole?.isRequest ? 1 : 0;
  throw new EncodeError(
    mistakes.map(({ path, detail }) => toIssue({ path: path.slice(start), detail })),
  );
}

function isSupplied({ in: source, name }: Placement, headers: Headers): boolean {
  if (source === 'header') return headers.has(name);
  // A browser adds its own cookies.
  const cookies = headers.get('cookie')?.split(/;\s*/) ?? [];
  return (
    source === 'cookie' &&
    ('document' in globalThis || cookies.some((each) => each.startsWith(`${name}=`)))
  );
}

function addWholeBody(outgoing: Outgoing, format: BodyFormat, value: unknown): void {
  if (value === undefined) return;
  const { type, content, size, headers } = format.write(value as never);
  const disposition = headers?.['content-disposition'];
  outgoing.headers.set('content-type', type);
  if (disposition) outgoing.headers.set('content-disposition', disposition);
  if (size !== undefined) outgoing.headers.set('content-length', String(size));
  outgoing.body = content;
}

/** The names and the parts that a value travels as. */
function pairsOf(value: unknown, placement: Placement): [string, unknown][] {
  const { key, name, separator, entries } = placement;
  if (value == null && !placement.json) return [];
  if (entries && value !== undefined) {
    return Object.entries(value as JsonObject).flatMap(([entry, item]) => {
      if (/[[\]]/.test(entry)) refuseField(key, 'has a key with a bracket');
      const spelling = 'get' in entries ? entries.get(entry) : entries;
      if (item === null && !spelling?.json) {
        refuseField(key, 'holds a null, which brackets cannot carry');
      }
      return partsOf(item, spelling ?? {}).map((part): [string, unknown] => [
        `${name}[${entry}]`,
        part,
      ]);
    });
  }
  const parts = partsOf(value, placement);
  if (separator && parts.length > 0) {
    return [[name, joinItems(key, parts.map(valueText), separator)]];
  }
  return parts.map((part) => [name, part]);
}

function partsOf(value: unknown, { json, jsonItems }: Spelling): unknown[] {
  if (json && value !== undefined) return [json(value as never)];
  if (!Array.isArray(value)) return value == null ? [] : [value];
  return jsonItems ? value.map((item) => jsonItems(item as never)) : value;
}

async function appendToForm(
  form: FormData | URLSearchParams,
  pairs: readonly [string, unknown][],
  { toPart }: Placement,
): Promise<void> {
  for (const [name, part] of pairs) {
    if (form instanceof URLSearchParams) {
      form.append(name, valueText(part));
    } else if (toPart || isBlob(part)) {
      const blob = toPart ? await toPart(part as never) : (part as Blob);
      form.append(name, blob, (part as { name?: string }).name || name);
    } else if (isBytes(part)) {
      form.append(name, new Blob([new Uint8Array(part)]), name);
    } else {
      // FormData turns every line end in a text part into CRLF, but leaves a file part alone.
      const text = valueText(part);
      if (/[\r\n]/.test(text)) form.append(name, new Blob([text], { type: 'text/plain' }), name);
      else form.append(name, text);
    }
  }
}

function percentEncode(text: string, key: string): string {
  try {
    return encodeURIComponent(text);
  } catch {
    return refuseField(key, 'contains an unpaired surrogate, which cannot be percent-encoded');
  }
}

function fillPath(path: string, { key, name, follows }: Placement, part: unknown): string {
  const rest = `{${name}...}`;
  const isRest = path.includes(rest);
  const text = part === undefined ? '' : valueText(part);
  if (text === '' && !isRest) refuseField(key, 'is part of the path, and cannot be empty');
  if (follows && (follows + text).includes(follows, 1)) {
    refuseField(key, `is part of the path, and cannot hold the '${follows}' that comes before it`);
  }

  const segments = isRest ? text.split('/') : [text];
  // URLs drop such segments however they are escaped, so the call would reach another route.
  if (segments.includes('.') || segments.includes('..')) {
    refuseField(key, "is part of the path, and cannot be '.' or '..'");
  }
  const encoded = segments.map((segment) => percentEncode(segment, key)).join('/');
  return path.replace(isRest ? rest : `{${name}}`, encoded);
}

function addHeader(outgoing: Outgoing, { key, in: source, name }: Placement, text: string): void {
  if (source === 'cookie') return void outgoing.cookies.push(`${name}=${percentEncode(text, key)}`);
  headerText(key, text);
  if (TRANSPORT_HEADERS.test(name)) {
    refuseField(key, `is the header ${name}, which the transport sets`);
  }
  outgoing.headers.set(name, text);
}
