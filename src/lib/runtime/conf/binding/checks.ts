import type { Spec } from './types.js';

/**
 * Why a value fails its checks. A schema's words and a thrown error may quote the value, so they
 * are left out when it holds a secret.
 */
export function failedChecks(spec: Spec, value: unknown, holdsSecret: boolean): string[] {
  return spec.checks.flatMap(({ test, message }) => {
    try {
      // Some schemas are functions too.
      if (!('~standard' in test)) return test(value as never) === true ? [] : [message];
      const result = test['~standard'].validate(value);
      if (result instanceof Promise) return ['has an async check, but checks must be synchronous'];
      if (!result.issues) return [];
      return holdsSecret ? [message] : result.issues.map((issue) => `${message}: ${issue.message}`);
    } catch (error) {
      return [withCause(message, error, holdsSecret)];
    }
  });
}

export function withCause(message: string, error: unknown, holdsSecret: boolean): string {
  return holdsSecret || !(error instanceof Error) ? message : `${message}: ${error.message}`;
}
