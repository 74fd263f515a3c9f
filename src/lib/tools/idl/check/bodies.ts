// Decides what the body of a request, a response or an error holds.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Body, Field, Parameter, Payload, Type } from '../model.js';
import { withoutNull } from '../types.js';
import { toResponseHeader } from './encodings.js';
import { isJsonType, JSON_TYPE } from './media-types.js';
import type { Scope } from './scope.js';

export const NO_PAYLOAD: Payload = { type: undefined, headers: [], body: undefined };

/** A body that is one whole value. `media` is what the rpc or the error says, and a field's own wins. */
export function wholeBody(type: Type, field: Field | undefined, media: readonly string[]): Body {
  const listed = field && field.mediaTypes.length > 0 ? field.mediaTypes : media;
  const parts = { type, field, fields: undefined };
  const { kind } = withoutNull(type);
  if (kind === 'file') return { kind, ...parts, mediaTypes: listed.length > 0 ? listed : ['*/*'] };
  const isJson = listed.every(isJsonType);
  if (kind === 'string' && !isJson && !field?.isNullable) {
    return { kind: 'text', ...parts, mediaTypes: listed };
  }
  return { kind: 'json', ...parts, mediaTypes: isJson && listed.length > 0 ? listed : [JSON_TYPE] };
}

/** The field that is the whole body. Where `objection` is given, none can be. */
export function findBodyField(
  scope: Scope,
  fields: readonly Field[],
  objection?: string,
): Field | undefined {
  const marked = fields.filter((field) => field.isBody);
  const reason = marked.length > 1 ? 'only one field can be the whole body' : objection;
  if (reason === undefined) return marked[0];
  for (const { location: at } of marked) {
    scope.report(idlMessages.noEffect({ name: 'body', reason, at }));
  }
  return undefined;
}

/** Splits the value of a response or an error over its headers and its body. */
export function toPayload(scope: Scope, type: Type, media: readonly string[]): Payload {
  const all = type.kind === 'struct' ? type.declaration.fields : [];
  const headers = headersAmong(scope, all);
  const rest = all.filter((field) => !headers.some((header) => header.field === field));
  if (headers.length > 0 && rest.length === 0) return { type, headers, body: undefined };

  // Fields that only a request binds have no other place in a response.
  const objection =
    rest.length > 1 ? 'the response has other fields that are not headers' : undefined;
  const field = findBodyField(scope, rest, objection);
  const body = wholeBody(field?.type ?? type, field, media);
  return { type, headers, body: field || headers.length === 0 ? body : { ...body, fields: rest } };
}

function headersAmong(scope: Scope, fields: readonly Field[]): Parameter[] {
  const headers = new Map<string, Parameter>();
  for (const field of fields) {
    const { responseHeader: name, location: at } = field;
    if (name === undefined) continue;
    const reason = `another field is already sent as the header ${name}`;
    if (headers.has(name.toLowerCase())) {
      scope.report(idlMessages.noEffect({ name: 'response_header', reason, at }));
    } else headers.set(name.toLowerCase(), toResponseHeader(field, name));
  }
  return [...headers.values()];
}

/** Whether a body took its media types from `media`. */
export function usesMedia(body: Body | undefined, media: readonly string[]): boolean {
  return body?.mediaTypes === media;
}
