// Decides whether each value that one side writes is a value that the other side can read.
import { requiredField } from '../../idl/check/made-fields.js';
import type { Rule, Type } from '../../idl/model.js';
import { withoutNull } from '../../idl/types.js';
import type { Report, Side } from './changes.js';
import { compareRules } from './rules.js';
import {
  alternativesOf,
  isUntagged,
  judgeUnknown,
  judgeUnused,
  pairAlternatives,
  tagOf,
  writesTagOf,
} from './unions.js';
import {
  judgeInts,
  judgeSets,
  judgeTexts,
  reportTypeChange,
  wireKind,
  worstOf,
  type Verdict,
} from './wire-types.js';

/** The direction in which a type is sent, and where to report what changed in it. */
interface Use {
  readonly side: Side;
  readonly report: Report;
}

type OnSameKind = (old: Type, now: Type, side: Side) => void;

export class TypeJudge {
  readonly #onSameKind: OnSameKind;
  /** The pairs that are being judged member by member, which a recursive union meets again. */
  readonly #open: (readonly [Type, Type])[] = [];

  /** The judge does not look inside two declarations of one kind. It passes them to `onSameKind`. */
  constructor(onSameKind: OnSameKind) {
    this.#onSameKind = onSameKind;
  }

  /** Reports a changed type, and returns whether the two are still of one kind. */
  compare(old: Type, now: Type, use: Use, rule?: Rule): boolean {
    const verdict = this.#judge(old, now, use, rule);
    reportTypeChange(old, now, verdict, use.report);
    return verdict !== 'other';
  }

  /** For items and members, whose rules are those of their named types. */
  judgeItems(old: Type, now: Type, use: Use): Verdict {
    const { side, report } = use;
    const verdict = this.#judge(old, now, use, side === 'request' ? old.named?.rule : undefined);
    const named = now.named ?? old.named;
    const isWrapper = [old, now].some(({ kind }) => kind === 'union' || kind === 'nullable');
    if (!named || verdict === 'other' || isWrapper) return verdict;

    const before = requiredField(named.name, old, named.location);
    const after = requiredField(named.name, now, named.location);
    compareRules(before, after, side, (level, kind, message) =>
      report(level, kind, `for ${named.name}, ${message}`),
    );
    return verdict;
  }

  #judge(old: Type, now: Type, use: Use, rule?: Rule): Verdict {
    const { side } = use;
    if (old.kind === 'nullable' || now.kind === 'nullable') {
      const inner = this.judgeItems(withoutNull(old), withoutNull(now), use);
      if (old.kind === now.kind) return inner;
      const reader = side === 'request' ? now : old;
      return worstOf(inner, reader.kind === 'nullable' ? 'fits' : 'overflows');
    }
    if (old.kind === 'int' && now.kind === 'int') return judgeInts(old, now, side, rule);
    if (wireKind(old) !== wireKind(now)) {
      const hasUnion = old.kind === 'union' || now.kind === 'union';
      return hasUnion ? this.#judgeAlternatives(old, now, use) : judgeTexts(old, now, side, rule);
    }
    if ('item' in old && 'item' in now) {
      return worstOf(judgeSets(old, now, side), this.judgeItems(old.item, now.item, use));
    }
    this.#onSameKind(old, now, side);
    return 'same';
  }

  /** For a union and another type, or for unions that differ in their tag. */
  #judgeAlternatives(old: Type, now: Type, use: Use): Verdict {
    if (this.#open.some(([a, b]) => a === old && b === now)) return 'same';
    const { side } = use;
    const isRequest = side === 'request';
    const reader = isRequest ? now : old;
    const [oldTags, newTags] = [old, now].map((type) => alternativesOf(type).map(tagOf));
    const losesTag = (type: Type, tags: unknown[] = []): boolean =>
      tagOf(type) !== undefined && !tags.includes(tagOf(type));
    const opensTags = losesTag(old, newTags) || losesTag(now, oldTags);
    const [before, after] = [alternativesOf(old, opensTags), alternativesOf(now, opensTags)];
    const { pairs, removed, added } = pairAlternatives(before, after);
    const [unknown, unused] = isRequest ? [removed, added] : [added, removed];
    const [written, read] = isRequest ? [before, after] : [after, before];

    this.#open.push([old, now]);
    const verdicts = pairs.map(([was, is]): Verdict => {
      const verdict = this.judgeItems(was, is, use);
      if (!opensTags || reader.kind !== 'union') return verdict;
      // Without the tag, the shape alone chooses among the structs.
      if (isUntagged(reader)) return worstOf(verdict, written.length > 1 ? 'ambiguous' : 'fits');
      const hasTag = isRequest
        ? writesTagOf(was, reader.declaration, is)
        : writesTagOf(is, reader.declaration, was);
      return hasTag ? verdict : 'overflows';
    });
    this.#open.pop();
    if (pairs.length === 0) return 'other';
    const others = [
      ...unknown.map((type) => judgeUnknown(type, read, side)),
      ...(isUntagged(reader) ? unused.map((type) => judgeUnused(type, written, side)) : []),
    ];
    return worstOf(
      'fits',
      ...verdicts.map((each) => (each === 'other' ? 'overflows' : each)),
      ...others,
    );
  }
}
