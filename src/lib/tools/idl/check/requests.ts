// Decides how an rpc's request is sent.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Body, Composite, Field, Method, Parameter, Request, Type } from '../model.js';
import { locate, type RpcNode, type TypeNode } from '../syntax/tree.js';
import { leafOf, typeName, typeOfComposite, withoutNull } from '../types.js';
import { findBodyField, wholeBody } from './bodies.js';
import { JSON_TYPE } from './media-types.js';
import { requiredField } from './made-fields.js';
import { bindParameters } from './parameters.js';
import type { PathSegment } from './paths.js';
import type { Scope } from './scope.js';
import type { TypeTable } from './type-table.js';

export const FIELDS_MEDIA_TYPES = {
  json: JSON_TYPE,
  form: 'application/x-www-form-urlencoded',
  multipart: 'multipart/form-data',
};

/** The ways in which a body holds fields. */
export type FieldsType = keyof typeof FIELDS_MEDIA_TYPES;

export interface RequestSite {
  readonly node: RpcNode;
  /** What a type that is made for the request is named after. */
  readonly owner: string;
  readonly method: Method;
  readonly pathParameters: readonly PathSegment[];
  /** With `none`, the request has no body, whatever its method. */
  readonly contentType: FieldsType | 'none' | undefined;
  /** The media type of a JSON body, such as that of a merge patch. */
  readonly jsonType: string;
  /** From the rpc's `media`. */
  readonly media: readonly string[];
}

export function checkRequest(
  scope: Scope,
  table: TypeTable,
  site: RequestSite,
  written: Type | undefined,
): Request | undefined {
  const { node, pathParameters } = site;
  if (!node.request) {
    for (const { text: name, location: at } of pathParameters) {
      const reason = 'matches no field, because the rpc takes no request';
      scope.report(idlMessages.unboundParameter({ name, reason, at }));
    }
    return undefined;
  }
  if (!written) return undefined;
  const resolved = withoutNull(written);
  const isWrapped = resolved.kind !== 'struct' && resolved.kind !== 'oneof';
  const objection = objectionToWholeBody(site);
  if (isWrapped && (objection || pathParameters.length > 0)) {
    const found = `${typeName(resolved)} is neither`;
    const hint = `make it a field of a struct, because ${objection ?? 'the path has parameters'}`;
    const at = locate(node.request);
    return scope.report(
      idlMessages.wrongKind({ expected: 'a struct or a oneof', found, at, hint }),
    );
  }

  const type = isWrapped ? wrap(table, site, node.request, written) : resolved.declaration;
  const bodyField = findBodyField(scope, type.kind === 'struct' ? type.fields : [], objection);
  return { type, isWrapped, ...layOut(scope, site, type, bodyField) };
}

function objectionToWholeBody({ method, contentType, node }: RequestSite): string | undefined {
  const rpc = `rpc '${node.name.text}'`;
  if (['GET', 'HEAD', 'TRACE'].includes(method)) {
    return `${rpc} is a ${method} request, which has no body`;
  }
  if (contentType === 'none') return `${rpc} has contentType="none"`;
  return contentType && contentType !== 'json' ? `${rpc} sends a form` : undefined;
}

function wrap(table: TypeTable, site: RequestSite, node: TypeNode, type: Type): Composite {
  const body = { ...node, members: [], isDamaged: false };
  const structNode = { ...node, kind: 'struct' as const, parameters: [], annotations: [], body };
  const struct = table.addMade(structNode, `${site.owner}Request`, 'request');
  const field = { ...requiredField('body', withoutNull(type), locate(node)), isBody: true };
  struct.fields.push(
    type.kind === 'nullable' ? { ...field, required: false, whenAbsent: 'stay' } : field,
  );
  return struct;
}

function layOut(
  scope: Scope,
  site: RequestSite,
  type: Composite,
  bodyField: Field | undefined,
): Pick<Request, 'parameters' | 'contentType' | 'body'> {
  const bound = { rpc: site.node.name.text, type, pathParameters: site.pathParameters, bodyField };
  if (bodyField) {
    const raw = wholeBody(bodyField.type, bodyField, site.media);
    // A JSON type in the rpc's `media` is that of its response.
    const body = raw.kind === 'json' ? wholeBody(bodyField.type, bodyField, [site.jsonType]) : raw;
    const contentType = body.kind as Request['contentType'];
    return { parameters: bindParameters(scope, { ...bound, contentType }), contentType, body };
  }

  const hasFiles = type.fields.some((field) => leafOf(field.type).kind === 'file');
  const hasBody = !['GET', 'HEAD', 'TRACE', 'DELETE'].includes(site.method);
  const stated = site.contentType ?? (hasFiles ? 'multipart' : 'json');
  const contentType = hasBody && stated !== 'none' ? stated : undefined;
  const parameters = bindParameters(scope, { ...bound, contentType }).map((parameter) => {
    const takesMedia = parameter.encoding.format === 'file' && parameter.mediaTypes.length === 0;
    return takesMedia ? { ...parameter, mediaTypes: site.media } : parameter;
  });
  return {
    parameters,
    contentType,
    body: contentType && fieldsBody(type, contentType, parameters, site.jsonType),
  };
}

function fieldsBody(
  type: Composite,
  kind: FieldsType,
  parameters: readonly Parameter[],
  jsonType: string,
): Body {
  const inBody = parameters.filter((parameter) => parameter.in === 'body');
  return {
    kind,
    type: typeOfComposite(type),
    field: undefined,
    fields: inBody.length < parameters.length ? inBody.map(({ field }) => field) : undefined,
    mediaTypes: [kind === 'json' ? jsonType : FIELDS_MEDIA_TYPES[kind]],
  };
}
