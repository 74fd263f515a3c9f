// Compares the types that are sent: an old client's requests with what the new server reads, and
// the new server's responses with what the old client reads.
import type { Api, Composite, Declared, Type } from '../../idl/model.js';
import { isComposite } from '../../idl/types.js';
import type { Changes, Report, Side } from './changes.js';
import { compareDeclarations } from './declarations.js';
import { compareEnums, compareStringEnums } from './enums.js';
import { FieldComparer, type SlotComparison } from './fields.js';
import { jsonSlots, type Slot } from './slots.js';
import { TypeJudge } from './type-judge.js';
import { compareTaggedUnions, compareUntaggedUnions } from './union-members.js';
import { isUntagged } from './unions.js';

/** Walks the pairs of declarations that the rpcs reach, and compares each pair once. */
export class TypeComparer {
  readonly #changes: Changes;
  readonly #judge = new TypeJudge((old, now, side) => this.#enqueue(old, now, side));
  readonly #fields: FieldComparer;
  /** A pair is compared once for each way in which it is sent, so cycles end. */
  readonly #seen = new Map<Declared, Map<Declared, Set<string>>>();
  readonly #pending: (() => void)[] = [];

  constructor(old: Api, now: Api, changes: Changes) {
    this.#changes = changes;
    this.#fields = new FieldComparer(old, now, this.#judge, changes);
  }

  compareTypes(old: Type, now: Type, side: Side, report: Report): void {
    this.#judge.compare(old, now, { side, report });
  }

  compareSlots(comparison: SlotComparison): void {
    this.#fields.compareSlots(comparison);
  }

  /** Compares the declarations met so far. A loop and not recursion, since types may be deep. */
  finish(): void {
    for (const compare of this.#pending) compare();
  }

  /** The two are of one kind. `tag` is the key that a union around them uses for its tag. */
  #enqueue(old: Type, now: Type, side: Side, tag?: string): void {
    if (!('declaration' in old && 'declaration' in now)) return;
    const partners = this.#seen.get(old.declaration) ?? new Map<Declared, Set<string>>();
    const ways = partners.get(now.declaration) ?? new Set();
    const way = JSON.stringify([side, now.kind === 'enum' && now.asString, tag]);
    if (ways.has(way)) return;
    this.#seen.set(old.declaration, partners.set(now.declaration, ways.add(way)));

    this.#pending.push(() => {
      compareDeclarations(old.declaration, now.declaration, side, this.#changes);
      this.#compareMembers(old, now, side, tag);
    });
  }

  #compareMembers(old: Type, now: Type, side: Side, tag: string | undefined): void {
    const changes = this.#changes;
    if (old.kind === 'enum' && now.kind === 'enum') {
      compareEnums([old.declaration, now.declaration], { asString: now.asString, side }, changes);
    } else if (old.kind === 'stringEnum' && now.kind === 'stringEnum') {
      compareStringEnums([old.declaration, now.declaration], side, changes);
    } else if (old.kind === 'union' && now.kind === 'union') {
      if (isUntagged(now)) return compareUntaggedUnions([old, now], side, this.#judge, changes);
      const kept = compareTaggedUnions([old.declaration, now.declaration], side, changes);
      for (const [before, after] of kept) this.#enqueue(before, after, side, now.declaration.tag);
    } else if (isComposite(old) && isComposite(now)) {
      this.compareSlots({
        owner: now.declaration,
        old: slotsExceptTag(old.declaration, tag),
        now: slotsExceptTag(now.declaration, tag),
        side,
      });
    }
  }
}

function slotsExceptTag({ fields }: Composite, tag: string | undefined): Slot[] {
  return jsonSlots(fields.filter(({ jsonName, isExtra }) => jsonName !== tag || isExtra));
}
