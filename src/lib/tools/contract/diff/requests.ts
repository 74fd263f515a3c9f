import { requiredField } from '../../idl/check/made-fields.js';
import type { Request, Rpc, Type } from '../../idl/model.js';
import { typeOfComposite } from '../../idl/types.js';
import { compareBodies, compareLimits, type Message } from './bodies.js';
import type { Changes } from './changes.js';
import { compareDeclarations } from './declarations.js';
import { requestSlots, unnamedSlot } from './slots.js';
import type { TypeComparer } from './types.js';
import { wireKind } from './wire-types.js';

export function compareRequests(
  [old, now]: readonly [Rpc, Rpc],
  isMoved: boolean,
  types: TypeComparer,
  changes: Changes,
): void {
  const [before, after] = [old.request, now.request];
  const owner = after?.type ?? before?.type;
  if (!owner) return;
  const report = changes.about(now.fullName, now.location, 'request');
  const [sentType, readType] = [before, after].map(wholeJsonOf);
  if (sentType && readType && (sentType.kind === 'union') !== (readType.kind === 'union')) {
    compareLimits(old, now, report);
    types.compareTypes(sentType, readType, 'request', report);
    return;
  }
  const hasWholeBody = [before, after].some((each) => each?.body?.field);
  const [oldType, newType] = [before, after].map((each) => each && typeOfComposite(each.type));
  if (!hasWholeBody && oldType && newType && wireKind(oldType) !== wireKind(newType)) {
    types.compareTypes(oldType, newType, 'request', report);
    return;
  }
  if (owner.kind === 'oneof' && (!before || (hasWholeBody && after && !isJson(after)))) {
    return report('breaking', 'type-changed', `it now needs a member of ${owner.name}`);
  }

  if (before && after && !before.isWrapped && !after.isWrapped) {
    compareDeclarations(before.type, after.type, 'request', changes);
  }
  const [sent, read] = [before?.contentType, after?.contentType];
  if (!hasWholeBody && sent && read && sent !== read) {
    const message = `clients now send ${read}, and ${sent} is still read`;
    report('safe', 'content-type-changed', message);
  }
  compareLimits(old, now, report);

  // A server reads a body by its Content-Type, so it is the old client's that decides the keys.
  const byJsonKeys = isJson(before ?? after);
  const messageOf = (rpc: Rpc): Message => {
    const { body, type } = rpc.request ?? {};
    // Beside a whole body, a oneof in JSON is one too.
    if (!hasWholeBody || type?.kind !== 'oneof' || body?.kind !== 'json') {
      return { body, slots: requestSlots(rpc, byJsonKeys) };
    }
    const field = requiredField('body', body.type, rpc.location);
    return { body, slots: [unnamedSlot(field, { ...rpc, name: rpc.fullName })] };
  };
  types.compareSlots({
    owner: {
      name: owner.name,
      kind: hasWholeBody ? 'struct' : owner.kind,
      isClosed: rejectsOtherKeys(after),
      location: after ? owner.location : now.location,
    },
    ...compareBodies(messageOf(old), messageOf(now), 'request', report),
    side: 'request',
    ignoresMoves: isMoved,
  });
}

function rejectsOtherKeys(request: Request | undefined): boolean {
  const type = request?.body?.type;
  return type?.kind === 'struct' && type.declaration.isClosed;
}

function isJson(request: Request | undefined): boolean {
  return request?.contentType === 'json';
}

/** The type of a request that is nothing but a JSON body. */
function wholeJsonOf(request: Request | undefined): Type | undefined {
  const { body, isWrapped } = request ?? {};
  const isWhole = isWrapped === true || (!body?.field && !body?.fields);
  return body?.kind === 'json' && isWhole ? body.type : undefined;
}
