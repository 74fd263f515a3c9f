// An old client knows an error by its status and, for a problem, by its `type`.
import { coversStatus } from '../../idl/analysis/statuses.js';
import type { DeclaredError, Rpc } from '../../idl/model.js';
import { breaksIf, compareMarks, quoted, type Changes, type Report } from './changes.js';
import { byWireThenName, pairUp } from './pairing.js';
import { comparePayloads } from './responses.js';
import type { TypeComparer } from './types.js';

const REPLACEMENTS = [
  { role: 'invalid', needs: 'request', cause: 'bad input', usual: 'the usual 400' },
  { role: 'unauthorized', needs: 'auth', cause: 'a bad credential', usual: 'the usual 401' },
] as const;

export function compareErrors(old: Rpc, now: Rpc, types: TypeComparer, changes: Changes): void {
  const wireOf = (error: DeclaredError): string =>
    JSON.stringify([error.status, error.problemType]);
  const { pairs, removed, added } = pairUp(old.errors, now.errors, [
    ...byWireThenName(old.errors, wireOf, (error) => error.name),
    (error) => error.problemType,
    // A removed error and an added one with the same status count as one renamed error.
    (error) => String(error.status),
  ]);
  for (const pair of pairs) {
    const [, { name, location }] = pair;
    compareError(pair, old, types, changes.about(name, location, 'response'));
  }

  const report = changes.about(now.fullName, now.location, 'response');
  const partners = new Map(pairs);
  const reported = new Set<DeclaredError | undefined>();
  for (const { role, needs, cause, usual } of REPLACEMENTS) {
    const [before, after] = [old[role], now[role]];
    const isSame = before ? after && partners.get(before) === after : !after;
    if (isSame || !old[needs] || !now[needs]) continue;
    const message = `${cause} now gets ${after?.name ?? usual} instead of ${before?.name ?? usual}`;
    report('breaking', `${role}-changed`, message);
    reported.add(before).add(after);
  }
  for (const { name } of removed.filter((error) => !reported.has(error))) {
    report('safe', 'error-removed', `it no longer fails with ${name}`);
  }
  for (const { name, status } of added.filter((error) => !reported.has(error))) {
    report('warning', 'error-added', `it may now fail with ${name} (${status})`);
  }
}

function compareError(
  [old, now]: readonly [DeclaredError, DeclaredError],
  oldRpc: Rpc,
  types: TypeComparer,
  report: Report,
): void {
  compareMarks(old, now, report);
  if (old.status !== now.status) {
    const message = `the status changed from ${old.status} to ${now.status}`;
    report(breaksIf(!isStillKnown(old, now, oldRpc)), 'status-changed', message);
  }
  if (old.problemType !== now.problemType) {
    report('breaking', 'type-changed', `it changed from ${formOf(old)} to ${formOf(now)}`);
    if (old.problemType === undefined || now.problemType === undefined) return;
  } else if (
    now.problemType !== undefined &&
    old.title !== now.title &&
    old.status === now.status
  ) {
    report(
      'safe',
      'renamed',
      `the title changed from ${quoted(old.title)} to ${quoted(now.title)}`,
    );
  }
  if (old.type && now.type) comparePayloads([old, now], now, types, report);
  else if (old.type) report('breaking', 'type-changed', 'it no longer has a body or headers');
  else if (now.type) report('safe', 'type-changed', 'it now has a body or headers');
}

/** A range may narrow, unless the old client has a plain error with a more exact status there. */
function isStillKnown(old: DeclaredError, now: DeclaredError, { errors }: Rpc): boolean {
  const isRival = (other: DeclaredError): boolean =>
    other !== old &&
    other.problemType === undefined &&
    coversStatus(old.status, other.status) &&
    coversStatus(other.status, now.status);
  const hasRival = old.problemType === undefined && errors.some(isRival);
  return coversStatus(old.status, now.status) && !hasRival;
}

function formOf({ problemType }: DeclaredError): string {
  return problemType === undefined ? 'a plain error' : `a problem of type ${quoted(problemType)}`;
}
