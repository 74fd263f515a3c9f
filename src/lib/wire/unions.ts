// Reads and writes untagged unions.
import type { FromText } from './from-text.js';
import type { Key } from './issues.js';
import { parseRequestJson } from './json.js';
import { mustBeOneOf } from './read-values.js';
import { Reader } from './reader.js';
import { candidatesFor, kindOf, type JsonKind, type UnionMember } from './union-members.js';
import { closest, trialsOf, type Trials } from './union-trials.js';
import { unwritable, type Write } from './write-values.js';

const FITS_NONE = 'fits none of';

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

/** As `readUnion`, but where rules run, a value that fits two members is rejected. */
export function readExclusiveUnion<Union>(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  members: readonly UnionMember[],
): Union {
  const candidates = candidatesFor(json, members);
  if (candidates.length < 2 || !reader.refusesMore || reader.isFull) {
    return readUnion(json, reader, key, members);
  }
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
