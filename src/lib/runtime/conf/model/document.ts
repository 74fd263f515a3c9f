import type { Diagnostic } from '../../../base/diagnostics/types.js';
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
  /** Stands for "not set" where something must win over the lower layers. Any default beats it. */
  readonly isStandIn?: boolean;
  /** It comes from a mounted file, so it is a secret whatever its key. */
  readonly isSecret?: boolean;
  /** Why its file cannot be read. That is an error only if something asks for the value. */
  readonly failure?: Diagnostic;
  /** Its file holds no text, such as a key store. It has a `failure`, and is never listed. */
  readonly isBinary?: boolean;
}

/** A file, one document of a file, or another source. */
export type Document = readonly Assignment[];
