// Compares what travels: an old client's requests with what the new server reads, and the new
// server's responses with what the old client reads.
import { demandedIn, isAlwaysSent, takesNull } from '../../idl/analysis/absence.js';
import { requiredField } from '../../idl/check/made-fields.js';
import type { Api, Composite, Declared, Field, Rule, Type, Union } from '../../idl/model.js';
import { isComposite, typeName, withoutNull } from '../../idl/types.js';
import { breaksIf, compareMarks, quoted, type Changes, type Report, type Side } from './changes.js';
import { compareEncodings } from './encodings.js';
import { compareEnums, compareStringEnums } from './enums.js';
import { missesExtras, reportAddition } from './extras.js';
import { byWireThenName, pairUp } from './pairing.js';
import {
  compareRequestNulls,
  compareRequestPresence,
  compareResponsePresence,
  whyDemanded,
} from './presence.js';
import { compareRules, compareStructRules } from './rules.js';
import { isInBody, jsonSlots, type Slot } from './slots.js';
import {
  alternativesOf,
  isUntagged,
  judgeUnknown,
  judgeUnused,
  pairAlternatives,
  pairTags,
  tagOf,
  writesTagOf,
} from './unions.js';
import {
  judgeInts,
  judgeSets,
  judgeTexts,
  levelOf,
  unnamed,
  wireKind,
  wireName,
  worstOf,
  type Verdict,
} from './wire-types.js';

export interface SlotComparison {
  /** The new type. */
  readonly owner: Pick<Composite, 'kind' | 'name' | 'location'> & { readonly isClosed?: boolean };
  readonly old: readonly Slot[];
  readonly now: readonly Slot[];
  readonly side: Side;
  /** Fields that moved along with a changed route are not reported again. */
  readonly ignoresMoves?: boolean;
}

/** Which way a type travels, and where to report what changed in it. */
interface Use {
  readonly side: Side;
  readonly report: Report;
}

export class TypeComparer {
  readonly #old: Api;
  readonly #now: Api;
  readonly #changes: Changes;
  readonly #wasDemanded: (field: Field) => boolean;
  readonly #isDemanded: (field: Field) => boolean;
  /** Each pair of declarations is compared once for each way that it travels, so cycles end. */
  readonly #seen = new Map<Declared, Map<Declared, Set<string>>>();
  /** The pairs of types that are being judged member by member, which a recursive union meets again. */
  readonly #open: (readonly [Type, Type])[] = [];
  readonly #pending: (() => void)[] = [];

  constructor(old: Api, now: Api, changes: Changes) {
    this.#old = old;
    this.#now = now;
    this.#changes = changes;
    this.#wasDemanded = demandedIn(old);
    this.#isDemanded = demandedIn(now);
  }

  /** Compares the declarations met so far. A loop and not recursion, since types may be deep. */
  finish(): void {
    for (const compare of this.#pending) compare();
  }

  /** Tells whether the two are of one kind. */
  compareTypes(old: Type, now: Type, side: Side, report: Report, rule?: Rule): boolean {
    const verdict = this.#judge(old, now, { side, report }, rule);
    if (verdict === 'same') return true;
    report(levelOf(verdict), 'type-changed', typeChange(old, now));
    return verdict !== 'other';
  }

  compareSlots({ owner, old, now, side, ignoresMoves }: SlotComparison): void {
    const about = (slot: Slot, location = slot.field.location): Report => {
      const { name } = slot.owner ?? owner;
      return this.#changes.about(
        slot.isUnnamed ? name : `${name}.${slot.field.name}`,
        location,
        side,
      );
    };
    const identities = byWireThenName(
      old,
      (slot) => slot.wire,
      (slot) => slot.field.name,
    );
    // A field that went while one of its type came is taken to have been given another name. So is
    // a member with any like type, since a oneof's type member is renamed along with its type.
    const likenesses =
      owner.kind === 'oneof' ? [typeName, wireKind] : [(type: Type) => typeName(unnamed(type))];
    const byType = likenesses.map((of) => (slot: Slot) => `${slot.part} ${of(slot.field.type)}`);
    const { pairs, removed, added } = pairUp(old, now, [...identities, ...byType]);
    const noun = owner.kind === 'oneof' ? 'member' : 'field';

    for (const [before, after] of pairs) {
      const report = about(after);
      if (before.wire !== after.wire) reportMove(before, after, report, ignoresMoves);
      else if (!before.isUnnamed && !after.isUnnamed)
        compareMarks(before.field, after.field, report);
      this.#compareFields(before, after, side, report);
    }
    const isClosed = owner.isClosed ?? false;
    for (const slot of removed) {
      const message = `the ${nounOf(slot, noun, side)} is removed`;
      const level =
        side === 'request' && (missesExtras(slot, now) || (isClosed && isInBody(slot)))
          ? 'breaking'
          : REMOVALS[noun][side];
      about(slot, owner.location)(level, `${noun}-removed`, message);
    }
    for (const slot of added) {
      const { field } = slot;
      const isDemanded = noun === 'field' && this.#isDemanded(field);
      const why = isDemanded ? ` and ${whyDemanded(field)}` : '';
      const message = `the ${nounOf(slot, noun, side)} is new${why}`;
      if (isDemanded && side === 'request') about(slot)('breaking', `${noun}-added`, message);
      else
        reportAddition(slot, old, side, (level, why = '') =>
          about(slot)(level, `${noun}-added`, message + why),
        );
    }
  }

  #compareFields(before: Slot, after: Slot, side: Side, report: Report): void {
    const [old, now] = [before.field, after.field];
    const rule = side === 'request' ? old.rule : undefined;
    // Against a union, a field's rule is compared with that of the member which takes its place.
    const facesUnion = (old.type.kind === 'union') !== (now.type.kind === 'union');
    const [was, is] = [old, now].map((field) =>
      facesUnion ? withFieldRule(field) : field.type,
    ) as [Type, Type];
    if (!this.compareTypes(was, is, side, report, rule)) return;
    if (!facesUnion) compareRules(old, now, side, report);
    if (before.parameter && after.parameter && before.wire === after.wire) {
      compareEncodings(before.parameter, after.parameter, side, report);
    }
    if (side === 'response') {
      return compareResponsePresence(old, asRead(before, after), report);
    }
    if (before.isAlwaysGiven && after.isAlwaysGiven) return;
    const demanded = [this.#wasDemanded(old), this.#isDemanded(now)] as const;
    compareRequestPresence(old, now, demanded, report);
    if (before.parameter || after.parameter || now.isExtra) return;
    const nulls = [
      takesNull(old, demanded[0], this.#old),
      takesNull(now, demanded[1], this.#now),
    ] as const;
    compareRequestNulls(
      old,
      now,
      nulls,
      this.#now.hasStrictNulls && !this.#old.hasStrictNulls,
      report,
    );
  }

  #judge(old: Type, now: Type, use: Use, rule?: Rule): Verdict {
    const { side } = use;
    if (old.kind === 'nullable' || now.kind === 'nullable') {
      const inner = this.#judgeItems(withoutNull(old), withoutNull(now), use);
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
      return worstOf(judgeSets(old, now, side), this.#judgeItems(old.item, now.item, use));
    }
    this.#enqueue(old, now, side);
    return 'same';
  }

  /** For items and members, whose rules are those of their named types. */
  #judgeItems(old: Type, now: Type, use: Use): Verdict {
    const { side, report } = use;
    const verdict = this.#judge(old, now, use, side === 'request' ? old.named?.rule : undefined);
    const named = now.named ?? old.named;
    if (
      !named ||
      verdict === 'other' ||
      [old, now].some(({ kind }) => kind === 'union' || kind === 'nullable')
    )
      return verdict;
    const [before, after] = [old, now].map((type) =>
      requiredField(named.name, type, named.location),
    ) as [Field, Field];
    compareRules(before, after, side, (level, kind, message) =>
      report(level, kind, `for ${named.name}, ${message}`),
    );
    return verdict;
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
      const verdict = this.#judgeItems(was, is, use);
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

  /** The two are of one kind. `tag` is a key that a union around them reads, whatever they declare. */
  #enqueue(old: Type, now: Type, side: Side, tag?: string): void {
    if (!('declaration' in old && 'declaration' in now)) return;
    const asString = now.kind === 'enum' && now.asString;
    const partners = this.#seen.get(old.declaration) ?? new Map<Declared, Set<string>>();
    const ways = partners.get(now.declaration) ?? new Set();
    const way = JSON.stringify([side, asString, tag]);
    if (ways.has(way)) return;
    this.#seen.set(old.declaration, partners.set(now.declaration, ways.add(way)));

    this.#pending.push(() => {
      this.compareHeads(old.declaration, now.declaration, side);
      if (old.kind === 'enum' && now.kind === 'enum') {
        compareEnums([old.declaration, now.declaration], { asString, side }, this.#changes);
      } else if (old.kind === 'stringEnum' && now.kind === 'stringEnum') {
        compareStringEnums([old.declaration, now.declaration], side, this.#changes);
      } else if (old.kind === 'union' && now.kind === 'union') {
        if (isUntagged(now)) this.#compareUntagged(old, now, side);
        else this.#compareTagged(old.declaration, now.declaration, side);
      } else if (isComposite(old) && isComposite(now)) {
        const slotsOf = ({ fields }: Composite): Slot[] =>
          jsonSlots(fields.filter(({ jsonName, isExtra }) => jsonName !== tag || isExtra));
        this.compareSlots({
          owner: now.declaration,
          old: slotsOf(old.declaration),
          now: slotsOf(now.declaration),
          side,
        });
      }
    });
  }

  /** A server refuses a tag that it does not know, and a client passes it through. */
  #compareTagged(old: Union, now: Union, side: Side): void {
    const { pairs, removed, added } = pairTags(old, now);
    for (const [before, after] of pairs) {
      this.#enqueue(before.member.field.type, after.member.field.type, side, now.tag);
    }
    for (const { tag, member } of removed) {
      const report = this.#changes.about(`${now.name}.${member.field.name}`, now.location, side);
      report(REMOVALS.member[side], 'member-removed', `the tag ${quoted(tag)} is removed`);
    }
    for (const {
      tag,
      member: { field },
    } of added) {
      const report = this.#changes.about(`${now.name}.${field.name}`, field.location, side);
      report('safe', 'member-added', `the tag ${quoted(tag)} is new`);
    }
  }

  /** With no tag to pass through, a client refuses a member that it does not know, as a server does. */
  #compareUntagged(old: Type, now: Type & { kind: 'union' }, side: Side): void {
    const { name, location } = now.declaration;
    const about = (type: Type): Report =>
      this.#changes.about(`${name}.${typeName(type)}`, location, side);
    const [before, after] = [alternativesOf(old), alternativesOf(now)];
    const { pairs, removed, added } = pairAlternatives(before, after);
    for (const [was, is] of pairs) {
      const verdict = this.#judgeItems(was, is, { side, report: about(is) });
      if (verdict !== 'same') about(is)(levelOf(verdict), 'type-changed', typeChange(was, is));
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

  /** What two declarations have beside their members: a name, and for structs a rule. */
  compareHeads(old: Declared | Composite, now: Declared | Composite, side: Side): void {
    const report = this.#changes.about(now.name, now.location, side);
    if (old.name !== now.name) report('safe', 'renamed', `it takes the place of ${old.name}`);
    if ('rule' in old && 'rule' in now) compareStructRules(old, now, side, report);
    if (side === 'request' && 'kind' in old && 'kind' in now) compareStrictness(old, now, report);
  }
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

/** A field's type as if it were a named one that had the field's rule. */
function withFieldRule(field: Field): Type {
  const { type, ownRule } = field;
  return ownRule ? { ...type, named: { ...field, name: typeName(type), base: type } } : type;
}

function typeChange(old: Type, now: Type): string {
  return `the type changed from ${wireName(old)} to ${wireName(now)}`;
}

/** A server drops a field that it does not know, but refuses a member. A client does the reverse. */
const REMOVALS = {
  field: { request: 'warning', response: 'breaking' },
  member: { request: 'breaking', response: 'safe' },
} as const;

/** A header whose text may now be empty is then not sent, as if its field stayed absent. */
function asRead(old: Slot, { field, parameter }: Slot): Field {
  const wasSent = old.parameter !== undefined && isAlwaysSent(old.parameter);
  const mayBeMissing = wasSent && parameter !== undefined && !isAlwaysSent(parameter);
  return mayBeMissing ? { ...field, whenAbsent: 'stay' } : field;
}

function nounOf({ field, isUnnamed, parameter, key }: Slot, usual: string, side: Side): string {
  if (isUnnamed) return 'body';
  if (field.isExtra) return 'map of extra properties';
  return side === 'response' && parameter ? `header ${key}` : usual;
}

function reportMove(old: Slot, now: Slot, report: Report, isIgnored = false): void {
  if (old.part === now.part) {
    report(
      'breaking',
      'key-changed',
      `the key changed from ${quoted(old.key)} to ${quoted(now.key)}`,
    );
  } else if (!isIgnored) {
    report('breaking', 'binding-changed', `it moved from ${old.part} to ${now.part}`);
  }
}
