// Where several members of a union could fit a value, each is tried. What was found for a value is
// remembered meanwhile, or else each level of nesting would multiply the work.
import { SIZES } from './expansion.js';
import type { Key } from './issues.js';
import type { Attempt, Reader } from './reader.js';
import type { UnionMember } from './union-members.js';

interface Outcome {
  readonly member: UnionMember;
  readonly attempt: Attempt<unknown>;
}

/** Each takes more than the one before: no key is dropped, any key may be, or an enum value is unknown. */
const WAYS = ['whole', 'exact', 'lenient'] as const;

/** The members that a reader has tried, for as long as its outermost trial goes on. */
export class Trials {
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

export function closest(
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

export function trialsOf(reader: Reader): Trials {
  const trials = trialsByReader.get(reader) ?? new Trials(reader);
  trialsByReader.set(reader, trials);
  return trials;
}
