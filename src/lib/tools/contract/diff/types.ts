// Compares what travels: an old client's requests with what the new server reads, and the new
// server's responses with what the old client reads.
import { demandedIn, isAlwaysSent } from '../../idl/analysis/absence.js';
import type { Api, Composite, Enum, Field, Rule, Type } from '../../idl/model.js';
import { typeName, withoutNull } from '../../idl/types.js';
import { breaksIf, compareMarks, quoted, type Changes, type Report, type Side } from './changes.js';
import { compareEncodings } from './encodings.js';
import { compareEnums } from './enums.js';
import { byWireThenName, pairUp } from './pairing.js';
import { compareRequestPresence, compareResponsePresence, whyDemanded } from './presence.js';
import { compareRules } from './rules.js';
import { jsonSlots, type Slot } from './slots.js';
import { judgeInts, wireKind, wireName, type Verdict } from './wire-types.js';

export interface SlotComparison {
  /** The new type. */
  readonly owner: Pick<Composite, 'kind' | 'name' | 'location'>;
  readonly old: readonly Slot[];
  readonly now: readonly Slot[];
  readonly side: Side;
  /** Fields that moved along with a changed route are not reported again. */
  readonly ignoresMoves?: boolean;
}

export class TypeComparer {
  readonly #changes: Changes;
  readonly #wasDemanded: (field: Field) => boolean;
  readonly #isDemanded: (field: Field) => boolean;
  /** Each pair of declarations is compared once for each way that it travels, so cycles end. */
  readonly #seen = new Map<Composite | Enum, Map<Composite | Enum, Set<string>>>();
  readonly #pending: (() => void)[] = [];

  constructor(old: Api, now: Api, changes: Changes) {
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
    const verdict = this.#judge(old, now, side, rule);
    if (verdict === 'same') return true;
    const message = `the type changed from ${wireName(old)} to ${wireName(now)}`;
    report(breaksIf(verdict !== 'fits'), 'type-changed', message);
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
    const likenesses = owner.kind === 'oneof' ? [typeName, wireKind] : [typeName];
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
    for (const slot of removed) {
      const message = `the ${nounOf(slot, noun, side)} is removed`;
      about(slot, owner.location)(REMOVALS[noun][side], `${noun}-removed`, message);
    }
    for (const slot of added) {
      const { field } = slot;
      const isDemanded = noun === 'field' && this.#isDemanded(field);
      const why = isDemanded ? ` and ${whyDemanded(field)}` : '';
      const message = `the ${nounOf(slot, noun, side)} is new${why}`;
      about(slot)(breaksIf(isDemanded && side === 'request'), `${noun}-added`, message);
    }
  }

  #compareFields(before: Slot, after: Slot, side: Side, report: Report): void {
    const [old, now] = [before.field, after.field];
    const rule = side === 'request' ? old.rule : undefined;
    if (!this.compareTypes(old.type, now.type, side, report, rule)) return;
    compareRules(old, now, side, report);
    if (before.parameter && after.parameter && before.wire === after.wire) {
      compareEncodings(before.parameter, after.parameter, side, report);
    }
    if (side === 'response') {
      return compareResponsePresence(old, asRead(before, after), report);
    }
    if (before.isAlwaysGiven && after.isAlwaysGiven) return;
    compareRequestPresence(old, now, [this.#wasDemanded(old), this.#isDemanded(now)], report);
  }

  #judge(old: Type, now: Type, side: Side, rule?: Rule): Verdict {
    if (old.kind === 'nullable' || now.kind === 'nullable') {
      const inner = this.#judge(withoutNull(old), withoutNull(now), side);
      if (old.kind === now.kind || inner === 'other' || inner === 'overflows') return inner;
      const reader = side === 'request' ? now : old;
      return reader.kind === 'nullable' ? 'fits' : 'overflows';
    }
    if (old.kind === 'int' && now.kind === 'int') return judgeInts(old, now, side, rule);
    if (wireKind(old) !== wireKind(now)) return 'other';
    if ('item' in old && 'item' in now) return this.#judge(old.item, now.item, side);
    if (old.kind === 'stringEnum' || now.kind === 'stringEnum') return 'same';
    if ('declaration' in old && 'declaration' in now) {
      this.#enqueue(old.declaration, now.declaration, side, now.kind === 'enum' && now.asString);
    }
    return 'same';
  }

  #enqueue(old: Composite | Enum, now: Composite | Enum, side: Side, asString: boolean): void {
    const partners = this.#seen.get(old) ?? new Map<Composite | Enum, Set<string>>();
    const ways = partners.get(now) ?? new Set();
    const way = `${side} ${asString}`;
    if (ways.has(way)) return;
    this.#seen.set(old, partners.set(now, ways.add(way)));

    this.#pending.push(() => {
      this.compareNames(old, now, side);
      if (!('fields' in old) && !('fields' in now)) {
        compareEnums([old, now], { asString, side }, this.#changes);
      } else if ('fields' in old && 'fields' in now) {
        const slots = { old: jsonSlots(old.fields), now: jsonSlots(now.fields) };
        this.compareSlots({ owner: now, ...slots, side });
      }
    });
  }

  compareNames(old: Composite | Enum, now: Composite | Enum, side: Side): void {
    if (old.name === now.name) return;
    const report = this.#changes.about(now.name, now.location, side);
    report('safe', 'renamed', `it takes the place of ${old.name}`);
  }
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

function nounOf({ isUnnamed, parameter, key }: Slot, usual: string, side: Side): string {
  if (isUnnamed) return 'body';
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
