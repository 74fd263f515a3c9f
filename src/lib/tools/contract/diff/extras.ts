// What a field that comes or goes means where a struct has extra properties.
import { typeName, withoutNull } from '../../idl/types.js';
import type { Level, Side } from './changes.js';
import { isInBody, type Slot } from './slots.js';

/** Whether a reader that lacks this field takes it for an extra property, and may reject it as one. */
export function missesExtras(slot: Slot, read: readonly Slot[]): boolean {
  const { field } = slot;
  const extras = read.find((each) => each.field.isExtra)?.field;
  if (extras?.type.kind !== 'map' || !isInBody(slot) || field.isExtra) return false;
  const { item } = extras.type;
  if (item.kind === 'any') return false;
  const mayBeNull = field.isNullable || field.writesNull;
  return (
    (mayBeNull && item.kind !== 'nullable') || typeName(withoutNull(item)) !== typeName(field.type)
  );
}

/** For a new field that a request may leave out. `why` continues the sentence that reports it. */
export function judgeAddition(
  slot: Slot,
  old: readonly Slot[],
  side: Side,
): { level: Level; why?: string } {
  const { isExtra, type, rule } = slot.field;
  if (side === 'response') {
    const why = ', and old clients read it as an extra property of another type';
    return missesExtras(slot, old) ? { level: 'breaking', why } : { level: 'safe' };
  }
  if (isInBody(slot) && old.some(({ field }) => field.isExtra)) {
    return { level: 'warning', why: ', and its key was an extra property' };
  }
  const takesAll = type.kind === 'map' && type.item.kind === 'any' && !rule;
  if (!isExtra || takesAll) return { level: 'safe' };
  return { level: 'warning', why: ', and checks keys that were ignored' };
}
