import type { Segment } from './keys.js';

/** The first index after one that is skipped, among sorted segments. */
export function findGap(
  segments: readonly Segment[],
): { next: number; reason: string } | undefined {
  const indexes = segments.filter((segment) => typeof segment === 'number');
  const missing = indexes.findIndex((index, position) => index !== position);
  const next = indexes[missing];
  if (next === undefined) return undefined;
  return { next, reason: `has a gap: index ${next} is set, but index ${missing} is not` };
}

export function splitByCommas(text: string): string[] {
  return text.trim() === '' ? [] : text.split(',').map((part) => part.trim());
}
