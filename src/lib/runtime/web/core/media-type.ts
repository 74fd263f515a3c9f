import { HttpError } from './http-error.js';

export type BodyFormat = 'json' | 'form' | 'multipart';

export const JSON_TYPE = 'application/json; charset=utf-8';

const JSON_TYPES = /^application\/(?:[^/]+\+)?json$/;
const CHARSET = /;\s*charset\s*=\s*"?([^\s";]+)/i;

/** A Content-Type without its parameters, in lower case. */
export function mediaTypeOf(contentType = ''): string {
  return (contentType.split(';')[0] ?? '').trim().toLowerCase();
}

export function encodingRefusal(contentEncoding: string | undefined): HttpError | undefined {
  if (contentEncoding === undefined || contentEncoding.toLowerCase() === 'identity') return;
  return new HttpError(415, `The content encoding ${contentEncoding} is not supported.`);
}

export function charsetRefusal(contentType: string): HttpError | undefined {
  const charset = CHARSET.exec(contentType)?.[1] ?? 'utf-8';
  if (/^(utf-?8|us-ascii)$/i.test(charset)) return;
  return new HttpError(415, `The charset ${charset} is not supported. Send UTF-8.`);
}

/** How to read a body, or the 415 for it. One with no stated type is taken as JSON. */
export function formatOf(contentType = '', supported = 'JSON or a form'): BodyFormat | HttpError {
  if (contentType === 'application/json') return 'json';
  const type = mediaTypeOf(contentType);
  if (type === 'multipart/form-data') return 'multipart';
  if (type === '' || JSON_TYPES.test(type)) return charsetRefusal(contentType) ?? 'json';
  if (type === 'application/x-www-form-urlencoded') return charsetRefusal(contentType) ?? 'form';
  return new HttpError(415, `The media type ${type} is not supported. Send ${supported}.`);
}
