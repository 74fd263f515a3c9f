import { constants } from 'node:buffer';
import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate, inflateRaw } from 'node:zlib';
import { corrupt, hasZlibHeader, type Compression } from '../../core/content-encoding.js';
import { tooLarge } from '../../core/refusals.js';

/** Works off the main thread, and stops as soon as the result passes `limit`. */
export async function inflateBody(
  sent: Buffer,
  compression: Compression,
  limit: number,
): Promise<Buffer> {
  const deflate = hasZlibHeader(sent) ? inflate : inflateRaw;
  const decompress = { gzip: gunzip, deflate, br: brotliDecompress }[compression];
  const maxOutputLength = Math.min(Math.floor(limit), constants.MAX_LENGTH);
  try {
    return await promisify<Buffer, object, Buffer>(decompress)(sent, { maxOutputLength });
  } catch (error) {
    const isTooLarge = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
    throw isTooLarge ? tooLarge(limit) : corrupt(compression);
  }
}
