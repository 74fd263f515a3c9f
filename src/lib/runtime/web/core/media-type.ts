import { charsetLabelOf, charsetNamed, UTF_8, WINDOWS_1252 } from './charsets.js';
import { HttpError } from './http-error.js';

export type BodyFormat = 'json' | 'form' | 'multipart';

export const JSON_TYPE = 'application/json; charset=utf-8';

const JSON_TYPES = /^application\/(?:[^/]+\+)?json$/;

/** A Content-Type without its parameters, in lower case. */
export function mediaTypeOf(contentType = ''): string {
  return (contentType.split(';')[0] ?? '').trim().toLowerCase();
}

/** The 415 for a body in a charset that its format does not take. */
export function charsetRefusal(
  contentType: string,
  format: 'json' | 'form' | 'xml' | 'text',
): HttpError | undefined {
  const label = charsetLabelOf(contentType);
  const charset = charsetNamed(label);
  // JSON is UTF-8 by definition.
  if (charset === UTF_8 || (charset === WINDOWS_1252 && format !== 'json')) return;
  return new HttpError(415, `The charset ${label} is not supported. Send UTF-8.`);
}

/** How to read a body, or the 415 for it. One with no stated type is taken as JSON. */
export function formatOf(contentType = '', supported = 'JSON or a form'): BodyFormat | HttpError {
  if (contentType === 'application/json') return 'json';
  const type = mediaTypeOf(contentType);
  if (type === 'multipart/form-data') return 'multipart';
  if (type === '' || JSON_TYPES.test(type)) return charsetRefusal(contentType, 'json') ?? 'json';
  if (type === 'application/x-www-form-urlencoded') {
    return charsetRefusal(contentType, 'form') ?? 'form';
  }
  return new HttpError(415, `The media type ${type} is not supported. Send ${supported}.`);
}
