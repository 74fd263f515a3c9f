import { decodeAs, decodeText, UTF_8, WINDOWS_1252 } from './charsets.js';
import { escapedByteAt } from './url-encoded.js';

/** More than any sender uses. Reading all of a flood of them would take seconds. */
const MAX_PARAMETERS = 32;
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"([^"\\]*(?:\\.[^"\\]*)*)"|([^;]*))/gs;
const WANTED = /(?:^|\r\n)content-(disposition|type|transfer-encoding):([^\r\n]*)/gi;

/** What the headers of a multipart part say. */
export interface PartHeaders {
  /** Absent if the part is no field of the form. */
  readonly name: string | undefined;
  readonly filename: string | undefined;
  readonly contentType: string;
  readonly transferEncoding: string;
}

export function parsePartHeaders(bytes: Uint8Array): PartHeaders {
  // Names are sent in the charset of the page, which is not stated.
  const text = decodeAs(bytes, UTF_8) ?? decodeText(bytes, WINDOWS_1252);
  const unfolded = text.replace(/\r\n(?=[ \t])/g, '');
  const headers = new Map<string, string>();
  for (const [, name = '', value = ''] of unfolded.matchAll(WANTED)) {
    if (!headers.has(name.toLowerCase())) headers.set(name.toLowerCase(), value.trim());
  }
  const disposition = headers.get('disposition') ?? '';
  const parameters = parametersOf(/^form-data\s*;/i.test(disposition) ? disposition : '');
  return {
    name: unescaped(valueOf(parameters, 'name')),
    filename: unescaped(valueOf(parameters, 'filename')),
    contentType: headers.get('type') || 'text/plain',
    transferEncoding: headers.get('transfer-encoding')?.toLowerCase() ?? 'binary',
  };
}

/** These are the characters that `FormData` escapes. */
function unescaped(name: string | undefined): string | undefined {
  return name?.replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}

/** The `name=value` pairs that follow a header's value, by their names in lower case. */
export function parametersOf(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  let count = 0;
  for (const [, name = '', quoted, bare = ''] of header.matchAll(PARAMETER)) {
    // Any other backslash stays: it comes from a Windows path.
    parameters.set(name.toLowerCase(), quoted?.replace(/\\(["\\])/g, '$1') ?? bare.trim());
    if (++count === MAX_PARAMETERS) break;
  }
  return parameters;
}

/** `name*=UTF-8''a%20b` (RFC 8187) comes before `name=`. */
function valueOf(parameters: Map<string, string>, name: string): string | undefined {
  const [, charset, escaped] = /^([^']*)'[^']*'(.*)$/.exec(parameters.get(`${name}*`) ?? '') ?? [];
  if (charset === undefined || escaped === undefined) return parameters.get(name);
  return decodeAs(percentDecode(escaped), charset || UTF_8) ?? parameters.get(name) ?? escaped;
}

function percentDecode(text: string): Uint8Array {
  const bytes = new TextEncoder().encode(text);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const escaped = escapedByteAt(bytes, at);
    bytes[length++] = escaped ?? bytes[at] ?? 0;
    if (escaped !== undefined) at += 2;
  }
  return bytes.subarray(0, length);
}
