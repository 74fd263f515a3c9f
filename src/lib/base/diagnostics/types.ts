export type Severity = 'error' | 'warning';

/** A place in a text. Lines and columns count from 1; columns and `length` in UTF-16 units. */
export interface Location {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly length: number;
  /** The line to show in a code frame. Without it there is no frame. */
  readonly lineText?: string;
}

export interface Diagnostic {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly location?: Location;
  /** How to fix the problem. */
  readonly hint?: string;
}
