import type { Enum, EnumMember, StringEnum } from '../../idl/model.js';
import { breaksIf, compareMarks, quoted, type Changes, type Side } from './changes.js';
import { pairUp } from './pairing.js';

/** A server rejects a member that it does not know, and a client passes it through. */
export function compareEnums(
  [old, now]: readonly [Enum, Enum],
  { asString, side }: { asString: boolean; side: Side },
  changes: Changes,
): void {
  const subjectOf = (member: EnumMember): string => `${now.name}.${member.name}`;
  const { pairs, removed, added } = pairUp(old.members, now.members, [
    (member) => member.name,
    (member) => String(member.value),
  ]);
  for (const [before, after] of pairs) {
    const report = changes.about(subjectOf(after), after.location, side);
    compareMarks(before, after, report, breaksIf(asString));
    if (before.value === after.value) continue;
    const message = `the number changed from ${before.value} to ${after.value}`;
    report(breaksIf(!asString), 'number-changed', message);
  }
  for (const member of removed) {
    const report = changes.about(subjectOf(member), now.location, side);
    report(breaksIf(side === 'request'), 'member-removed', 'the member is removed');
  }
  for (const member of added) {
    const report = changes.about(subjectOf(member), member.location, side);
    report('safe', 'member-added', 'the member is new');
  }
}

/** Only the strings are sent, so a member with a new string counts as removed and added. */
export function compareStringEnums(
  [old, now]: readonly [StringEnum, StringEnum],
  side: Side,
  changes: Changes,
): void {
  const { pairs, removed, added } = pairUp(old.members, now.members, [({ text }) => text]);
  for (const [before, after] of pairs) {
    compareMarks(before, after, changes.about(`${now.name}.${after.name}`, after.location, side));
  }
  for (const { name, text } of removed) {
    const report = changes.about(`${now.name}.${name}`, now.location, side);
    report(breaksIf(side === 'request'), 'member-removed', `the value ${quoted(text)} is removed`);
  }
  for (const { name, text, location } of added) {
    const report = changes.about(`${now.name}.${name}`, location, side);
    report('safe', 'member-added', `the value ${quoted(text)} is new`);
  }
}
