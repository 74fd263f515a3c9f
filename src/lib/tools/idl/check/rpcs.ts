import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Location } from '../../../base/diagnostics/diagnostic.js';
import { formatLocation } from '../../../base/diagnostics/format.js';
import { didYouMean } from '../../../base/suggest.js';
import type { ContentType, Method, Request, Response, Rpc, Type } from '../model.js';
import { formatPath } from '../paths.js';
import { spanInString } from '../syntax/literals.js';
import { locate, type RpcNode } from '../syntax/tree.js';
import { isComposite, typeName, withoutNull } from '../types.js';
import { Annotations } from './annotations.js';
import type { CompositeChecker } from './composites.js';
import { bindParameters, type PathParameter } from './parameters.js';
import { parsePath } from './paths.js';
import { UniqueNames, type Scope } from './scope.js';
import { NO_BINDINGS, type TypeTable } from './type-table.js';

const TIMEOUTS = ['connTimeout', 'readTimeout', 'writeTimeout'];
const RPC_ANNOTATIONS = ['method', 'path', 'summary', 'contentType', 'deprecated', ...TIMEOUTS];
const METHODS: Method[] = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
const METHODS_WITHOUT_BODY: Method[] = ['GET', 'HEAD', 'DELETE'];
const CONTENT_TYPES: ContentType[] = ['json', 'form', 'multipart'];
const MEDIA_TYPES = new Map([
  ['application/json', 'json'],
  ['application/x-www-form-urlencoded', 'form'],
  ['multipart/form-data', 'multipart'],
]);
/** A day. Timers overflow at about 25 days. */
const MAX_TIMEOUT = 86_400_000;

export function checkRpcs(scope: Scope, table: TypeTable, composites: CompositeChecker): Rpc[] {
  const names = new UniqueNames(scope, 'rpc');
  const routes = new Map<string, Rpc>();
  const rpcs: Rpc[] = [];
  for (const node of scope.declarations) {
    if (node.kind !== 'rpc') continue;
    const isNew = names.add(node.name.text, node.name);
    const rpc = checkRpc(scope, table, composites, node);
    if (!rpc || !isNew) continue;

    const key = `${rpc.method} ${formatPath(rpc.segments, true)}`;
    const other = routes.get(key);
    if (other) {
      const route = `${rpc.method} ${rpc.path}`;
      const first = formatLocation(other.location);
      scope.report(idlMessages.duplicateRoute({ route, rpc: other.name, first, at: rpc.location }));
    }
    routes.set(key, other ?? rpc);
    rpcs.push(rpc);
  }
  return rpcs;
}

function checkRpc(
  scope: Scope,
  table: TypeTable,
  composites: CompositeChecker,
  node: RpcNode,
): Rpc | undefined {
  const annotations = new Annotations(scope, node.body.members, RPC_ANNOTATIONS);
  const requestType = node.request && table.resolve(node.request, NO_BINDINGS);
  const { response, stream } = checkResponse(scope, table, node);
  composites.fillPending();

  for (const name of ['method', 'path']) {
    if (annotations.node(name) || node.body.isDamaged) continue;
    const hint = name === 'method' ? 'add one, such as method="GET"' : 'add one, such as path="/"';
    const at = locate(node.name);
    scope.report(idlMessages.missingAnnotation({ rpc: node.name.text, name, at, hint }));
  }
  const method = oneOf(annotations, 'method', METHODS, (text) => text.toUpperCase());
  const contentType = oneOf(annotations, 'contentType', CONTENT_TYPES, (text) => {
    return MEDIA_TYPES.get(text) ?? text.toLowerCase();
  });
  const segments = checkPath(scope, annotations);
  const summary = annotations.string('summary');
  const timeout = checkTimeout(annotations);
  if (!method || !segments) return undefined;

  if (method === 'HEAD' && node.response) {
    const place = 'the answer to HEAD, which has no body';
    scope.report(
      idlMessages.cannotTravel({ what: 'a response', place, at: locate(node.response) }),
    );
  }
  const body = METHODS_WITHOUT_BODY.includes(method) ? undefined : (contentType ?? 'json');
  const pathParameters = segments.filter((segment) => segment.kind !== 'static');
  return {
    method,
    path: formatPath(segments),
    segments: segments.map(({ kind, text }) => ({ kind, text })),
    summary,
    request: checkRequest(scope, node, requestType, pathParameters, body),
    responses: [successOf(response, stream)],
    response,
    stream,
    timeout,
    ...scope.declared(node.name, node),
    ...annotations.toModel(),
  };
}

function successOf(type: Type | undefined, stream: boolean): Response {
  if (!type) return { status: 204, body: undefined };
  const mediaTypes = [stream ? 'text/event-stream' : 'application/json'];
  return { status: 200, body: { kind: stream ? 'events' : 'json', type, mediaTypes } };
}

function checkResponse(
  scope: Scope,
  table: TypeTable,
  node: RpcNode,
): Pick<Rpc, 'response' | 'stream'> {
  const written = node.response;
  const isSse = node.keyword.text === 'sse';
  if (!written) {
    const at = locate(node.name);
    const name = 'event type';
    if (isSse) scope.report(idlMessages.missingAnnotation({ rpc: node.name.text, name, at }));
    return { response: undefined, stream: isSse };
  }
  if (written.name.text !== 'stream') {
    return { response: table.resolve(written, NO_BINDINGS), stream: isSse };
  }

  const [event] = written.arguments;
  const given = written.arguments.length;
  if (given !== 1) {
    const at = locate(written);
    scope.report(idlMessages.typeArguments({ name: 'stream', expected: 1, given, at }));
  }
  return { response: event && table.resolve(event, NO_BINDINGS), stream: true };
}

function checkRequest(
  scope: Scope,
  node: RpcNode,
  written: Type | undefined,
  pathParameters: readonly PathParameter[],
  contentType: ContentType | undefined,
): Request | undefined {
  if (!node.request) {
    for (const { text: name, location: at } of pathParameters) {
      const reason = 'has no field to bind, since the rpc takes no request';
      scope.report(idlMessages.unboundParameter({ name, reason, at }));
    }
    return undefined;
  }
  const resolved = written && withoutNull(written);
  if (!resolved) return undefined;
  if (!isComposite(resolved)) {
    const found = `${typeName(resolved)} is neither`;
    const at = locate(node.request);
    const hint = 'make it a field of a struct';
    return scope.report(
      idlMessages.wrongKind({ expected: 'a struct or a oneof', found, at, hint }),
    );
  }
  const type = resolved.declaration;
  const site = { rpc: node.name.text, type, pathParameters, contentType };
  return { type, contentType, parameters: bindParameters(scope, site) };
}

function oneOf<Choice extends string>(
  annotations: Annotations,
  name: string,
  choices: readonly Choice[],
  normalize: (text: string) => string,
): Choice | undefined {
  const text = annotations.string(name)?.trim();
  if (text === undefined) return undefined;
  const choice = choices.find((candidate) => candidate === normalize(text));
  const expected = `one of ${choices.join(', ')}`;
  return choice ?? annotations.refuse(name, expected, didYouMean(text, choices));
}

function checkPath(scope: Scope, annotations: Annotations): PathParameter[] | undefined {
  const path = annotations.string('path');
  const node = annotations.node('path')?.value;
  if (path === undefined || !node) return undefined;

  const place = ({ start, end }: { start: number; end: number }): Location =>
    locate(node.kind === 'string' ? spanInString(node, start, end) : node);

  const parsed = parsePath(path);
  if (Array.isArray(parsed)) {
    return parsed.map((segment) => ({ location: place(segment), ...segment }));
  }
  return scope.report(idlMessages.badPath({ reason: parsed.reason, at: place(parsed) }));
}

function checkTimeout(annotations: Annotations): number | undefined {
  let total = 0;
  for (const name of TIMEOUTS) {
    const text = String(annotations.value(name) ?? 0);
    if (/^\d+$/.test(text) && Number(text) <= MAX_TIMEOUT) total += Number(text);
    else annotations.refuse(name, `a whole number of milliseconds up to ${MAX_TIMEOUT}`);
  }
  return total > 0 ? total : undefined;
}
