import { distance } from 'fastest-levenshtein';

/** Edit distance in which two swapped neighbours, the commonest typo, count once. */
function typos(typed: string, candidate: string): number {
  const edits = distance(typed, candidate);
  if (edits !== 2 || typed.length !== candidate.length) return edits;
  let at = 0;
  while (typed[at] === candidate[at]) at++;
  const swapped =
    typed.slice(0, at) + typed.charAt(at + 1) + typed.charAt(at) + typed.slice(at + 2);
  return swapped === candidate ? 1 : edits;
}

/** The candidate that `typed` is most likely a typo for, if any is near enough. */
export function closest(typed: string, candidates: Iterable<string>): string | undefined {
  const wanted = typed.toLowerCase();
  let best: string | undefined;
  let allowed = Math.min(3, Math.floor(typed.length / 3));
  for (const candidate of candidates) {
    if (candidate === typed || Math.abs(candidate.length - typed.length) > allowed) continue;
    const count = typos(wanted, candidate.toLowerCase());
    if (count > allowed) continue;
    best = candidate;
    allowed = count - 1;
  }
  return best;
}

/** A hint such as `did you mean 'validate'?`, or nothing when no candidate is near. */
export function didYouMean(typed: string, candidates: Iterable<string>): string | undefined {
  const match = closest(typed, candidates);
  return match === undefined ? undefined : `did you mean '${match}'?`;
}
