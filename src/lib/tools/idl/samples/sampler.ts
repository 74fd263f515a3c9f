// Makes up values that pass the IDL's rules, in the form that generated code reads and writes.
import { MAX_DEPTH } from '../../../wire/json.js';
import { setOwn, type JsonObject } from '../../../wire/objects.js';
import { brokenCheckOf, defaultOf, demandedIn } from '../analysis/absence.js';
import { rejects, seenByRule, wireValue } from '../analysis/evaluate.js';
import type {
  Annotated,
  Api,
  Check,
  Composite,
  Declared,
  Field,
  Oneof,
  Struct,
  Type,
  Union,
} from '../model.js';
import { isComposite, leafOf } from '../types.js';
import { subexpressions } from '../analysis/expressions.js';
import { sampleDate, sampleDatetime } from './dates.js';
import { isUsable } from './examples.js';
import { sampleFile } from './files.js';
import { minimumDepths } from './minimum-depths.js';
import {
  argumentsOf,
  callsToMeet,
  clamp,
  hintsFor,
  hintsOf,
  literalsIn,
  type Hints,
} from './hints.js';
import { sampleFloat, sampleInt } from './numbers.js';
import { Random } from './random.js';
import { identityIn } from './repeats.js';
import { sampleString, word } from './strings.js';
import { withinTime } from './time-limit.js';

const TRIES = 200;
/** From this depth or this many values on, a sample holds only what it must. */
const FULL = { depth: 6, values: 300 };
const MAX_VALUES = 100_000;
const LARGE_VALUE = MAX_VALUES / 10;
/** A pattern that backtracks, such as `(a+)+$`, may never be done with a text that fails it. */
const MAX_SECONDS = 5;
const SUCCESS = /(^|_)(OK|SUCCESS)$/i;

export type Sample =
  | {
      readonly value: unknown;
      /** The fields and types whose value breaks their rule, since none was found that passes. */
      readonly unmet: readonly Declared[];
    }
  | { readonly impossible: string };

/** Where a value goes. Each place has a seed of its own, so a new field changes no other. */
interface Place {
  readonly seed: string;
  /** The types that it lies in, outermost first. */
  readonly within: readonly Composite[];
  /** Set where a set or a struct's rule rejected the first value, so examples and defaults may not do. */
  readonly isRetry?: boolean;
  /** The parts of a struct's check that names the field, whose values are worth trying. */
  readonly mentions?: Hints['mentions'];
}

class Impossible extends Error {}

export class Sampler {
  readonly #isDemanded: (field: Field) => boolean;
  readonly #minimumDepthOf: (field: Field) => number;
  #values = 0;
  #unmet: Declared[] = [];
  #mediaTypes: readonly string[] = [];

  constructor(api: Api) {
    this.#isDemanded = demandedIn(api);
    this.#minimumDepthOf = minimumDepths(api, this.#isDemanded);
  }

  /** The same type and seed give the same sample. `mediaTypes` are for files that list none. */
  sample(type: Type, seed: string, mediaTypes: readonly string[] = []): Sample {
    this.#mediaTypes = mediaTypes;
    this.#values = 0;
    this.#unmet = [];
    try {
      const sample = withinTime(MAX_SECONDS, () => ({
        value: this.#item(type, {}, { seed, within: [] }),
        unmet: [...new Set(this.#unmet)],
      }));
      return (
        sample ?? {
          impossible: `finding a sample that matches its patterns takes over ${MAX_SECONDS} seconds`,
        }
      );
    } catch (error) {
      if (error instanceof Impossible) return { impossible: error.message };
      throw error;
    }
  }

  #value(type: Type, hints: Hints, place: Place, tries: number): unknown {
    const random = new Random(`${place.seed} ${tries}`);
    // Before anything of that length is made.
    this.#spend(tries === 0 ? 1 + clamp(0, hints.length) : 0);
    const example = tries === 0 && !place.isRetry ? exampleFor(type, hints) : undefined;
    if (example !== undefined && isUsable(type, example, this.#isDemanded)) return example;
    switch (type.kind) {
      case 'bool':
        return random.int(0, 1) === 1;
      case 'int':
        return sampleInt(type, hints, random, tries);
      case 'float':
        return sampleFloat(hints, random, tries);
      case 'string':
      case 'any':
        return sampleString(hints, random, tries);
      case 'date':
        return sampleDate(hints, random, tries);
      case 'datetime':
        return sampleDatetime(hints, random, tries);
      case 'stringEnum':
        return memberFor(type.declaration.members, random, tries).text;
      case 'bytes':
        return Uint8Array.from({ length: lengthFor(6, hints, random, tries) }, () =>
          random.int(0, 255),
        );
      case 'file':
        return sampleFile(
          hints.mediaTypes.length > 0 ? hints.mediaTypes : this.#mediaTypes,
          random,
        );
      case 'enum':
        if (type.declaration.members.length === 0) return this.#noMember(type);
        return wireValue(memberFor(type.declaration.members, random, tries), type.asString);
      case 'nullable': {
        const isEnd = 'declaration' in type.item && this.#isSparse(place);
        return isEnd ? null : this.#item(type.item, hints, place, tries);
      }
      case 'list':
        return this.#items(type, hints, place, random, tries);
      case 'map': {
        const items = this.#items(type, hints, place, random, tries);
        const key = (index: number): string =>
          `${type.key === 'int' ? '' : word(random)}${index + 1}`;
        return Object.fromEntries(items.map((item, index) => [key(index), item]));
      }
      case 'struct':
        return this.#struct(type.declaration, place);
      case 'union':
        return this.#union(type.declaration, hints, place, random);
      case 'oneof': {
        const member = this.#member(type.declaration, place, random);
        const tag = { [type.declaration.tag]: member.jsonName };
        return { ...tag, ...this.#object(type.declaration, [member], place) };
      }
    }
  }

  #noMember({ declaration, takesZero }: Type & { kind: 'enum' }): number {
    if (takesZero) return 0;
    throw new Impossible(`the enum ${declaration.name} has no member`);
  }

  /** A value that is no field's, and so has only the rule of its named type. */
  #item(type: Type, holder: Partial<Hints>, place: Place, tries = 0): unknown {
    const { named } = type;
    const hints = hintsFor(type, holder);
    if (!named?.rule) return this.#value(type, hints, place, tries);
    const { value, passes } = this.#search({ type, rule: named.rule }, hints, place, tries);
    if (!passes) this.#unmet.push(named);
    return value;
  }

  #items(
    type: Type & { kind: 'list' | 'map' },
    hints: Hints,
    place: Place,
    random: Random,
    tries: number,
  ): unknown[] {
    const { item } = type;
    const items = [...new Set(argumentsOf(callsToMeet(hints, random, tries), 'contains'))];
    const usual = this.#isSparse(place) ? 0 : 2;
    const length = lengthFor(Math.max(usual, items.length), hints, random, tries);
    const isSet = type.kind === 'list' && type.isSet;
    const taken = new Set(isSet ? items.map((each) => identityIn(item, each)) : []);
    // A set that finds no more items stays short, and its rule then says whether that will do.
    for (let repeats = 0; items.length < length && repeats < TRIES;) {
      const seed = `${place.seed}/${items.length} ${tries}${repeats > 0 ? ` ${repeats}` : ''}`;
      const isRetry = place.isRetry === true || repeats > 0;
      const value = this.#item(item, hints, { within: place.within, seed, isRetry }, repeats);
      const identity = isSet ? identityIn(item, value) : String(items.length);
      repeats = taken.has(identity) ? repeats + 1 : 0;
      if (repeats === 0) items.push(value);
      taken.add(identity);
    }
    return items;
  }

  #union(union: Union, hints: Hints, place: Place, random: Random): unknown {
    const field = this.#member(union, place, random);
    const value = this.#item(field.type, hints, { ...place, within: enter(place, union) });
    if (union.tag === undefined) return value;
    const tag = { [union.tag]: union.members.find((each) => each.field === field)?.tags[0] };
    return { ...tag, ...(value as JsonObject), ...tag };
  }

  #struct(struct: Struct, place: Place): object {
    const value = this.#object(struct, struct.fields, place);
    const within = enter(place, struct);
    let broken = brokenCheckOf(struct, value);
    for (let tries = 1; broken && tries <= TRIES; tries++) {
      this.#redraw(value, broken, { seed: `${place.seed} rule ${tries}`, within }, tries);
      broken = brokenCheckOf(struct, value);
    }
    if (broken) this.#unmet.push(struct);
    return Object.fromEntries(Object.entries(value).filter(([, item]) => item !== undefined));
  }

  /** Draws the fields that a check names again. After many tries, it also leaves some out. */
  #redraw(value: JsonObject, { expression }: Check, { seed, within }: Place, tries: number): void {
    const parts = subexpressions(expression);
    const mentions = tries % 2 === 0 ? parts : [];
    const random = new Random(seed);
    for (const field of new Set(parts.flatMap((each) => ('field' in each ? each.field : [])))) {
      const mayGo = tries > TRIES / 2 && !this.#isDemanded(field);
      const place = { seed: `${seed}/${field.jsonName}`, within, isRetry: true, mentions };
      setOwn(
        value,
        field.jsonName,
        mayGo && random.int(0, 1) ? undefined : this.#field(field, place),
      );
    }
  }

  #member({ fields }: Oneof | Union, place: Place, random: Random): Field {
    const depth = (field: Field): number =>
      this.#isDemanded(field) ? this.#minimumDepthOf(field) : 0;
    const lowest = fields.reduce((a, b) => (depth(b) < depth(a) ? b : a));
    const finite = fields.filter((field) => depth(field) < Infinity);
    return this.#isSparse(place) || finite.length === 0 ? lowest : random.pick(finite);
  }

  #object(type: Composite, fields: readonly Field[], place: Place): JsonObject {
    const within = enter(place, type);
    const isRetry = place.isRetry === true;
    const entries = fields.map((field): [string, unknown] => [
      field.jsonName,
      this.#field(field, { seed: `${place.seed}/${field.jsonName}`, within, isRetry }),
    ]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  #field(field: Field, place: Place): unknown {
    const { type } = field;
    const isDemanded = this.#isDemanded(field);
    const leaf = leafOf(type);
    if (!isDemanded && leaf.kind === 'enum' && leaf.declaration.members.length === 0) {
      return undefined;
    }
    const isNested = 'item' in type || isComposite(type);
    const isSpared =
      isNested && (this.#isSparse(place) || this.#minimumDepthOf(field) === Infinity);
    // A struct's rule may need the field after all.
    if (!isDemanded && isSpared && !(place.mentions && place.within.length < FULL.depth)) {
      return undefined;
    }
    if (isDemanded && isSpared && field.isNullable) return null;
    const hasDefault = field.whenAbsent === 'default' && field.example === undefined;
    if (!isDemanded && hasDefault && !place.isRetry) return defaultOf(field);

    const hints = hintsOf(field);
    if (!isDemanded && clamp(0, hints.length) > LARGE_VALUE) return undefined;
    const unmet = this.#unmet.length;
    const { mentions = [] } = place;
    const wider = { ...hints, mentions: [...hints.mentions, ...mentions] };
    const first = mentions.length > 0 ? new Random(place.seed).int(1, 8) : 0;
    const { value, passes } = this.#search(field, wider, place, first);
    if (passes && (isDemanded || this.#unmet.length === unmet)) return value;
    if (isDemanded && !field.isNullable) {
      this.#unmet.push(field);
      return value;
    }
    this.#unmet.length = unmet;
    return isDemanded ? null : undefined;
  }

  /** Tries values until one passes the field's own rule. Failing that, it gives the last. */
  #search(
    field: Pick<Field, 'type' | 'rule'>,
    hints: Hints,
    place: Place,
    first: number,
  ): { value: unknown; passes: boolean } {
    const before = { values: this.#values, unmet: this.#unmet.length };
    let value: unknown;
    for (let tries = first; tries < first + TRIES; tries++) {
      this.#unmet.length = before.unmet;
      value = this.#value(field.type, hints, place, tries);
      if (!rejects(field, seenByRule(field.type, value))) return { value, passes: true };
      // What a rule can ask of a large value, its length, was settled by the first tries.
      if (this.#values - before.values > LARGE_VALUE) break;
    }
    return { value, passes: false };
  }

  #isSparse({ within }: Place): boolean {
    const isRecurring = new Set(within).size < within.length;
    return isRecurring || within.length >= FULL.depth || this.#values > FULL.values;
  }

  #spend(values: number): void {
    this.#values += values;
    if (this.#values <= MAX_VALUES) return;
    throw new Impossible(`its response would have over ${MAX_VALUES} values or characters`);
  }
}

function enter({ within }: Place, type: Composite): Composite[] {
  if (within.length < MAX_DEPTH) return [...within, type];
  throw new Impossible(`its response would be nested over ${MAX_DEPTH} levels deep`);
}

function exampleFor(type: Type, hints: Hints): unknown {
  const isDescribed = type.kind === 'struct' || type.kind === 'union';
  return hints.example ?? (isDescribed ? type.declaration.example : undefined);
}

function lengthFor(usual: number, hints: Hints, random: Random, tries: number): number {
  if (tries === 0) return clamp(usual, hints.length);
  const named = literalsIn(hints.mentions).filter((each) => typeof each === 'number');
  const near = named.filter((length) => Number.isInteger(length) && length <= FULL.values);
  return clamp(random.pick([0, usual, ...near]) + random.int(0, 1), hints.length);
}

/** A sample is a success, so it avoids an error code as it does a deprecated member. */
function memberFor<Member extends Declared & Annotated>(
  members: readonly Member[],
  random: Random,
  tries: number,
): Member {
  const current = members.filter((member) => member.deprecated === undefined);
  if (tries > 0 || current.length === 0) return members[tries % members.length] as Member;
  return current.find((member) => SUCCESS.test(member.name)) ?? random.pick(current);
}
