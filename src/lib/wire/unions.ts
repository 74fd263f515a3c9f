// Untagged unions. Where several members could fit a value, each is tried. What was found for a value
// is remembered meanwhile, or else each level of nesting would multiply the work.
import { isDateObject } from './dates.js';
import { SIZES } from './expansion.js';
import type { FromText } from './from-text.js';
import type { Key } from './issues.js';
import { parseRequestJson, Unreadable } from './json.js';
import { isBytes, isObject, own, type JsonObject } from './objects.js';
import { mustBeOneOf } from './read-values.js';
import type { Attempt, Read, Reader } from './reader.js';
import { unwritable, type Write } from './write-values.js';

type JsonKind = 'boolean' | 'number' | 'string' | 'array' | 'object';

export interface UnionMember {
  readonly name: string;
  readonly kinds: readonly JsonKind[];
  /** The keys of a struct. Without them, it takes any. */
  readonly keys?: readonly string[];
  readonly required?: readonly string[];
  /** The keys that can have only one value. */
  readonly constants?: readonly (readonly [string, string | number])[];
  readonly read: Read<unknown>;
  readonly write: Write<never>;
}

const FITS_NONE = 'fits none of';

function kindOf(value: unknown): string | undefined {
  if (value === null || value instanceof Unreadable) return undefined;
  if (typeof value !== 'object') return typeof value === 'bigint' ? 'number' : typeof value;
  if (Array.isArray(value)) return 'array';
  return isBytes(value) || isDateObject(value) ? 'string' : 'object';
}

function valueAt(object: JsonObject, key: string): unknown {
  return key in Object.prototype ? own(object, key) : object[key];
}

/** How much speaks against a member. A wrong constant says more than a missing key. */
function missesOf({ required = [], constants = [] }: UnionMember, object: JsonObject): number {
  const missing = required.filter((key) => valueAt(object, key) === undefined);
  const wrong = constants.filter(
    ([key, constant]) => (valueAt(object, key) ?? constant) !== constant,
  );
  return missing.length + wrong.length * (required.length + 1) * 2;
}

/**
 * The members that may fit, the likeliest first: by what they require, then by how many of the keys
 * they keep, then in their order. If none can, it is the closest one.
 */
function candidatesFor(value: unknown, members: readonly UnionMember[]): UnionMember[] {
  const kind = kindOf(value) as JsonKind;
  const ofKind = members.filter(({ kinds }) => kinds.includes(kind));
  if (ofKind.length < 2 || !isObject(value) || kind !== 'object') return ofKind;
  const ranked = ofKind
    .map((member) => ({
      member,
      misses: missesOf(member, value),
      required: member.required?.length ?? 0,
      kept: (member.keys ?? Object.keys(value)).filter((key) => valueAt(value, key) !== undefined)
        .length,
    }))
    .sort((a, b) => a.misses - b.misses || b.required - a.required || b.kept - a.kept);
  return ranked
    .filter(({ misses }, index) => misses === 0 || index === 0)
    .map(({ member }) => member);
}

/** What was found for a value and a union, for as long as the outermost trial goes on. */
class Findings<Found> {
  private readonly byUnion = new Map<object, Map<unknown, Found>>();
  private depth = 0;

  of(union: object, value: unknown, find: () => Found): Found {
    const known = this.byUnion.get(union)?.get(value);
    if (known !== undefined) return known;
    this.depth++;
    try {
      const found = find();
      if (typeof value === 'object')
        this.byUnion.set(
          union,
          (this.byUnion.get(union) ?? new Map<unknown, Found>()).set(value, found),
        );
      return found;
    } finally {
      if (--this.depth === 0) this.byUnion.clear();
    }
  }
}

interface Outcome {
  readonly member: UnionMember;
  readonly attempt: Attempt<unknown>;
}

const readFindings = /* @__PURE__ */ new WeakMap<Reader, Findings<Outcome>>();

export function readUnion<Union>(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  members: readonly UnionMember[],
): Union {
  // No mistake could be recorded now, so any member would seem to fit, and be remembered.
  if (reader.isFull) return json as Union;
  const candidates = candidatesFor(json, members);
  const names = (): string[] => members.map(({ name }) => name);
  const [first, second] = candidates;
  if (!first) return reader.mismatch(json, key, mustBeOneOf(names()));

  const attemptAs = (member: UnionMember): Outcome => ({
    member,
    attempt: reader.attempt(() => member.read(json, reader, key)),
  });
  const { member, attempt } = second
    ? bestOutcome(json, reader, members, candidates, attemptAs)
    : attemptAs(first);
  const value = reader.keep(attempt);
  // Only the innermost union says so, which leaves room for the mistakes themselves.
  if (
    attempt.mistakes.length > 0 &&
    !attempt.mistakes.some(({ detail }) => detail.startsWith(FITS_NONE))
  ) {
    reader.refuse(key, `${FITS_NONE} ${names().join(', ')}; the closest is ${member.name}`, 'type');
  }
  return value as Union;
}

/** A client lets an unknown enum value through only where no member fits as it is. */
function bestOutcome(
  json: unknown,
  reader: Reader,
  members: readonly UnionMember[],
  candidates: readonly UnionMember[],
  attemptAs: (member: UnionMember) => Outcome,
): Outcome {
  const findings = readFindings.get(reader) ?? new Findings<Outcome>();
  readFindings.set(reader, findings);

  function closest(): Outcome {
    const outcomes: Outcome[] = [];
    if (typeof json === 'object') reader.spend(SIZES.map);
    for (const member of candidates) {
      const outcome = attemptAs(member);
      if (outcome.attempt.mistakes.length === 0) return outcome;
      outcomes.push(outcome);
    }
    return outcomes.reduce((a, b) =>
      b.attempt.mistakes.length < a.attempt.mistakes.length ? b : a,
    );
  }

  if (!reader.lenient) return findings.of(members, json, closest);
  // The first member stands for the union as it is read leniently.
  return findings.of(members[0] ?? members, json, () => {
    reader.lenient = false;
    const exact = findings.of(members, json, closest);
    reader.lenient = true;
    return exact.attempt.mistakes.length === 0 ? exact : closest();
  });
}

const writeFindings = /* @__PURE__ */ new Findings<string | false>();

export function writeUnion(value: unknown, members: readonly UnionMember[]): string {
  const candidates = candidatesFor(value, members);
  const [first, second] = candidates;
  if (first && !second) return first.write(value as never);
  return (
    writeFindings.of(members, value, () => firstWritten(value, candidates)) || unwritable(value)
  );
}

function firstWritten(value: unknown, candidates: readonly UnionMember[]): string | false {
  for (const { write } of candidates) {
    try {
      return write(value as never);
    } catch {
      // It is of another member's type.
    }
  }
  return false;
}

/** In a query, a path or a header: JSON of one of these kinds, or else a bare string. */
export function asUnion(...kinds: JsonKind[]): FromText {
  return (text) => {
    const json = /^[-\d"[{tf]/.test(text) ? parseRequestJson(text, true) : undefined;
    return kinds.includes(kindOf(json) as JsonKind) ? json : text;
  };
}

/** Writes what `from` reads. A string has quotes only where it needs them. */
export function withBareStrings(write: Write<never>, from: FromText): Write<never> {
  return (value) => {
    const json = write(value);
    const text = json.startsWith('"') ? (JSON.parse(json) as string) : '';
    return text !== '' && from(text) === text ? text : json;
  };
}
