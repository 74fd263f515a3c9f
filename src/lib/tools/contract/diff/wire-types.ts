// Types as the wire sees them.
import { isTighter, limitsOf } from '../../idl/analysis/ranges.js';
import type { IntType, Rule, Type } from '../../idl/model.js';
import { INT, leafOf, typeName } from '../../idl/types.js';
import type { Side } from './changes.js';

/** Whether all that is written `fits` what its reader takes, or is of an `other` kind. */
export type Verdict = 'same' | 'fits' | 'overflows' | 'other';

/** `rule` is that of the side that writes, which may never have used its type's whole range. */
export function judgeInts(old: IntType, now: IntType, side: Side, rule: Rule | undefined): Verdict {
  if (old.min === now.min && old.max === now.max) return 'same';
  const written = limitsOf(side === 'request' ? old : now, rule).value;
  const read = limitsOf(side === 'request' ? now : old, undefined).value;
  const overflows =
    isTighter('min', read.min, written.min) || isTighter('max', read.max, written.max);
  return overflows ? 'overflows' : 'fits';
}

/** Equal for types whose values look alike at their top level. */
export function wireKind(type: Type): string {
  if (type.kind === 'enum') return `enum ${type.asString}`;
  if (type.kind === 'oneof') return `oneof ${type.declaration.tag}`;
  return type.kind === 'map' ? `map ${type.key}` : type.kind;
}

/** The type's name, and what its annotations or its declaration add on the wire. */
export function wireName(type: Type): string {
  const leaf = leafOf(type);
  const name = typeName(type);
  if (leaf.kind === 'enum') return `${name} (by ${leaf.asString ? 'name' : 'number'})`;
  if (leaf.kind === 'oneof') return `${name} (a oneof tagged ${leaf.declaration.tag})`;
  const isSized = leaf.kind === 'int' && (leaf.min !== INT.min || leaf.max !== INT.max);
  return isSized ? `${name} (${leaf.min} to ${leaf.max})` : name;
}
