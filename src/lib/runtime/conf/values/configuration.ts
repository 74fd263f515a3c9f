import type { Diagnostic } from '../../../base/diagnostics/types.js';
import type { Store } from './store.js';

/** The merged layers, with the profiles that chose them. */
export interface Configuration {
  readonly store: Store;
  readonly profiles: readonly string[];
  /** Every profile that a file, a document or the code mentions. */
  readonly knownProfiles: readonly string[];
  readonly warnings: readonly Diagnostic[];
}
