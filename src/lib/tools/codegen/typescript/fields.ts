// What the reader and the writer of a field have in common.
import { quote } from '../../emit/typescript-syntax.js';
import { fallbackOf } from '../../idl/analysis/absence.js';
import type { Field } from '../../idl/model.js';
import type { Module } from './module.js';
import { valueText } from './type-text.js';

export const EMPTY_TEXTS = { bytes: quote(''), list: '[]', map: '{}', struct: '{}' };

/** The value that an absent field gets, as code that both its reader and its writer accept. */
export function fallbackText(
  module: Module,
  field: Field,
  verb: 'read' | 'write',
): string | undefined {
  const fallback = fallbackOf(field);
  if (!fallback) return undefined;
  if (fallback.kind === 'empty') {
    const isBytes = fallback.of === 'bytes' && verb === 'write';
    return isBytes ? module.rt('NO_BYTES') : EMPTY_TEXTS[fallback.of];
  }
  const { type } = field;
  const asString = type.kind === 'enum' && type.asString;
  const isPlainZero = field.whenAbsent === 'zero' && fallback.kind === 'member' && !asString;
  return isPlainZero ? '0' : valueText(module, fallback, asString);
}
