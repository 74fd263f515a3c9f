import type { Row } from '../rows.js';

/** The text of a comment for a row, if it gets one. */
export type Annotate = (row: Row) => string | undefined;

export function withComment(line: string, comment: string | undefined): string {
  return comment === undefined ? `${line}\n` : `${line}  # ${comment}\n`;
}
