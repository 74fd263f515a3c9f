import { HttpError } from './http-error.js';
import { malformed } from './refusals.js';

export type Compression = 'gzip' | 'deflate' | 'br';

/** How a body is compressed, if it is, or the 415 for an encoding that is not among `supported`. */
export function compressionOf(
  contentEncoding: string | undefined,
  supported: () => readonly Compression[],
): Compression | HttpError | undefined {
  const name = contentEncoding?.toLowerCase().replace(/^x-gzip$/, 'gzip');
  if (!name || name === 'identity') return undefined;
  const known = supported();
  const detail = `The content encoding ${contentEncoding} is not supported.`;
  const headers = { 'accept-encoding': known.join(', ') };
  return known.find((other) => other === name) ?? new HttpError(415, detail, { headers });
}

/** `deflate` should have zlib's header, but some senders leave it out. */
export function hasZlibHeader([method = 0, flags = 0]: Uint8Array): boolean {
  return (method & 0x0f) === 8 && (method * 256 + flags) % 31 === 0;
}

export function corrupt(compression: Compression): HttpError {
  return malformed('body', `is not valid ${compression}`);
}
