// The keys that an app declares. It is plain data, since another copy of this package may read it.
import type { Segment } from './keys.js';

export type ScalarType =
  | 'string'
  | 'int'
  | 'bigint'
  | 'float'
  | 'bool'
  | 'duration'
  | 'bytes'
  | 'date'
  | 'url'
  | 'enum'
  | 'enum in any case'
  | 'custom';

/** A segment, or any name in a map, or any index in a list. */
export type KeyStep = Segment | { readonly any: 'name' | 'index' };

export interface DescribedKey {
  readonly path: readonly KeyStep[];
  /** `unknown` is a key that is read without a type, as a condition does. */
  readonly type: ScalarType | 'list' | 'map' | 'struct' | 'unknown';
  readonly choices?: readonly string[] | undefined;
  /** What a custom type takes, in words. */
  readonly expected?: string | undefined;
  readonly description?: string | undefined;
  /** Missing if the default cannot be written as text. */
  readonly defaultText?: string | undefined;
  readonly isRequired?: boolean;
  readonly isSecret?: boolean;
}
