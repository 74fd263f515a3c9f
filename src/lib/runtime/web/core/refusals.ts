// The rejections that every host words alike.
import { toIssue } from '../../../wire/issues.js';
import type { RequestIssue, Source } from '../../../wire/problem.js';
import { HttpError } from './http-error.js';

/** A rejection may quote the request a hundred times, so it quotes little of it. */
const MAX_DETAIL_LENGTH = 2000;

export function issueAt(source: Source, path: readonly string[], detail: string): RequestIssue {
  const shown =
    detail.length > MAX_DETAIL_LENGTH ? `${detail.slice(0, MAX_DETAIL_LENGTH)}…` : detail;
  return { in: source, ...toIssue({ path, detail: shown }) };
}

export function invalidAt(source: Source, path: readonly string[], detail: string): HttpError {
  return invalid([issueAt(source, path, detail)]);
}

export function invalid(errors: readonly RequestIssue[]): HttpError {
  return new HttpError(400, 'The request is invalid.', { extensions: { errors } });
}

export function malformed(source: Source, detail: string): HttpError {
  const errors = [{ in: source, pointer: '', detail }];
  return new HttpError(400, `The ${source} ${detail}.`, { extensions: { errors } });
}

export function noRoute(): HttpError {
  return new HttpError(404, 'No route has this path.');
}

export function wrongMethod(methods: readonly string[]): HttpError {
  const allow = methods.join(', ');
  return new HttpError(405, `This path takes ${allow}.`, { headers: { allow } });
}

export function tooLarge(limit: number): HttpError {
  return new HttpError(413, `The body is larger than the limit of ${limit} bytes.`);
}

export function shuttingDown(): HttpError {
  return new HttpError(503, 'The server is shutting down.');
}
