// Decides the ways in which an rpc succeeds.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Method, Payload, Response, Type } from '../model.js';
import { locate, type ResponseNode, type RpcNode, type TypeNode } from '../syntax/tree.js';
import type { Annotations } from './annotations.js';
import { NO_PAYLOAD, toPayload } from './bodies.js';
import { goSpringPayload } from './go-spring.js';
import { UniqueNames, type Scope } from './scope.js';
import { NO_BINDINGS, type TypeTable } from './type-table.js';

const WITHOUT_BODY = [204, 205, 304];
const EXPECTED_STATUS = 'from 200 to 399';

/** A response whose type is known, but perhaps not yet that type's fields. */
export interface ResolvedResponse {
  readonly node: ResponseNode;
  readonly type: Type | undefined;
  readonly isStream: boolean;
}

export interface ResponseSite {
  readonly annotations: Annotations;
  readonly method: Method;
  readonly media: readonly string[];
}

export function resolveResponses(scope: Scope, table: TypeTable, rpc: RpcNode): ResolvedResponse[] {
  const isSse = rpc.keyword.text === 'sse';
  if (isSse && !rpc.responses[0]?.type) {
    const at = locate(rpc.name);
    scope.report(idlMessages.lacks({ what: `rpc '${rpc.name.text}'`, name: 'event type', at }));
  }
  return rpc.responses.map((node) => {
    const isMarked = node.type?.name.text === 'stream';
    const written = node.type && isMarked ? eventOf(scope, node.type) : node.type;
    const isStream = isMarked || (isSse && node === rpc.responses[0]);
    if (isStream && rpc.responses.length > 1) {
      const clash = { first: 'a stream', second: 'other responses', at: locate(node) };
      scope.report(idlMessages.conflict(clash));
    }
    return { node, type: written && table.resolve(written, NO_BINDINGS), isStream };
  });
}

function eventOf(scope: Scope, stream: TypeNode): TypeNode | undefined {
  const given = stream.arguments.length;
  if (given !== 1) {
    scope.report(
      idlMessages.typeArguments({ name: 'stream', expected: 1, given, at: locate(stream) }),
    );
  }
  return stream.arguments[0];
}

export function checkResponses(
  scope: Scope,
  resolved: readonly ResolvedResponse[],
  site: ResponseSite,
): Response[] {
  const { annotations } = site;
  const [first] = resolved;
  if (!first || (resolved.length === 1 && !first.node.status)) {
    const payload = first ? payloadOf(scope, first, site) : NO_PAYLOAD;
    const hasContent = payload.body ?? (site.method === 'HEAD' && payload.type);
    return [
      { status: annotatedStatus(annotations, payload) ?? (hasContent ? 200 : 204), ...payload },
    ];
  }

  annotations.ignore('status', 'the responses have their own statuses');
  const statuses = new UniqueNames(scope, 'status');
  return resolved.map((response) => {
    const payload = payloadOf(scope, response, site);
    const status = writtenStatus(scope, response.node, payload);
    statuses.add(String(status), response.node);
    return { status, ...payload };
  });
}

function payloadOf(scope: Scope, response: ResolvedResponse, site: ResponseSite): Payload {
  const { node, type, isStream } = response;
  if (!type) return NO_PAYLOAD;
  const events = { type, field: undefined, fields: undefined, mediaTypes: ['text/event-stream'] };
  const payload: Payload = isStream
    ? { type, headers: [], body: { kind: 'events', ...events } }
    : toPayload(scope, type, site.media);
  if (site.method === 'HEAD' && payload.body) {
    const place = 'the response to a HEAD request';
    scope.report(idlMessages.cannotTravel({ what: 'a body', place, at: locate(node) }));
  }
  if (
    type.kind === 'nullable' &&
    (payload.body?.kind === 'file' || payload.body?.kind === 'text')
  ) {
    const hint = 'declare a second response, as in 200 file | 204';
    scope.report(
      idlMessages.cannotTravel({ what: 'null', place: 'a raw body', at: locate(node), hint }),
    );
  }
  return scope.wire === 'go-spring' ? goSpringPayload(payload) : payload;
}

function objectionTo(status: number | undefined, { body }: Payload): string | undefined {
  if (status === undefined || status < 200 || status > 399) return `it must be ${EXPECTED_STATUS}`;
  if (body && WITHOUT_BODY.includes(status)) return `a ${status} response cannot have a body`;
  // A browser's EventSource takes no other.
  return body?.kind === 'events' && status !== 200
    ? 'a stream always has the status 200'
    : undefined;
}

function annotatedStatus(annotations: Annotations, payload: Payload): number | undefined {
  if (!annotations.node('status')) return undefined;
  const status = annotations.wholeNumber('status');
  const reason = objectionTo(status, payload);
  return reason === undefined ? status : annotations.ignore('status', reason, hintFor(status));
}

function writtenStatus(scope: Scope, node: ResponseNode, payload: Payload): number {
  if (!node.status) return payload.body ? 200 : 204;
  const status = /^\d+$/.test(node.status.text) ? Number(node.status.text) : undefined;
  const reason = objectionTo(status, payload);
  const at = locate(node.status);
  if (reason) scope.report(idlMessages.badStatus({ reason, at, hint: hintFor(status) }));
  return status ?? 0;
}

function hintFor(status = 0): string | undefined {
  return status >= 400
    ? `declare an error, as in error Failed (status=${status}), and list it in errors=[…]`
    : undefined;
}
