import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { didYouMean } from '../../../base/suggest.js';
import { bareType } from '../../../wire/refusal.js';
import type { Method, Request, Rpc, Service } from '../model.js';
import { formatPath, parametersIn } from '../paths.js';
import { locate, type RpcNode } from '../syntax/tree.js';
import { Annotations } from './annotations.js';
import { usesMedia } from './bodies.js';
import type { CompositeChecker } from './composites.js';
import { TIMEOUTS } from './go-spring.js';
import { checkMediaTypes, isJsonType, JSON_TYPE } from './media-types.js';
import { checkPath, withoutLocation, type PathSegment } from './paths.js';
import { POLICY_ANNOTATIONS, type Policy, type PolicyChecker } from './policies.js';
import { checkRequest, FIELDS_MEDIA_TYPES, type FieldsType } from './requests.js';
import { checkResponses, resolveResponses } from './responses.js';
import type { Scope } from './scope.js';
import { NO_BINDINGS, type TypeTable } from './type-table.js';

export const RPC_ANNOTATIONS = [
  ...['method', 'path', 'summary', 'contentType', 'deprecated'],
  ...['status', 'media', 'max_bytes', 'operation_id'],
  ...TIMEOUTS,
  ...POLICY_ANNOTATIONS,
];
export const METHODS: Method[] = [
  'GET',
  'HEAD',
  'POST',
  'PUT',
  'PATCH',
  'DELETE',
  'OPTIONS',
  'TRACE',
];
export const CONTENT_TYPES = [
  ...(Object.keys(FIELDS_MEDIA_TYPES) as FieldsType[]),
  'none' as const,
];
/** A day. Timers overflow at about 25 days. */
const MAX_TIMEOUT = 86_400_000;

export interface RpcContext {
  readonly scope: Scope;
  readonly table: TypeTable;
  readonly composites: CompositeChecker;
  readonly policies: PolicyChecker;
}

/** What an rpc takes from its service. */
export interface Surroundings {
  readonly service: Service | undefined;
  readonly prefix: readonly PathSegment[];
  readonly policy: Policy;
}

export function checkRpc(
  context: RpcContext,
  node: RpcNode,
  around: Surroundings,
): Rpc | undefined {
  const { scope, table } = context;
  const annotations = new Annotations(scope, node.body.members, RPC_ANNOTATIONS);
  const requestType = node.request && table.resolve(node.request, NO_BINDINGS);
  const resolved = resolveResponses(scope, table, node);
  context.composites.fillPending();

  reportMissing(scope, node, annotations);
  const method = oneOf(annotations, 'method', METHODS, (text) => text.toUpperCase());
  const stream = resolved.some(({ isStream }) => isStream);
  const stated = bareType(String(annotations.value('contentType')));
  // Go-Spring's guide names the type of a stream's response here, which says nothing of the request.
  const isOfResponse = stream && stated === 'text/event-stream';
  const contentType = isOfResponse
    ? undefined
    : oneOf(annotations, 'contentType', CONTENT_TYPES, toContentType);
  const jsonType = isJsonType(stated) ? stated : JSON_TYPE;
  const segments = checkPath(scope, annotations, around.prefix);
  const summary = annotations.string('summary');
  const timeout = checkTimeout(annotations);
  const policy = context.policies.settle(node, annotations, around.policy);
  const media = checkMediaTypes(annotations);
  if (!method || !segments) return undefined;

  const { service } = around;
  const names = [...(service ? [service.name] : []), node.name.text];
  const pathParameters = parametersIn(segments);
  const site = {
    node,
    owner: names.join(''),
    method,
    pathParameters,
    contentType,
    jsonType,
    media,
  };
  const request = checkRequest(scope, table, site, requestType);
  // The request has the first claim to `media`.
  const left = request && takesMedia(request, media) ? [] : media;
  const responses = checkResponses(scope, resolved, { annotations, method, media: left });
  if (left.length > 0 && !responses.some(({ body }) => usesMedia(body, left))) {
    annotations.ignore(
      'media',
      'it applies only to a file, a string body, or a JSON response with a JSON media type',
    );
  }
  return {
    service,
    fullName: names.join('.'),
    operationId: annotations.text('operation_id') ?? names.join('_'),
    method,
    path: formatPath(segments),
    segments: segments.map(withoutLocation),
    summary,
    request,
    responses,
    response: responses[0]?.type,
    stream,
    maxBytes: checkMaxBytes(annotations, node, request),
    timeout,
    ...policy,
    ...scope.declared(node.name, node),
    ...annotations.toModel(),
  };
}

function reportMissing(scope: Scope, node: RpcNode, annotations: Annotations): void {
  for (const name of ['method', 'path']) {
    if (annotations.node(name) || node.body.isDamaged) continue;
    const hint = name === 'method' ? 'add one, such as method="GET"' : 'add one, such as path="/"';
    const at = locate(node.name);
    scope.report(idlMessages.lacks({ what: `rpc '${node.name.text}'`, name, at, hint }));
  }
}

function toContentType(text: string): string {
  const stated = bareType(text);
  if (isJsonType(stated)) return 'json';
  return Object.entries(FIELDS_MEDIA_TYPES).find(([, type]) => type === stated)?.[0] ?? stated;
}

function takesMedia({ body, parameters }: Request, media: readonly string[]): boolean {
  return usesMedia(body, media) || parameters.some(({ mediaTypes }) => mediaTypes === media);
}

function checkMaxBytes(
  annotations: Annotations,
  node: RpcNode,
  request: Request | undefined,
): number | undefined {
  const limit = annotations.wholeNumber('max_bytes');
  if (!limit) return annotations.ignore('max_bytes', 'it must be a whole number above 0');
  const hasNoBody = request ? !request.body : !node.request;
  return hasNoBody ? annotations.ignore('max_bytes', 'the request has no body') : limit;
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
  return choice ?? annotations.reject(name, expected, didYouMean(text, choices));
}

function checkTimeout(annotations: Annotations): number | undefined {
  let total = 0;
  for (const name of TIMEOUTS) {
    const text = String(annotations.value(name) ?? 0);
    if (/^\d+$/.test(text) && Number(text) <= MAX_TIMEOUT) total += Number(text);
    else annotations.reject(name, `a whole number of milliseconds up to ${MAX_TIMEOUT}`);
  }
  return total > 0 ? total : undefined;
}
