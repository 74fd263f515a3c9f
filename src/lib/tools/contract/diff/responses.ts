import type { Declared, Payload, Response, Rpc } from '../../idl/model.js';
import { compareBodies } from './bodies.js';
import type { Changes, Report } from './changes.js';
import { compareMediaTypes } from './encodings.js';
import { pairUp } from './pairing.js';
import { payloadSlots } from './slots.js';
import type { TypeComparer } from './types.js';

export function compareResponses(old: Rpc, now: Rpc, types: TypeComparer, changes: Changes): void {
  const report = changes.about(now.fullName, now.location, 'response');
  if (old.stream !== now.stream) {
    report('breaking', 'type-changed', `it is ${now.stream ? 'now' : 'no longer'} a stream`);
  }
  const isSingle = old.responses.length === 1 && now.responses.length === 1;
  const { pairs, removed, added } = pairUp(old.responses, now.responses, [
    ({ status }) => (isSingle ? 'the one' : String(status)),
  ]);
  for (const [before, after] of pairs) {
    if (before.status !== after.status && !followsFromBody(before, after)) {
      const message = `the status changed from ${before.status} to ${after.status}`;
      report('breaking', 'status-changed', message);
    }
    const what = isSingle ? 'a response' : `a response for the status ${after.status}`;
    if (before.type && after.type) {
      comparePayloads([before, after], { ...now, name: now.fullName }, types, report);
    } else if (before.type) {
      report('breaking', 'type-changed', `it no longer has ${what}`);
    } else if (after.type && !now.stream) {
      report('safe', 'type-changed', `it now has ${what}`);
    }
  }
  for (const { status } of removed) {
    report('safe', 'status-removed', `it no longer returns the status ${status}`);
  }
  for (const { status } of added) {
    report('breaking', 'status-added', `it may now return the status ${status}`);
  }
}

/** An rpc that gains or loses its response goes between 204 and 200, which is no change of its own. */
function followsFromBody(old: Response, now: Response): boolean {
  const isImplied = ({ status, type }: Response): boolean => status === (type ? 200 : 204);
  return isImplied(old) && isImplied(now);
}

/** Two responses or errors that both have a value. `subject` is the rpc or the error. */
export function comparePayloads(
  [old, now]: readonly [Payload, Payload],
  subject: Declared,
  types: TypeComparer,
  report: Report,
): void {
  const [before, after] = [old.body, now.body];
  if (before && after && isPlain(old) && isPlain(now)) {
    if (before.kind === after.kind) compareMediaTypes(before, after, 'response', report);
    types.compareTypes(before.type, after.type, 'response', report);
    return;
  }
  const struct = now.type?.kind === 'struct' ? now.type.declaration : undefined;
  const { name, location } = struct && !struct.madeFor ? struct : subject;
  const slots = compareBodies(
    { body: before, slots: payloadSlots(old, subject) },
    { body: after, slots: payloadSlots(now, subject) },
    'response',
    report,
  );
  types.compareSlots({ owner: { name, location, kind: 'struct' }, ...slots, side: 'response' });
}

/** Whether the value is sent as it would inside another: as JSON, with nothing taken out. */
function isPlain({ headers, body }: Payload): boolean {
  const isProblem = body?.type.kind === 'struct' && body.type.declaration.madeFor !== undefined;
  const isJson = body?.kind === 'json' || body?.kind === 'events';
  return isJson && !isProblem && headers.length === 0 && !body.field;
}
