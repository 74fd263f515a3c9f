export type Key = string | number;

/** One thing that is wrong with a value. */
export interface Issue {
  /** Where, as a JSON Pointer: `/contacts/0/email`. The whole value is the empty string. */
  readonly pointer: string;
  readonly detail: string;
}

/** What kind of thing is wrong. These never change, so code may depend on them. */
export type IssueCode = 'required' | 'type' | 'rule' | 'unknown' | 'syntax' | 'limit';

export interface Mistake {
  readonly path: readonly Key[];
  readonly detail: string;
  readonly code: IssueCode;
}

/** A hundred pointers through one huge map key would be a hundred times the request. */
const MAX_KEY_LENGTH = 256;

function pointerStep(key: Key): string {
  const text = String(key);
  const shown = text.length > MAX_KEY_LENGTH ? `${text.slice(0, MAX_KEY_LENGTH)}…` : text;
  return `/${shown.replace(/~/g, '~0').replace(/\//g, '~1')}`;
}

export function toIssue({ path, detail }: Omit<Mistake, 'code'>): Issue {
  return { pointer: path.map(pointerStep).join(''), detail };
}

export function listIssues(issues: readonly Issue[]): string {
  return issues.map(({ pointer, detail }) => `${pointer || 'the value'} ${detail}`).join('; ');
}

/** A value that was read does not fit its type. */
export class DecodeError extends Error {
  override readonly name = 'DecodeError';
  readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[]) {
    super(listIssues(issues));
    this.issues = issues;
  }
}

/** A value that was to be written does not fit its type. */
export class EncodeError extends TypeError {
  override readonly name = 'EncodeError';
  readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[]) {
    super(listIssues(issues));
    this.issues = issues;
  }
}
