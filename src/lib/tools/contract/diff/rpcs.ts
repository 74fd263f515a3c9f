import { formatPath } from '../../idl/paths.js';
import type { Api, Parameter, Rpc } from '../../idl/model.js';
import { typeOfComposite } from '../../idl/types.js';
import { Changes, compareMarks, quoted, type Change } from './changes.js';
import { byWireThenName, pairUp } from './pairing.js';
import { shadows } from './shadowing.js';
import { TypeComparer, type Slot } from './types.js';
import { wireKind } from './wire-types.js';

const PARTS = { query: 'the query', header: 'a header', cookie: 'a cookie', body: 'the body' };

/** What a client made from `old` meets at a server made from `now`. */
export function compareApis(old: Api, now: Api): Change[] {
  const changes = new Changes();
  const types = new TypeComparer(old, now, changes);
  const identities = byWireThenName(old.rpcs, routeOf, (rpc) => rpc.name);
  const { pairs, removed, added } = pairUp(old.rpcs, now.rpcs, identities);

  for (const [before, after] of pairs) {
    compareRoutes(before, after, changes);
    compareRequests(before, after, types, changes);
    compareResponses(before, after, types, changes);
  }
  for (const rpc of removed) {
    const report = changes.about(rpc.name, rpc.location);
    report('breaking', 'rpc-removed', `${rpc.method} ${rpc.path} is removed`);
  }
  for (const rpc of added) {
    const report = changes.about(rpc.name, rpc.location);
    report('safe', 'rpc-added', `${rpc.method} ${rpc.path} is new`);
    for (const [before] of pairs.filter(([each]) => shadows(rpc, each))) {
      report('warning', 'route-shadowed', `it takes some of the requests for ${before.path}`);
    }
  }
  types.finish();
  return changes.all;
}

function routeOf({ method, segments }: Rpc): string {
  return `${method} ${formatPath(segments, true)}`;
}

function compareRoutes(old: Rpc, now: Rpc, changes: Changes): void {
  const report = changes.about(now.name, now.location);
  compareMarks(old, now, report);
  if (routeOf(old) !== routeOf(now)) {
    const message = `the route changed from ${old.method} ${old.path} to ${now.method} ${now.path}`;
    report('breaking', 'route-changed', message);
  } else if (old.path !== now.path) {
    report('safe', 'renamed', `the path ${old.path} is now written ${now.path}`);
  }
}

function compareRequests(old: Rpc, now: Rpc, types: TypeComparer, changes: Changes): void {
  const [before, after] = [old.request, now.request];
  const owner = after?.type ?? before?.type;
  if (!owner) return;
  const report = changes.about(now.name, now.location, 'request');
  const [oldType, newType] = [before, after].map((each) => each && typeOfComposite(each.type));
  if (oldType && newType && wireKind(oldType) !== wireKind(newType)) {
    types.compareTypes(oldType, newType, 'request', report);
    return;
  }
  if (!before && owner.kind === 'oneof') {
    return report('breaking', 'type-changed', `it now needs a member of ${owner.name}`);
  }

  if (before && after) types.compareNames(before.type, after.type, 'request');
  if (before?.contentType && after?.contentType && before.contentType !== after.contentType) {
    const message = `clients now send ${after.contentType}, and ${before.contentType} is still read`;
    report('safe', 'content-type-changed', message);
  }
  // A server reads a body by its Content-Type, so it is the old client's that decides the keys.
  const isJson = (before ?? after)?.contentType === 'json';
  types.compareSlots({
    owner: after ? owner : { ...owner, location: now.location },
    old: slotsOf(old, isJson),
    now: slotsOf(now, isJson),
    side: 'request',
    ignoresMoves: routeOf(old) !== routeOf(now),
  });
}

function slotsOf({ request, segments }: Rpc, isJson: boolean): Slot[] {
  if (!request) return [];
  const { type, parameters } = request;
  // A oneof's parameters are its tag and then its members, all made optional.
  const placed =
    type.kind === 'struct'
      ? parameters
      : type.fields.map((field, index) => ({ ...(parameters[index + 1] as Parameter), field }));
  const inPath = segments.filter(({ kind }) => kind !== 'static').map(({ text }) => text);

  return placed.map(({ field, in: source, name }): Slot => {
    if (source === 'path') {
      const part = `path parameter ${inPath.indexOf(name) + 1}`;
      return { field, wire: part, part, key: name, isAlwaysGiven: true };
    }
    const key = source === 'body' && isJson ? field.jsonName : name;
    const tag = type.kind === 'oneof' ? ` ${quoted(field.jsonName)}` : '';
    const wire = `${source} ${source === 'header' ? key.toLowerCase() : key}${tag}`;
    return { field, wire, part: PARTS[source], key };
  });
}

function compareResponses(old: Rpc, now: Rpc, types: TypeComparer, changes: Changes): void {
  const report = changes.about(now.name, now.location, 'response');
  if (old.stream !== now.stream) {
    report('breaking', 'type-changed', `it is ${now.stream ? 'now' : 'no longer'} a stream`);
  }
  if (old.response && now.response) {
    types.compareTypes(old.response, now.response, 'response', report);
  } else if (old.response) {
    report('breaking', 'type-changed', 'it no longer has a response');
  } else if (now.response && !now.stream) {
    report('safe', 'type-changed', 'it now has a response');
  }
}
