import { compareText } from '../../base/compare-text.js';
import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import { diagnosticsOf, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { groupBy } from '../../base/group-by.js';
import type { Properties } from '../conf/binding/properties.js';
import type { Condition, Facts } from './conditions.js';
import type { Definition } from './definition.js';
import { createSlot, describe, labelOf, type Slot } from './slot.js';
import type { Token } from './token.js';

/** The beans of one token. A group may register thousands, so a lookup must not scan them all. */
interface TokenBeans {
  readonly all: readonly Slot[];
  readonly byName: ReadonlyMap<string, readonly Slot[]>;
  readonly primaries: readonly Slot[];
}

/** Decides the conditions, and finds beans by token. Nothing here depends on the order of registration. */
export class BeanIndex {
  /** The beans whose conditions hold, sorted by name. */
  readonly active: readonly Slot[];
  readonly skipped: Slot[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly #properties: Properties;
  readonly #byToken: ReadonlyMap<Token, TokenBeans>;
  readonly #undecided: Set<Slot>;

  constructor(definitions: readonly Definition[], properties: Properties) {
    const sorted = definitions.map(createSlot).sort(compareByName);
    this.#byToken = indexByToken(sorted);
    this.#undecided = new Set(sorted.filter(({ definition }) => definition.conditions.length > 0));
    this.#properties = properties;
    this.#decideAll();
    this.active = sorted.filter(isActive);
    this.#reportDuplicates();
  }

  /** The active beans of a token, and those that a condition ruled out. */
  find(token: Token, name?: string): { found: Slot[]; ruledOut: Slot[] } {
    const beans = this.#byToken.get(token);
    const matches = (name === undefined ? beans?.all : beans?.byName.get(name)) ?? [];
    return { found: matches.filter(isActive), ruledOut: matches.filter((slot) => !isActive(slot)) };
  }

  /** The active beans of a token that are marked `.primary()`. */
  primariesOf(token: Token): Slot[] {
    return this.#byToken.get(token)?.primaries.filter(isActive) ?? [];
  }

  holds(conditions: readonly Condition[]): boolean {
    return conditions.every((condition) => condition['~test'](this.#factsFor(undefined)));
  }

  /** Placeholders that leave nothing, as `${which:=}` may, ask for no name at all. */
  nameFrom(written: string | undefined): string | undefined {
    if (!written?.includes('${')) return written;
    return this.#properties.resolve(written).trim() || undefined;
  }

  #factsFor(self: Slot | undefined): Facts {
    return {
      properties: this.#properties,
      count: (token, name) => {
        const { found } = this.find(token, this.nameFrom(name));
        const others = found.filter((slot) => slot !== self);
        const maybe = others.filter((slot) => this.#undecided.has(slot)).length;
        return { sure: others.length - maybe, maybe };
      },
    };
  }

  /** A verdict is given only when no undecided bean could change it. */
  #decideAll(): void {
    let before: number;
    do {
      before = this.#undecided.size;
      for (const slot of this.#undecided) this.#decide(slot);
    } while (this.#undecided.size < before);
    if (this.#undecided.size === 0) return;
    const hint =
      'make one of them unconditional, or base its condition on a configuration property';
    this.diagnostics.push(
      appMessages.undecidable({ beans: [...this.#undecided].map(describe), hint }),
    );
  }

  #decide(slot: Slot): void {
    let isOpen = false;
    for (const condition of slot.definition.conditions) {
      try {
        const verdict = condition['~test'](this.#factsFor(slot));
        isOpen ||= verdict === undefined;
        if (verdict !== false) continue;
      } catch (error) {
        const hint = `needed by a condition of ${describe(slot)}`;
        this.diagnostics.push(
          ...diagnosticsOf(error).map((diagnostic) => ({ ...diagnostic, hint })),
        );
      }
      slot.ruledOutBy = condition.text;
      this.skipped.push(slot);
      isOpen = false;
      break;
    }
    if (!isOpen) this.#undecided.delete(slot);
  }

  #reportDuplicates(): void {
    for (const token of this.#byToken.keys()) {
      const sure = this.find(token).found.filter((slot) => !this.#undecided.has(slot));
      for (const [index, slot] of sure.entries()) {
        const previous = sure[index - 1];
        if (previous?.definition.name !== slot.definition.name) continue;
        const hint = 'remove one, or give each its own .name()';
        this.diagnostics.push(
          appMessages.duplicateBean({ first: describe(previous), second: describe(slot), hint }),
        );
      }
    }
  }
}

function indexByToken(slots: readonly Slot[]): Map<Token, TokenBeans> {
  const pairs = slots.flatMap((slot) => slot.definition.tokens.map((token) => ({ token, slot })));
  const index = new Map<Token, TokenBeans>();
  for (const [token, own] of groupBy(pairs, (pair) => pair.token)) {
    const all = own.map(({ slot }) => slot);
    const byName = groupBy(all, ({ definition }) => definition.name);
    const primaries = all.filter(({ definition }) => definition.isPrimary);
    index.set(token, { all, byName, primaries });
  }
  return index;
}

function isActive(slot: Slot): boolean {
  return slot.ruledOutBy === undefined;
}

function compareByName(a: Slot, b: Slot): number {
  return compareText(a.definition.name, b.definition.name) || compareText(labelOf(a), labelOf(b));
}
