import { defineError, defineWarning } from '../define.js';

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
      `two beans have the same token and name: ${p.first} and ${p.second}`,
  ),
  cycle: defineError(
    'GS4004',
    (p: { chain: readonly string[] }) =>
      `circular dependency between beans: ${p.chain.join(' -> ')}`,
  ),
  undecidable: defineError(
    'GS4005',
    (p: { beans: readonly string[] }) =>
      `the conditions of these beans depend on each other: ${p.beans.join(', ')}`,
  ),
  missingMethod: defineError(
    'GS4006',
    (p: { bean: string; method: string; use: string }) =>
      `${p.bean} has no method '${p.method}', which ${p.use} needs`,
  ),
  shadowedRoute: defineWarning(
    'GS4007',
    (p: { route: string; probe: string }) =>
      `${p.route} is never reached: the ${p.probe} probe uses the same path`,
  ),
};
