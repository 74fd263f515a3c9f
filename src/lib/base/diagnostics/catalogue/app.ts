import { defineError } from '../define.js';

/** GS40xx: wiring. */
export const appMessages = {
  missingBean: defineError('GS4001', (p: { wanted: string }) => `no bean provides ${p.wanted}`),
  ambiguousBean: defineError(
    'GS4002',
    (p: { wanted: string; candidates: readonly string[] }) =>
      `several beans provide ${p.wanted}: ${p.candidates.join(', ')}`,
  ),
  duplicateBean: defineError(
    'GS4003',
    (p: { first: string; second: string }) =>
      `two beans have one token and one name: ${p.first} and ${p.second}`,
  ),
  cycle: defineError(
    'GS4004',
    (p: { chain: readonly string[] }) =>
      `beans need each other to be made: ${p.chain.join(' -> ')}`,
  ),
  undecidable: defineError(
    'GS4005',
    (p: { beans: readonly string[] }) =>
      `the conditions of these beans depend on each other: ${p.beans.join(', ')}`,
  ),
};
