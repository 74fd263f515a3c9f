// What `"wire": "go-spring"` changes in the model. Go-Spring's Go holds each struct by pointer, and
// writes whatever is nil as null.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Field, Parameter, Payload, Rpc, Type } from '../model.js';
import type { Scope } from './scope.js';

export const TIMEOUTS = ['connTimeout', 'readTimeout', 'writeTimeout'];

/** Go-Spring's current generator demands these four annotations, and hardly anyone else writes them all. */
export function suggestPin(scope: Scope, rpcs: readonly Rpc[]): void {
  const [first] = rpcs;
  const demanded = ['contentType', ...TIMEOUTS];
  const hasAll = ({ annotations }: Rpc): boolean => demanded.every((name) => annotations.has(name));
  if (!first || !rpcs.every(hasAll)) return;
  const hint =
    'put "wire": "go-spring" in meta.json to work with Go-Spring servers and clients, ' +
    'or set "presence" there to keep the default wire format';
  scope.report(idlMessages.unpinnedGoSpring({ at: first.location, hint }));
}

function isPointerInGo({ kind }: Type): boolean {
  return kind === 'struct' || kind === 'oneof';
}

/** The type of a value that Go always writes, even if it is nil or zero. */
function alwaysWritten(type: Type): Type {
  if (type.named) return type;
  if (isPointerInGo(type)) return { kind: 'nullable', item: type };
  const inner = withNilItems(type);
  const canBeNil = type.kind === 'bytes' || type.kind === 'list' || type.kind === 'map';
  return canBeNil ? { ...inner, nullIsEmpty: true } : withZero(inner);
}

function withNilItems(type: Type): Type {
  if (type.named || !('item' in type)) return type;
  const item =
    type.kind === 'nullable' ? withZero(withNilItems(type.item)) : alwaysWritten(type.item);
  return { ...type, item };
}

function withZero(type: Type): Type {
  if (type.kind !== 'enum' || type.asString) return type;
  const hasZero = type.declaration.members.some(({ value }) => value === 0);
  return hasZero ? type : { ...type, takesZero: true };
}

/** A field's type. A struct stays as it is, since Go-Spring has no required ones. */
export function goSpringType(type: Type, field: Pick<Field, 'required' | 'zeroIsAbsent'>): Type {
  if (isPointerInGo(type) || field.zeroIsAbsent) return type;
  return field.required ? alwaysWritten(type) : withZero(withNilItems(type));
}

/** A handler may return nil, unless a part of the response is sent outside its JSON. */
export function goSpringPayload(payload: Payload): Payload {
  const { type, body, headers } = payload;
  const isWhole = body && !body.field && (body.kind === 'json' || body.kind === 'events');
  if (!type || !isWhole || headers.length > 0) return payload;
  const written = alwaysWritten(type);
  return { type: written, headers, body: { ...body, type: written } };
}

/** In a query or a form, Go-Spring's servers read an enum's name as JSON text. */
export function goSpringParameter(parameter: Parameter): Parameter {
  const { encoding, in: source } = parameter;
  const isName = encoding.type.kind === 'enum' && encoding.type.asString;
  if (!isName || (source !== 'query' && source !== 'body')) return parameter;
  return { ...parameter, encoding: { ...encoding, isQuoted: true } };
}
