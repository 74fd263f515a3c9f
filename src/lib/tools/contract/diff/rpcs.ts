import { routeKey } from '../../idl/paths.js';
import type { Api, Rpc } from '../../idl/model.js';
import { AuthComparer } from './authentication.js';
import { Changes, compareMarks, quoted, type Change } from './changes.js';
import { compareErrors } from './errors.js';
import { byWireThenName, pairUp } from './pairing.js';
import { compareRequests } from './requests.js';
import { compareResponses } from './responses.js';
import { shadows } from './shadowing.js';
import { TypeComparer } from './types.js';

/** The changes that affect a client generated from `old` when it calls a server from `now`. */
export function compareApis(old: Api, now: Api): Change[] {
  const changes = new Changes();
  const types = new TypeComparer(old, now, changes);
  const auth = new AuthComparer(old, now, changes);
  const identities = byWireThenName(old.rpcs, routeKey, (rpc) => rpc.fullName);
  const { pairs, removed, added } = pairUp(old.rpcs, now.rpcs, identities);

  const [kept] = pairs;
  if (kept && old.wire !== now.wire) reportPin(now, kept[1], changes);
  for (const [before, after] of pairs) {
    compareRoutes(before, after, changes);
    auth.compare(before, after);
    compareRequests([before, after], routeKey(before) !== routeKey(after), types, changes);
    compareResponses(before, after, types, changes);
    compareErrors(before, after, types, changes);
  }
  for (const rpc of removed) {
    const report = changes.about(rpc.fullName, rpc.location);
    report('breaking', 'rpc-removed', `${rpc.method} ${rpc.path} is removed`);
  }
  for (const rpc of added) {
    const report = changes.about(rpc.fullName, rpc.location);
    report('safe', 'rpc-added', `${rpc.method} ${rpc.path} is new`);
    for (const [before] of pairs.filter(([each]) => shadows(rpc, each))) {
      report(
        'warning',
        'route-shadowed',
        `it now receives some of the requests for ${before.path}`,
      );
    }
  }
  types.finish();
  return changes.all;
}

/** It concerns every rpc, and is reported at the first. */
function reportPin({ name, wire }: Api, first: Rpc, changes: Changes): void {
  const message =
    wire === 'go-spring'
      ? '"wire": "go-spring" is new, so errors are plain text and responses may hold null'
      : '"wire": "go-spring" is removed, so errors are JSON and the null that Go sends for nil is rejected';
  changes.about(name, first.location)('breaking', 'wire-changed', message);
}

function compareRoutes(old: Rpc, now: Rpc, changes: Changes): void {
  const report = changes.about(now.fullName, now.location);
  compareMarks(marksOf(old), marksOf(now), report);
  // An id that follows from the name is part of a renaming.
  const isIdChosen = [old, now].some(({ annotations }) => annotations.has('operation_id'));
  if (old.operationId !== now.operationId && (isIdChosen || old.fullName === now.fullName)) {
    const ids = `from ${quoted(old.operationId)} to ${quoted(now.operationId)}`;
    report('safe', 'operation-id-changed', `the operation id changed ${ids}`);
  }
  if (routeKey(old) !== routeKey(now)) {
    const message = `the route changed from ${old.method} ${old.path} to ${now.method} ${now.path}`;
    report('breaking', 'route-changed', message);
  } else if (old.path !== now.path) {
    report('safe', 'renamed', `the path ${old.path} is now written ${now.path}`);
  }
}

function marksOf(rpc: Rpc): Rpc {
  return { ...rpc, name: rpc.fullName, deprecated: rpc.deprecated ?? rpc.service?.deprecated };
}
