export type Key = string | number;

/** One thing that is wrong with a value. */
export interface Issue {
  /** Where, as a JSON Pointer: `/contacts/0/email`. The whole value is the empty string. */
  readonly pointer: string;
  readonly detail: string;
}

export interface Mistake {
  readonly path: readonly Key[];
  readonly detail: string;
}

export function toIssue({ path, detail }: Mistake): Issue {
  const steps = path.map((key) => `/${String(key).replace(/~/g, '~0').replace(/\//g, '~1')}`);
  return { pointer: steps.join(''), detail };
}

export function listIssues(issues: readonly Issue[]): string {
  return issues.map(({ pointer, detail }) => `${pointer || 'the value'} ${detail}`).join('; ');
}

/** What was read does not fit its type. */
export class DecodeError extends Error {
  override readonly name = 'DecodeError';
  readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[]) {
    super(listIssues(issues));
    this.issues = issues;
  }
}

/** What was to be written does not fit its type. */
export class EncodeError extends TypeError {
  override readonly name = 'EncodeError';
  readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[]) {
    super(listIssues(issues));
    this.issues = issues;
  }
}
