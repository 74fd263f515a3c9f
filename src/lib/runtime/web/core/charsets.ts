import { malformed } from './refusals.js';

export const UTF_8 = 'utf-8';
export const WINDOWS_1252 = 'windows-1252';

const CHARSET = /;\s*charset\s*=\s*"?([^\s";]+)/i;
const BODY_DECODER = new TextDecoder(UTF_8, { fatal: true });

/** The charset that a Content-Type declares, as it is spelled there. */
export function charsetLabelOf(contentType: string): string | undefined {
  return CHARSET.exec(contentType)?.[1];
}

/** The standard name for a label, if the host knows it. As in browsers, ISO-8859-1 is windows-1252. */
export function charsetNamed(label = UTF_8): string | undefined {
  // Senders call UTF-8 ASCII, and true ASCII reads the same either way.
  if (/^(?:utf-?8|(?:us-)?ascii)$/i.test(label)) return UTF_8;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Returns `undefined` if the bytes are not valid in the charset. */
export function decodeAs(bytes: Uint8Array, charset: string): string | undefined {
  try {
    const decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: true });
    if (charset === UTF_8) return decoder.decode(bytes);
    // Without `stream`, some versions of Node read 0x80 to 0x9F of windows-1252 as control characters.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** The text of a whole body. Throws a 400 if it is not valid in the charset. */
export function decodeText(bytes: Uint8Array, charset = UTF_8): string {
  const text = charset === UTF_8 ? decodeUtf8(bytes) : decodeAs(bytes, charset);
  if (text === undefined) throw malformed('body', `is not valid ${charset.toUpperCase()}`);
  return text;
}

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return BODY_DECODER.decode(bytes);
  } catch {
    return undefined;
  }
}
