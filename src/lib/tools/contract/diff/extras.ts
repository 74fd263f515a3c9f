// What a field that comes or goes means where a struct has extra properties.
import { typeName, withoutNull } from '../../idl/types.js';
import { breaksIf, type Level, type Side } from './changes.js';
import { isInBody, type Slot } from './slots.js';

/** Whether a reader that lacks this field takes it for an extra property, and may refuse it as one. */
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

/** For a new field that a request may leave out. `old` are the slots that there were. */
export function reportAddition(
  slot: Slot,
  old: readonly Slot[],
  side: Side,
  report: (level: Level, why?: string) => void,
): void {
  const { isExtra, type, rule } = slot.field;
  if (side === 'response') {
    const isRefused = missesExtras(slot, old);
    return report(
      breaksIf(isRefused),
      isRefused ? ', and old clients read it as an extra property of another type' : '',
    );
  }
  if (isInBody(slot) && old.some(({ field }) => field.isExtra))
    return report('warning', ', and its key was an extra property');
  const takesAll = type.kind === 'map' && type.item.kind === 'any' && !rule;
  if (isExtra && !takesAll) return report('warning', ', and checks keys that were ignored');
  report('safe');
}
