import { isDay, parseDatetime } from '../../../wire/dates.js';
import { literalsIn, type Hints } from './hints.js';
import type { Random } from './random.js';

const DAY = 86_400_000;
const FIRST_DAY = Date.UTC(2025, 0, 1);

export function usualTime(random: Random): number {
  return FIRST_DAY + random.int(0, 364) * DAY + random.int(0, 1439) * 60_000;
}

/** In UTC. After the first try, it is at, near or between the times that the rule names. */
export function sampleDatetime(hints: Hints, random: Random, tries: number): string {
  const named = literalsIn(hints.mentions)
    .map((text) => parseDatetime(isDay(String(text)) ? `${String(text)}T00:00:00Z` : String(text)))
    .filter((time) => !Number.isNaN(time));
  const time = tries > 0 && named.length > 0 ? timeNear(named, random) : usualTime(random);
  const text = new Date(time).toISOString();
  // A year before 0 or after 9999 has a sign, which RFC 3339 does not allow.
  return /^\d/.test(text) ? text : new Date(usualTime(random)).toISOString();
}

export function sampleDate(hints: Hints, random: Random, tries: number): string {
  return sampleDatetime(hints, random, tries).replace(/T.*/, '');
}

function timeNear(named: readonly number[], random: Random): number {
  const [first, second] = [random.pick(named), random.pick(named)];
  if (first !== second) return Math.round(first + (second - first) * random.fraction());
  return first + random.pick([0, 1, -1, random.int(-365, 365)]) * DAY;
}
