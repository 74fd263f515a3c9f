// Untagged unions. Where several members could fit a value, each is tried. What was found for a value
// is remembered meanwhile, or else each level of nesting would multiply the work.
import { isDateObject } from './dates.js';
import { SIZES } from './expansion.js';
import type { FromText } from './from-text.js';
import type { Key } from './issues.js';
import { parseRequestJson, Unreadable } from './json.js';
import { isBytes, isObject, own, type JsonObject } from './objects.js';
import { mustBeOneOf } from './read-values.js';
import { Reader, type Attempt, type Read } from './reader.js';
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
  /** Whether it is a datetime, which keeps all of a `Date`. */
  readonly isInstant?: true;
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

type ValueAt = (key: string) => unknown;

/** Looks at each property once, since members share keys and a getter may do work. */
function valuesOf(object: JsonObject): ValueAt {
  const seen = new Map<string, unknown>();
  return (key) => {
    if (!seen.has(key)) seen.set(key, key in Object.prototype ? own(object, key) : object[key]);
    return seen.get(key);
  };
}

/** How much speaks against a member. A wrong constant says more than a missing key. */
function missesOf({ required = [], constants = [] }: UnionMember, valueAt: ValueAt): number {
  const missing = required.filter((key) => valueAt(key) === undefined);
  const wrong = constants.filter(([key, constant]) => (valueAt(key) ?? constant) !== constant);
  return missing.length + wrong.length * (required.length + 1) * 2;
}

/**
 * The members that may fit, the likeliest first: by what they require, then by how many of the keys
 * they keep, then in their order. If none can, it is the closest one.
 */
function candidatesFor(value: unknown, members: readonly UnionMember[]): UnionMember[] {
  const kind = kindOf(value) as JsonKind;
  const ofKind = members.filter(({ kinds }) => kinds.includes(kind));
  if (isDateObject(value))
    return ofKind.sort((a, b) => Number(!a.isInstant) - Number(!b.isInstant));
  if (ofKind.length < 2 || !isObject(value) || kind !== 'object') return ofKind;
  const valueAt = valuesOf(value);
  const ranked = ofKind
    .map((member) => ({
      member,
      misses: missesOf(member, valueAt),
      required: member.required?.length ?? 0,
      kept: (member.keys ?? Object.keys(value)).filter((key) => valueAt(key) !== undefined).length,
    }))
    .sort((a, b) => a.misses - b.misses || b.required - a.required || b.kept - a.kept);
  return ranked
    .filter(({ misses }, index) => misses === 0 || index === 0)
    .map(({ member }) => member);
}

interface Outcome {
  readonly member: UnionMember;
  readonly attempt: Attempt<unknown>;
}

/** Each takes more than the one before: no key is dropped, any key may be, or an enum value is unknown. */
const WAYS = ['whole', 'exact', 'lenient'] as const;

/** The members that a reader has tried, for as long as its outermost trial goes on. */
class Trials {
  private readonly reader: Reader;
  private readonly outcomes = [...WAYS, 'rival'].map(
    () => new Map<object, Map<unknown, Outcome>>(),
  );
  private depth = 0;

  constructor(reader: Reader) {
    this.reader = reader;
  }

  /** The first candidate that fits in the strictest way, or else the closest. */
  best(
    json: unknown,
    key: Key | undefined,
    union: object,
    candidates: readonly UnionMember[],
  ): Outcome {
    const { reader } = this;
    const { strict, lenient } = reader;
    const last = lenient ? 2 : Number(!strict);
    return this.holding(() => {
      for (let way = 0; ; way++) {
        Object.assign(reader, { strict: WAYS[way] === 'whole', lenient: WAYS[way] === 'lenient' });
        const outcome = this.remembered(way, union, json, () =>
          closest(json, reader, key, candidates),
        );
        Object.assign(reader, { strict, lenient });
        if (outcome.attempt.mistakes.length === 0 || way === last) return outcome;
      }
    });
  }

  /** Another candidate than `chosen` that the value fits, if keys may be dropped. */
  rival(
    json: unknown,
    key: Key | undefined,
    chosen: UnionMember,
    candidates: readonly UnionMember[],
  ): UnionMember | undefined {
    const { reader } = this;
    const { strict } = reader;
    const others = candidates.filter((member) => member !== chosen);
    Object.assign(reader, { strict: false });
    const { member, attempt } = this.holding(() =>
      this.remembered(WAYS.length, chosen, json, () => closest(json, reader, key, others)),
    );
    Object.assign(reader, { strict });
    return attempt.mistakes.length === 0 ? member : undefined;
  }

  holding<Result>(work: () => Result): Result {
    this.depth++;
    try {
      return work();
    } finally {
      if (--this.depth === 0) for (const known of this.outcomes) if (known.size > 0) known.clear();
    }
  }

  private remembered(way: number, union: object, json: unknown, find: () => Outcome): Outcome {
    const byUnion = this.outcomes[way];
    // Nothing reads the outermost value again.
    if (!byUnion || this.depth === 1 || typeof json !== 'object') return find();
    const byValue = byUnion.get(union) ?? new Map<unknown, Outcome>();
    byUnion.set(union, byValue);
    const known = byValue.get(json);
    if (known) return known;
    const outcome = find();
    this.reader.spend(SIZES.sparseMap * (1 + outcome.attempt.mistakes.length));
    byValue.set(json, outcome);
    return outcome;
  }
}

function closest(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  candidates: readonly UnionMember[],
): Outcome {
  const outcomes: Outcome[] = [];
  for (const member of candidates) {
    const outcome = { member, attempt: reader.attempt(() => member.read(json, reader, key)) };
    if (outcome.attempt.mistakes.length === 0) return outcome;
    outcomes.push(outcome);
  }
  return outcomes.reduce((a, b) => (b.attempt.mistakes.length < a.attempt.mistakes.length ? b : a));
}

const trialsByReader = /* @__PURE__ */ new WeakMap<Reader, Trials>();

function trialsOf(reader: Reader): Trials {
  const trials = trialsByReader.get(reader) ?? new Trials(reader);
  trialsByReader.set(reader, trials);
  return trials;
}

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
  if (candidates.length === 0) return reader.mismatch(json, key, mustBeOneOf(names()));

  const { member, attempt } =
    candidates.length > 1
      ? trialsOf(reader).best(json, key, members, candidates)
      : closest(json, reader, key, candidates);
  const value = reader.keep(attempt);
  // Only the innermost union says so, which leaves room for the mistakes themselves.
  const isNamed = attempt.mistakes.some(({ detail }) => detail.startsWith(FITS_NONE));
  if (attempt.mistakes.length > 0 && !isNamed) {
    reader.refuse(key, `${FITS_NONE} ${names().join(', ')}; the closest is ${member.name}`, 'type');
  }
  return value as Union;
}

/** As `readUnion`, but where rules run, a value that fits two members is refused. */
export function readExclusiveUnion<Union>(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  members: readonly UnionMember[],
): Union {
  const candidates = candidatesFor(json, members);
  if (candidates.length < 2 || !reader.refusesMore || reader.isFull)
    return readUnion(json, reader, key, members);
  const trials = trialsOf(reader);
  return trials.holding(() => {
    const { member, attempt } = trials.best(json, key, members, candidates);
    if (attempt.mistakes.length > 0) return readUnion(json, reader, key, members);
    const rival = trials.rival(json, key, member, candidates);
    if (rival) reader.refuse(key, `must fit only one of ${member.name} and ${rival.name}`);
    return reader.keep(attempt) as Union;
  });
}

/** Those of the outermost union that is being written, which the unions inside it share. */
let writingTrials: Trials | undefined;

/** The member is chosen as it would be for reading. */
export function writeUnion(value: unknown, members: readonly UnionMember[]): string {
  const candidates = candidatesFor(value, members);
  const [first, second] = candidates;
  if (!second) return first ? first.write(value as never) : unwritable(value);

  const outer = writingTrials;
  const trials = outer ?? trialsOf(new Reader({ lenient: true, writing: true, source: 'memory' }));
  writingTrials = trials;
  try {
    return trials.holding(() =>
      trials.best(value, undefined, members, candidates).member.write(value as never),
    );
  } finally {
    writingTrials = outer;
  }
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
