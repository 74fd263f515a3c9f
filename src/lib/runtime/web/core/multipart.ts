// The libraries for multipart need Node's streams, and a host's `formData()` has no limits and
// ignores charsets. The body has been read whole, so no temporary file is ever made.
import { fromBase64 } from '../../../wire/base64.js';
import {
  charsetLabelOf,
  charsetNamed,
  decodeAs,
  decodeText,
  UTF_8,
  WINDOWS_1252,
} from './charsets.js';
import { HttpError } from './http-error.js';
import { mediaTypeOf } from './media-type.js';
import { parametersOf, parsePartHeaders, type PartHeaders } from './part-headers.js';
import { invalidAt, malformed } from './refusals.js';
import { addField, MAX_FIELDS, tooManyFields, type FieldMap } from './url-encoded.js';

const MAX_HEADER_BYTES = 16 * 1024;
const [TAB, LF, CR, SPACE, DASH] = [0x09, 0x0a, 0x0d, 0x20, 0x2d];
const LINE_END = Uint8Array.of(CR, LF);
const BLANK_LINE = Uint8Array.of(CR, LF, CR, LF);
const TWO_DASHES = Uint8Array.of(DASH, DASH);

/** A part of a multipart body that is a file. */
export interface FilePart {
  readonly bytes: Uint8Array;
  readonly filename: string | undefined;
  readonly type: string;
}

interface Delimiter {
  /** Where the part before it ends. */
  readonly start: number;
  /** Where the line end that follows it is. Absent for the closing delimiter. */
  readonly lineEnd: number | undefined;
}

export function parseMultipart<Upload>(
  body: Uint8Array,
  contentType: string,
  toUpload: (file: FilePart) => Upload,
): FieldMap<Upload> {
  const fields: FieldMap<Upload> = new Map();
  for (const part of splitParts(body, contentType)) {
    const headersEnd = endOfHeaders(part);
    const headers = parsePartHeaders(part.subarray(0, headersEnd));
    const { name, filename } = headers;
    // A part may lack a name, and then no one can ask for it.
    if (!name) continue;
    const sent = part.subarray(headersEnd + BLANK_LINE.length, -LINE_END.length);
    const bytes = undoTransferEncoding(sent, name, headers);
    const type = mediaTypeOf(headers.contentType);
    // A browser sends a file input with no file chosen as an empty part with an empty file name.
    if (filename === '' && bytes.length === 0) continue;
    if (filename === undefined && type !== 'application/octet-stream') {
      addField(fields, name, textOf(bytes, name, headers));
    } else {
      // A copy, so that a small file that is kept does not keep the whole body.
      addField(fields, name, toUpload({ bytes: new Uint8Array(bytes), filename, type }));
    }
  }
  return fields;
}

function badMultipart(reason: string): HttpError {
  return malformed('body', `is not valid multipart: ${reason}`);
}

/** Each part comes with the line ends before and after it. */
function splitParts(body: Uint8Array, contentType: string): Uint8Array[] {
  const boundary = parametersOf(contentType).get('boundary');
  if (!boundary) throw badMultipart('its Content-Type names no boundary');
  const marker = Uint8Array.from(`\r\n--${boundary}`, (character) => character.charCodeAt(0));
  const opening = marker.subarray(LINE_END.length);
  const atStart = isAt(body, opening, 0) ? delimiterAt(body, 0, opening.length) : undefined;

  const parts: Uint8Array[] = [];
  let { lineEnd } = atStart ?? nextDelimiter(body, marker, 0);
  while (lineEnd !== undefined) {
    if (parts.length === MAX_FIELDS) throw tooManyFields();
    const next = nextDelimiter(body, marker, lineEnd);
    parts.push(body.subarray(lineEnd, next.start + LINE_END.length));
    lineEnd = next.lineEnd;
  }
  return parts;
}

/** Only the marker's first byte is a CR, so failed matches never overlap, and the time is linear. */
function nextDelimiter(body: Uint8Array, marker: Uint8Array, from: number): Delimiter {
  for (let at = from; at < body.length; at++) {
    if (body[at] !== CR || !isAt(body, marker, at)) continue;
    const delimiter = delimiterAt(body, at, marker.length);
    if (delimiter) return delimiter;
  }
  throw badMultipart('it ends before its closing boundary');
}

/** A line that only begins like the boundary is content. */
function delimiterAt(body: Uint8Array, start: number, length: number): Delimiter | undefined {
  let at = start + length;
  if (isAt(body, TWO_DASHES, at)) return { start, lineEnd: undefined };
  while (body[at] === SPACE || body[at] === TAB) at++;
  return isAt(body, LINE_END, at) ? { start, lineEnd: at } : undefined;
}

function isAt(bytes: Uint8Array, wanted: Uint8Array, at: number): boolean {
  for (let index = 0; index < wanted.length; index++) {
    if (bytes[at + index] !== wanted[index]) return false;
  }
  return true;
}

function endOfHeaders(part: Uint8Array): number {
  for (let at = 0; at < part.length; at++) {
    if (isAt(part, BLANK_LINE, at)) return at;
    if (at < MAX_HEADER_BYTES) continue;
    throw new HttpError(
      413,
      `A part's headers are larger than the limit of ${MAX_HEADER_BYTES} bytes.`,
    );
  }
  throw badMultipart('a part has no blank line after its headers');
}

function undoTransferEncoding(
  sent: Uint8Array,
  name: string,
  { transferEncoding }: PartHeaders,
): Uint8Array {
  if (transferEncoding === 'quoted-printable') {
    throw invalidAt('body', [name], 'is quoted-printable, which is not supported');
  }
  if (transferEncoding !== 'base64') return sent;
  const digits = new Uint8Array(sent.length);
  let length = 0;
  for (const byte of sent) if (byte > SPACE) digits[length++] = byte;
  const bytes = fromBase64(decodeText(digits.subarray(0, length), WINDOWS_1252));
  if (!bytes) throw invalidAt('body', [name], 'is not valid base64');
  return bytes;
}

function textOf(bytes: Uint8Array, name: string, { contentType }: PartHeaders): string {
  const label = charsetLabelOf(contentType) ?? UTF_8;
  const charset = charsetNamed(label);
  if (!charset) throw invalidAt('body', [name], `has the charset ${label}, which is not supported`);
  const text = decodeAs(bytes, charset);
  if (text === undefined) throw invalidAt('body', [name], `is not valid ${charset.toUpperCase()}`);
  return text;
}
