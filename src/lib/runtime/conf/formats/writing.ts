import type { Assignment } from '../model/document.js';

/** One line of output: a value, or an empty list or map. */
export interface Entry extends Pick<Assignment, 'path' | 'kind' | 'text' | 'origin'> {
  readonly key: string;
  readonly isQuoted: boolean;
  /** A `${` in its text starts a placeholder. */
  readonly isTemplate: boolean;
}

/** The text of a comment for an entry, if it gets one. */
export type Annotate = (entry: Entry) => string | undefined;

export function withComment(line: string, comment: string | undefined): string {
  return comment === undefined ? `${line}\n` : `${line}  # ${comment}\n`;
}

/** Nothing inside single quotes means anything to a shell. */
export function shellQuoted(text: string): string {
  return /^[\w./:@,+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
