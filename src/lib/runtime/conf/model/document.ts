import type { Path } from './keys.js';
import type { Origin } from './origin.js';

/** One thing that a source says about one key. */
export interface Assignment {
  readonly path: Path;
  /** `list` and `map` are the empty ones. */
  readonly kind: 'value' | 'null' | 'list' | 'map';
  /** As typed, with its placeholders. */
  readonly text: string;
  readonly origin: Origin;
  /** Its format marked it as a string, so output does too, even if it looks like a number. */
  readonly isQuoted?: boolean;
  /** Its text is never expanded. */
  readonly isLiteral?: boolean;
  /** The default of a binding, which is shown but which no placeholder finds. */
  readonly isFallback?: boolean;
}

/** A file, one document of a file, or another source. */
export type Document = readonly Assignment[];
