// Compares what two declarations have apart from their members: name, rule and strictness.
import type { Composite, Declared } from '../../idl/model.js';
import { breaksIf, type Changes, type Report, type Side } from './changes.js';
import { compareStructRules } from './rules.js';

export function compareDeclarations(
  old: Declared | Composite,
  now: Declared | Composite,
  side: Side,
  changes: Changes,
): void {
  const report = changes.about(now.name, now.location, side);
  if (old.name !== now.name) report('safe', 'renamed', `it takes the place of ${old.name}`);
  if ('rule' in old && 'rule' in now) compareStructRules(old, now, side, report);
  if (side === 'request' && 'kind' in old && 'kind' in now) compareStrictness(old, now, report);
}

/** Only servers check that a struct is closed or a union exclusive. */
function compareStrictness(old: Composite, now: Composite, report: Report): void {
  if (old.kind === 'struct' && now.kind === 'struct' && old.isClosed !== now.isClosed) {
    const message = `unknown keys are ${now.isClosed ? 'now' : 'no longer'} rejected`;
    report(now.isClosed ? 'warning' : 'safe', 'rule-changed', message);
  }
  if (old.kind === 'union' && now.kind === 'union' && (old.isExclusive || now.isExclusive)) {
    const isStricter =
      now.isExclusive && (!old.isExclusive || now.members.length > old.members.length);
    const message = `a value that fits several members is ${now.isExclusive ? 'now' : 'no longer'} rejected`;
    if (isStricter || !now.isExclusive) report(breaksIf(isStricter), 'rule-changed', message);
  }
}
