import type { Authentication } from '../model.js';

/** The `WWW-Authenticate` of an rpc's 401. */
export function challengeOf({ alternatives }: Authentication): string {
  return [...new Set(alternatives.flat().map(({ challenge }) => challenge))].join(', ');
}
