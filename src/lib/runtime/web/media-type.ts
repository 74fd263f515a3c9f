import { HttpError } from './http-error.js';

export type BodyFormat = 'json' | 'form' | 'multipart';

const JSON_TYPE = /^application\/(?:[^/]+\+)?json$/;
const CHARSET = /;\s*charset\s*=\s*"?([^\s";]+)/i;

/** How to read a body, or the 415 for it. One with no stated type is taken as JSON. */
export function formatOf(contentType = '', contentEncoding = 'identity'): BodyFormat | HttpError {
  if (contentEncoding !== 'identity' && contentEncoding.toLowerCase() !== 'identity') {
    return new HttpError(415, `The content encoding ${contentEncoding} is not supported.`);
  }
  if (contentType === 'application/json') return 'json';

  const type = (contentType.split(';')[0] ?? '').trim().toLowerCase();
  if (type === 'multipart/form-data') return 'multipart';
  const charset = CHARSET.exec(contentType)?.[1] ?? 'utf-8';
  if (!/^(utf-?8|us-ascii)$/i.test(charset)) {
    return new HttpError(415, `The charset ${charset} is not supported. Send UTF-8.`);
  }
  if (type === '' || JSON_TYPE.test(type)) return 'json';
  if (type === 'application/x-www-form-urlencoded') return 'form';
  return new HttpError(415, `The media type ${type} is not supported. Send JSON or a form.`);
}
