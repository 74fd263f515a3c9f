import { HttpError } from '../../core/http-error.js';
import { mediaTypeOf } from '../../core/media-type.js';
import { malformed } from '../../core/refusals.js';
import { Parsed } from './read-body.js';

/**
 * Reads a body of one media type. It may be async. If it throws, the response is a 400.
 *
 * @example
 * const lines: BodyParser = (bytes) => bytes.toString().split('\n');
 * router.mediaType('text/csv', lines);
 */
export type BodyParser = (bytes: Buffer, contentType: string) => unknown;

/** By media type. */
export type BodyParsers = ReadonlyMap<string, BodyParser>;

export function parserFor(
  parsers: BodyParsers,
  contentType: string | undefined,
): BodyParser | undefined {
  return parsers.size === 0 ? undefined : parsers.get(mediaTypeOf(contentType));
}

/** The bytes of a body, if they are still to be had. `express.text()` leaves a string. */
export function bytesOf(content: Buffer | Parsed): Buffer | undefined {
  if (!(content instanceof Parsed)) return content;
  return typeof content.value === 'string' ? Buffer.from(content.value) : undefined;
}

export async function runParser(
  parser: BodyParser,
  content: Buffer | Parsed,
  contentType: string,
): Promise<unknown> {
  const bytes = bytesOf(content);
  if (!bytes) return (content as Parsed).value;
  try {
    return await parser(bytes, contentType);
  } catch (error) {
    if (error instanceof HttpError) throw error;
    throw malformed('body', `is not valid ${mediaTypeOf(contentType)}`);
  }
}
