import type { Problem } from './problem.js';
import { ERROR_ANSWER, type ErrorAnswer } from './route.js';

export const PROBLEM_JSON = 'application/problem+json';

/** An error response that generated code decides on by itself. */
export class Refusal extends Error {
  private readonly answer: ErrorAnswer;

  constructor(problem: Problem) {
    super(problem.detail);
    const text = JSON.stringify(problem);
    this.answer = {
      problem,
      headers: {},
      type: PROBLEM_JSON,
      text,
      event: text,
      isUndeclared: true,
    };
  }

  [ERROR_ANSWER](): ErrorAnswer {
    return this.answer;
  }
}

/** A Content-Type without its parameters, in lower case. */
export function bareType(contentType: string | null | undefined): string {
  return (contentType?.split(';')[0] ?? '').trim().toLowerCase();
}

export function isAmong(type: string, allowed: readonly string[]): boolean {
  return allowed.some(
    (each) => each === '*/*' || each === type || each === type.replace(/\/.*/, '/*'),
  );
}

/** Throws a 415 unless the type is allowed. An empty list allows any. */
export function demandType(what: string, type: string, allowed: readonly string[]): void {
  if (allowed.length === 0 || isAmong(type, allowed)) return;
  const detail = `${what} must be ${allowed.join(' or ')}.`;
  throw new Refusal({ title: 'Unsupported Media Type', status: 415, detail });
}
