import type { Range } from '../analysis/ranges.js';
import type { IntType } from '../model.js';
import { literalsIn, type Hints } from './hints.js';
import type { Random } from './random.js';

/** After this many tries, integers are tried in order. */
const GUESSES = 100;

const USUAL_RANGES: [RegExp, number, number][] = [
  [/\byear$/, 1990, 2025],
  [/\bage$/, 20, 70],
  [/\b(at|time|timestamp)$/, 1_700_000_000, 1_750_000_000],
  [/\b(page|version|stars|rating)$/, 1, 5],
  [/\bid$/, 1, 9999],
];

export function sampleInt(type: IntType, hints: Hints, random: Random, tries: number): unknown {
  const { min, max } = hints.value;
  const [low, high] = [BigInt(min?.value ?? type.min), BigInt(max?.value ?? type.max)];
  const guess = tries > 0 ? guessFromRule(hints, random) : undefined;
  let value = typeof guess === 'bigint' ? guess : BigInt(Math.round(guess ?? usual(hints, random)));
  if (tries >= GUESSES) value = (low > 0n ? low : 0n) + BigInt(tries - GUESSES);
  if (value > high) value = high;
  if (value < low) value = low;
  // A rule that nothing passes must still get a value of the type.
  if (value > type.max) value = type.max;
  return type.bigint ? value : Number(value);
}

export function sampleFloat(hints: Hints, random: Random, tries: number): number {
  if (tries > 0 && tries % 2 === 0) return Number(guessFromRule(hints, random));
  const value = usual(hints, random);
  return tries === 0 ? Number(value.toFixed(2)) : value;
}

/** A number that suits the name, moved into the rule's range where it would lie outside. */
function usual(hints: Hints, random: Random): number {
  const [, low = 1, high = 100] = USUAL_RANGES.find(([name]) => name.test(hints.name)) ?? [];
  const [from, to] = within(hints.value, low, high);
  return from + random.fraction() * (to - from);
}

function within(range: Range, low: number, high: number): [number, number] {
  const min = Number(range.min?.value ?? -Infinity);
  const max = Number(range.max?.value ?? Infinity);
  const width = high - low;
  if (min >= high) return [min, Math.min(max, min + Math.max(width, min / 10))];
  if (max <= low) return [Math.max(min, max - Math.max(width, -max / 10)), max];
  return [Math.max(min, low), Math.min(max, high)];
}

/** For rules that are not plain bounds: their own numbers, what is near those, and small ones. */
function guessFromRule(hints: Hints, random: Random): number | bigint {
  const members = hints.mentions.flatMap((each) =>
    each.kind === 'oneOf' ? each.enum.members : [],
  );
  const known = [...literalsIn(hints.mentions), ...members.map((member) => member.value), 0];
  const base = random.pick(known.filter((each) => ['number', 'bigint'].includes(typeof each)));
  const step = random.pick([0, 0, 1, -1, random.int(-20, 20)]);
  if (typeof base === 'bigint') return base + BigInt(step);
  const guess = Number(base) * random.pick([1, 1, random.int(-12, 12)]) + step;
  return random.pick([Number.isFinite(guess) ? guess : 0, usual(hints, random)]);
}
