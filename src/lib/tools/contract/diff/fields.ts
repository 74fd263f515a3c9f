// Compares the fields of two structs, requests or responses, or the members of two oneofs.
import { demandedIn, isAlwaysSent, takesNull } from '../../idl/analysis/absence.js';
import type { Api, Composite, Field, Type } from '../../idl/model.js';
import { typeName } from '../../idl/types.js';
import { compareMarks, quoted, type Changes, type Report, type Side } from './changes.js';
import { compareEncodings } from './encodings.js';
import { judgeAddition, missesExtras } from './extras.js';
import { byWireThenName, pairUp, type Pairing } from './pairing.js';
import {
  compareRequestNulls,
  compareRequestPresence,
  compareResponsePresence,
  whyDemanded,
} from './presence.js';
import { compareRules } from './rules.js';
import { isInBody, type Slot } from './slots.js';
import type { TypeJudge } from './type-judge.js';
import { unnamed, wireKind } from './wire-types.js';

/** A server drops an unknown field, but rejects an unknown member. A client does the reverse. */
const REMOVALS = {
  field: { request: 'warning', response: 'breaking' },
  member: { request: 'breaking', response: 'safe' },
} as const;

export interface SlotComparison {
  /** The new type. */
  readonly owner: Pick<Composite, 'kind' | 'name' | 'location'> & { readonly isClosed?: boolean };
  readonly old: readonly Slot[];
  readonly now: readonly Slot[];
  readonly side: Side;
  /** Fields that moved along with a changed route are not reported again. */
  readonly ignoresMoves?: boolean;
}

export class FieldComparer {
  readonly #old: Api;
  readonly #now: Api;
  readonly #judge: TypeJudge;
  readonly #changes: Changes;
  readonly #wasDemanded: (field: Field) => boolean;
  readonly #isDemanded: (field: Field) => boolean;

  constructor(old: Api, now: Api, judge: TypeJudge, changes: Changes) {
    this.#old = old;
    this.#now = now;
    this.#judge = judge;
    this.#changes = changes;
    this.#wasDemanded = demandedIn(old);
    this.#isDemanded = demandedIn(now);
  }

  compareSlots(comparison: SlotComparison): void {
    const { owner, old, now, side, ignoresMoves } = comparison;
    const about = (slot: Slot, location = slot.field.location): Report => {
      const { name } = slot.owner ?? owner;
      const subject = slot.isUnnamed ? name : `${name}.${slot.field.name}`;
      return this.#changes.about(subject, location, side);
    };
    const { pairs, removed, added } = pairSlots(comparison);
    const noun = owner.kind === 'oneof' ? 'member' : 'field';

    for (const [before, after] of pairs) {
      const report = about(after);
      if (before.wire !== after.wire) {
        reportMove(before, after, report, ignoresMoves);
      } else if (!before.isUnnamed && !after.isUnnamed) {
        compareMarks(before.field, after.field, report);
      }
      this.#compareFields(before, after, side, report);
    }
    for (const slot of removed) {
      const isRejected = missesExtras(slot, now) || (owner.isClosed === true && isInBody(slot));
      const level = side === 'request' && isRejected ? 'breaking' : REMOVALS[noun][side];
      const message = `the ${nounOf(slot, noun, side)} is removed`;
      about(slot, owner.location)(level, `${noun}-removed`, message);
    }
    for (const slot of added) {
      const isDemanded = noun === 'field' && this.#isDemanded(slot.field);
      const demand = isDemanded ? ` and ${whyDemanded(slot.field)}` : '';
      const message = `the ${nounOf(slot, noun, side)} is new${demand}`;
      if (isDemanded && side === 'request') {
        about(slot)('breaking', `${noun}-added`, message);
      } else {
        const { level, why = '' } = judgeAddition(slot, old, side);
        about(slot)(level, `${noun}-added`, message + why);
      }
    }
  }

  #compareFields(before: Slot, after: Slot, side: Side, report: Report): void {
    const [old, now] = [before.field, after.field];
    const rule = side === 'request' ? old.rule : undefined;
    // Against a union, a field's rule is compared with that of the member which takes its place.
    const facesUnion = (old.type.kind === 'union') !== (now.type.kind === 'union');
    const typeOf = (field: Field): Type => (facesUnion ? withFieldRule(field) : field.type);
    if (!this.#judge.compare(typeOf(old), typeOf(now), { side, report }, rule)) return;

    if (!facesUnion) compareRules(old, now, side, report);
    if (before.parameter && after.parameter && before.wire === after.wire) {
      compareEncodings(before.parameter, after.parameter, side, report);
    }
    if (side === 'response') compareResponsePresence(old, asRead(before, after), report);
    else this.#comparePresenceInRequest(before, after, report);
  }

  #comparePresenceInRequest(before: Slot, after: Slot, report: Report): void {
    if (before.isAlwaysGiven && after.isAlwaysGiven) return;
    const [old, now] = [before.field, after.field];
    const [wasDemanded, isDemanded] = [this.#wasDemanded(old), this.#isDemanded(now)];
    compareRequestPresence(old, now, [wasDemanded, isDemanded], report);

    // Only a field in JSON can be null.
    if (before.parameter || after.parameter || now.isExtra) return;
    const took = takesNull(old, wasDemanded, this.#old);
    const takes = takesNull(now, isDemanded, this.#now);
    const becameStrict = this.#now.hasStrictNulls && !this.#old.hasStrictNulls;
    compareRequestNulls(old, now, [took, takes], becameStrict, report);
  }
}

/**
 * A removed field and an added one of the same type count as one field with a new key. Members of
 * a oneof need only be of the same kind, since a type member is renamed along with its type.
 */
function pairSlots({ owner, old, now }: SlotComparison): Pairing<Slot> {
  const identities = byWireThenName(
    old,
    (slot) => slot.wire,
    (slot) => slot.field.name,
  );
  const likenesses =
    owner.kind === 'oneof' ? [typeName, wireKind] : [(type: Type) => typeName(unnamed(type))];
  const byType = likenesses.map((of) => (slot: Slot) => `${slot.part} ${of(slot.field.type)}`);
  return pairUp(old, now, [...identities, ...byType]);
}

/** A field's type as if it were a named one that had the field's rule. */
function withFieldRule(field: Field): Type {
  const { type, ownRule } = field;
  return ownRule ? { ...type, named: { ...field, name: typeName(type), base: type } } : type;
}

/** An empty header is not sent, so a header that may now be empty counts as optional. */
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
    const message = `the key changed from ${quoted(old.key)} to ${quoted(now.key)}`;
    report('breaking', 'key-changed', message);
  } else if (!isIgnored) {
    report('breaking', 'binding-changed', `it moved from ${old.part} to ${now.part}`);
  }
}
