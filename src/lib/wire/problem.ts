import type { Issue, IssueCode } from './issues.js';

export type Source = 'body' | 'path' | 'query' | 'header' | 'cookie';

/** A mistake in a request. Outside the body, the pointer starts with the parameter's name. */
export interface RequestIssue extends Issue {
  readonly in: Source;
}

/** The same, as `onInvalid` gets it. */
export interface InvalidIssue extends RequestIssue {
  readonly code: IssueCode;
}

/**
 * An error response, after RFC 9457.
 *
 * @example
 * const problem: Problem = { title: 'Not Found', status: 404, detail: 'no such book' };
 */
export interface Problem {
  readonly type?: string;
  readonly title: string;
  readonly status: number;
  readonly detail?: string;
  readonly errors?: readonly RequestIssue[];
  readonly [extension: string]: unknown;
}
