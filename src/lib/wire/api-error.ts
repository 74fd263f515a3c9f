import { listIssues } from './issues.js';
import { parseJson, Unreadable } from './json.js';
import { isObject } from './objects.js';
import type { Problem } from './problem.js';

/** The server answered with an error, or ended a stream with one. */
export class ApiError<Name extends string = string> extends Error {
  override readonly name = 'ApiError' as Name;
  readonly status: number;
  readonly problem: Problem;
  readonly headers: Headers;

  constructor(problem: Problem, headers: Headers = new Headers()) {
    const { status, title, detail, errors } = problem;
    const areIssues = Array.isArray(errors) && errors.every(isIssue);
    const reason = areIssues ? listIssues(problem.errors ?? []) : '';
    super([`${status} ${title}`, reason || detail].filter(Boolean).join(': '));
    this.status = status;
    this.problem = problem;
    this.headers = headers;
  }
}

function isIssue(value: unknown): boolean {
  return (
    isObject(value) && typeof value['pointer'] === 'string' && typeof value['detail'] === 'string'
  );
}

/** Reads a problem document. Any other text, such as a proxy's page, becomes the `detail`. */
export function toProblem(text: string, status: number, title: string): Problem {
  const json = parseJson(text);
  if (!isObject(json) || json instanceof Unreadable) {
    const detail = text.trim();
    return detail ? { title, status, detail } : { title, status };
  }
  return {
    ...json,
    title: typeof json['title'] === 'string' ? json['title'] : title,
    status: typeof json['status'] === 'number' ? json['status'] : status,
  };
}
