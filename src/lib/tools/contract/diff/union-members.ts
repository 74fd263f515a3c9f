// Reports the members that a union has gained, lost or changed.
import type { Field, Type, Union } from '../../idl/model.js';
import { typeName } from '../../idl/types.js';
import { breaksIf, quoted, type Changes, type Report, type Side } from './changes.js';
import { pairUp } from './pairing.js';
import type { TypeJudge } from './type-judge.js';
import { alternativesOf, judgeUnknown, judgeUnused, pairAlternatives } from './unions.js';
import { levelOf, reportTypeChange } from './wire-types.js';

/**
 * A server rejects an unknown tag, and a client passes it through. Returns the old and the new type
 * of each tag that both unions have.
 */
export function compareTaggedUnions(
  [old, now]: readonly [Union, Union],
  side: Side,
  changes: Changes,
): [Type, Type][] {
  const { pairs, removed, added } = pairUp(tagsOf(old), tagsOf(now), [({ tag }) => tag]);
  for (const { tag, field } of removed) {
    const report = changes.about(`${now.name}.${field.name}`, now.location, side);
    report(breaksIf(side === 'request'), 'member-removed', `the tag ${quoted(tag)} is removed`);
  }
  for (const { tag, field } of added) {
    const report = changes.about(`${now.name}.${field.name}`, field.location, side);
    report('safe', 'member-added', `the tag ${quoted(tag)} is new`);
  }
  return pairs.map(([before, after]) => [before.field.type, after.field.type]);
}

function tagsOf({ members }: Union): { tag: string; field: Field }[] {
  return members.flatMap(({ tags, field }) => tags.map((tag) => ({ tag, field })));
}

/** There is no tag to pass through, so clients reject an unknown member just as servers do. */
export function compareUntaggedUnions(
  [old, now]: readonly [Type, Type & { kind: 'union' }],
  side: Side,
  judge: TypeJudge,
  changes: Changes,
): void {
  const { name, location } = now.declaration;
  const about = (type: Type): Report => changes.about(`${name}.${typeName(type)}`, location, side);
  const [before, after] = [alternativesOf(old), alternativesOf(now)];
  const { pairs, removed, added } = pairAlternatives(before, after);
  for (const [was, is] of pairs) {
    const report = about(is);
    reportTypeChange(was, is, judge.judgeItems(was, is, { side, report }), report);
  }
  for (const type of removed) {
    const verdict = side === 'request' ? judgeUnknown(type, after, side) : 'fits';
    about(type)(levelOf(verdict), 'member-removed', 'the member is removed');
  }
  for (const type of added) {
    const verdict = (side === 'request' ? judgeUnused : judgeUnknown)(type, before, side);
    const doubt = verdict === 'ambiguous' ? ', and may match values of another member' : '';
    about(type)(levelOf(verdict), 'member-added', `the member is new${doubt}`);
  }
}
