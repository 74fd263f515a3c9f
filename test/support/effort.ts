/** `EFFORT=50 SEED=7 npx vitest run hardening` searches longer, and elsewhere. */
export const EFFORT = Number(process.env.EFFORT ?? 1);
export const SEED = Number(process.env.SEED ?? 1);

/** These bounds only catch a hang. */
export const UNHURRIED = { timeout: 120_000 * EFFORT };

export function search(runs: number) {
  return { seed: SEED, numRuns: runs * EFFORT };
}

export function seeds(count: number) {
  return Array.from({ length: count * EFFORT }, (_, index) => SEED * 1_000_000 + index);
}
