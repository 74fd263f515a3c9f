// Makes up values that pass the IDL's rules, in the form that generated code reads and writes.
import { MAX_DEPTH } from '../../../wire/json.js';
import { defaultOf, demandedIn } from '../analysis/absence.js';
import { refuses, seenByRule, wireValue } from '../analysis/evaluate.js';
import type { Api, Composite, Enum, EnumMember, Field, Oneof, Type } from '../model.js';
import { isComposite } from '../types.js';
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
      /** The fields whose value breaks their rule, since none was found that passes. */
      readonly unmet: readonly Field[];
    }
  | { readonly impossible: string };

/** Where a value goes. Each place has a seed of its own, so a new field changes no other. */
interface Place {
  readonly seed: string;
  /** The types that it lies in, outermost first. */
  readonly within: readonly Composite[];
}

class TooLarge extends Error {}

export class Sampler {
  readonly #isDemanded: (field: Field) => boolean;
  readonly #minimumDepthOf: (field: Field) => number;
  #values = 0;
  #unmet: Field[] = [];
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
        value: this.#value(type, hintsFor(type, {}), { seed, within: [] }, 0),
        unmet: [...new Set(this.#unmet)],
      }));
      return sample ?? { impossible: `its patterns take over ${MAX_SECONDS} seconds to try` };
    } catch (error) {
      if (error instanceof TooLarge) return { impossible: error.message };
      throw error;
    }
  }

  #value(type: Type, hints: Hints, place: Place, tries: number): unknown {
    const random = new Random(`${place.seed} ${tries}`);
    // Before anything of that length is made.
    this.#spend(tries === 0 ? 1 + clamp(0, hints.length) : 0);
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
        return wireValue(memberFor(type.declaration, random, tries), type.asString);
      case 'nullable': {
        const isEnd = 'declaration' in type.item && this.#isSparse(place);
        return isEnd ? null : this.#value(type.item, hintsFor(type.item, hints), place, tries);
      }
      case 'list':
        return this.#items(type.item, hints, place, random, tries);
      case 'map': {
        const items = this.#items(type.item, hints, place, random, tries);
        const key = (index: number): string =>
          `${type.key === 'int' ? '' : word(random)}${index + 1}`;
        return Object.fromEntries(items.map((item, index) => [key(index), item]));
      }
      case 'struct':
        return this.#object(type.declaration, type.declaration.fields, place);
      case 'oneof': {
        const member = this.#member(type.declaration, place, random);
        const tag = { [type.declaration.tag]: member.jsonName };
        return { ...tag, ...this.#object(type.declaration, [member], place) };
      }
    }
  }

  #items(item: Type, hints: Hints, place: Place, random: Random, tries: number): unknown[] {
    const items = [...new Set(argumentsOf(callsToMeet(hints, random, tries), 'contains'))];
    const usual = this.#isSparse(place) ? 0 : 2;
    const length = lengthFor(Math.max(usual, items.length), hints, random, tries);
    const itemHints = hintsFor(item, hints);
    while (items.length < length) {
      const seed = `${place.seed}/${items.length} ${tries}`;
      items.push(this.#value(item, itemHints, { ...place, seed }, 0));
    }
    return items;
  }

  #member({ fields }: Oneof, place: Place, random: Random): Field {
    const depth = (field: Field): number =>
      this.#isDemanded(field) ? this.#minimumDepthOf(field) : 0;
    const lowest = fields.reduce((a, b) => (depth(b) < depth(a) ? b : a));
    const finite = fields.filter((field) => depth(field) < Infinity);
    return this.#isSparse(place) || finite.length === 0 ? lowest : random.pick(finite);
  }

  #object(type: Composite, fields: readonly Field[], place: Place): object {
    const within = [...place.within, type];
    if (within.length > MAX_DEPTH) {
      throw new TooLarge(`no value of its response ends within ${MAX_DEPTH} levels`);
    }
    const entries = fields.map((field): [string, unknown] => [
      field.jsonName,
      this.#field(field, { seed: `${place.seed}/${field.jsonName}`, within }),
    ]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  #field(field: Field, place: Place): unknown {
    const { type } = field;
    const isDemanded = this.#isDemanded(field);
    const isNested = 'item' in type || isComposite(type);
    const isSpared =
      isNested && (this.#isSparse(place) || this.#minimumDepthOf(field) === Infinity);
    if (!isDemanded && isSpared) return undefined;
    if (!isDemanded && field.whenAbsent === 'default') return defaultOf(field);

    const hints = hintsOf(field);
    if (!isDemanded && clamp(0, hints.length) > LARGE_VALUE) return undefined;
    const before = { values: this.#values, unmet: this.#unmet.length };
    let value: unknown;
    for (let tries = 0; tries < TRIES; tries++) {
      this.#unmet.length = before.unmet;
      value = this.#value(type, hints, place, tries);
      if (!refuses(field, seenByRule(type, value))) {
        if (isDemanded || this.#unmet.length === before.unmet) return value;
        break;
      }
      // What a rule can ask of a large value, its length, was settled by the first tries.
      if (this.#values - before.values > LARGE_VALUE) break;
    }
    if (isDemanded) this.#unmet.push(field);
    else this.#unmet.length = before.unmet;
    return isDemanded ? value : undefined;
  }

  #isSparse({ within }: Place): boolean {
    const isRecurring = new Set(within).size < within.length;
    return isRecurring || within.length >= FULL.depth || this.#values > FULL.values;
  }

  #spend(values: number): void {
    this.#values += values;
    if (this.#values <= MAX_VALUES) return;
    throw new TooLarge(`its response would have over ${MAX_VALUES} values or characters`);
  }
}

function lengthFor(usual: number, hints: Hints, random: Random, tries: number): number {
  if (tries === 0) return clamp(usual, hints.length);
  const named = literalsIn(hints.mentions).filter((each) => typeof each === 'number');
  const near = named.filter((length) => Number.isInteger(length) && length <= FULL.values);
  return clamp(random.pick([0, usual, ...near]) + random.int(0, 1), hints.length);
}

/** A sample is a success, so it avoids an error code as it does a deprecated member. */
function memberFor({ members }: Enum, random: Random, tries: number): EnumMember {
  const current = members.filter((member) => member.deprecated === undefined);
  if (tries > 0 || current.length === 0) return members[tries % members.length] as EnumMember;
  return current.find((member) => SUCCESS.test(member.name)) ?? random.pick(current);
}
