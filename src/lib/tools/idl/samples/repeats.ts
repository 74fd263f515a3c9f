import { Identities } from '../../../wire/sets.js';
import type { Type } from '../model.js';
import { asWritten } from './as-written.js';

/** The same for two items that a set takes for one. */
export function identityIn(item: Type, value: unknown): string {
  return new Identities().of(asWritten(item, value));
}

export function hasRepeats(item: Type, values: readonly unknown[]): boolean {
  return new Set(values.map((value) => identityIn(item, value))).size < values.length;
}
