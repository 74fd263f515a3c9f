// The places on the wire that a request's or a response's values take.
import { requiredField } from '../../idl/check/made-fields.js';
import type { Body, Composite, Declared, Field, Parameter, Payload, Rpc } from '../../idl/model.js';
import { parametersIn } from '../../idl/paths.js';
import { quoted } from './changes.js';

const PARTS = { query: 'the query', header: 'a header', cookie: 'a cookie', body: 'the body' };

export const WHOLE_BODY = 'the whole body';
const EXTRAS = 'the extra properties';

/** A field, and its place on the wire. */
export interface Slot {
  readonly field: Field;
  /** Equal for the same place. */
  readonly wire: string;
  /** The part of the message that it is in: `the body`, `a header`. */
  readonly part: string;
  /** Its name there, for messages. */
  readonly key: string;
  /** No request that reaches the rpc can lack it, as with a parameter of the path. */
  readonly isAlwaysGiven?: boolean;
  /** How it is written, where it is sent as text or as a part. */
  readonly parameter?: Parameter | undefined;
  /** What declares it, if that is not the type which is being compared. */
  readonly owner?: Pick<Declared, 'name' | 'location'>;
  /** Set for a body that no field of the IDL holds. Its changes are those of its owner. */
  readonly isUnnamed?: boolean;
}

export function isInBody({ part }: Slot): boolean {
  return part === PARTS.body || part === WHOLE_BODY || part === EXTRAS;
}

export function jsonSlots(fields: readonly Field[]): Slot[] {
  return fields.map((field) => {
    if (field.isExtra) return extraSlot(field);
    return { field, wire: `body ${field.jsonName}`, part: PARTS.body, key: field.jsonName };
  });
}

/** `isJson` says whether a body's fields go by their JSON keys. */
export function requestSlots(rpc: Rpc, isJson: boolean): Slot[] {
  const { request, segments } = rpc;
  if (!request) return [];
  const { type, parameters, body } = request;
  // A oneof's parameters are its tag and then its members, all made optional.
  const placed =
    type.kind === 'struct'
      ? parameters
      : type.fields.map((field, index) => ({ ...(parameters[index + 1] as Parameter), field }));
  const inPath = parametersIn(segments).map(({ text }) => text);

  return placed.map((parameter): Slot => {
    const { field, in: source, name } = parameter;
    if (request.isWrapped) return unnamedSlot(field, { ...rpc, name: rpc.fullName });
    if (field === body?.field) return wholeSlot(field);
    if (field.isExtra) return extraSlot(field);
    if (source === 'path') {
      const part = `path parameter ${inPath.indexOf(name) + 1}`;
      return { field, wire: part, part, key: name, isAlwaysGiven: true, parameter };
    }
    const isInJson = source === 'body' && isJson;
    const key = isInJson ? field.jsonName : name;
    const tag = type.kind === 'oneof' ? ` ${quoted(field.jsonName)}` : '';
    const wire = `${source} ${source === 'header' ? key.toLowerCase() : key}${tag}`;
    return { field, wire, part: PARTS[source], key, parameter: isInJson ? undefined : parameter };
  });
}

/** Those of a response or an error. `owner` is its rpc, or the error itself. */
export function payloadSlots({ headers, body }: Payload, owner: Declared): Slot[] {
  const inHeaders = headers.map((parameter): Slot => {
    const { field, name } = parameter;
    return {
      field,
      wire: `header ${name.toLowerCase()}`,
      part: PARTS.header,
      key: name,
      parameter,
    };
  });
  return [...inHeaders, ...(body ? bodySlots(body, owner) : [])];
}

function bodySlots({ type, field, fields }: Body, owner: Declared): Slot[] {
  if (field) return [wholeSlot(field)];
  if (type.kind === 'struct') return jsonSlots(fields ?? type.declaration.fields);
  return [unnamedSlot(requiredField('body', type, owner.location), owner)];
}

function extraSlot(field: Field): Slot {
  return { field, wire: EXTRAS, part: EXTRAS, key: field.name };
}

function wholeSlot(field: Field): Slot {
  return { field, wire: WHOLE_BODY, part: WHOLE_BODY, key: field.name };
}

export function unnamedSlot(field: Field, owner: Pick<Declared, 'name' | 'location'>): Slot {
  return { ...wholeSlot(field), owner, isUnnamed: true };
}

/** A struct that is the whole body looks just like its fields would in that body. */
export function spreadBody(slots: readonly Slot[]): Slot[] {
  return slots.flatMap((slot) => {
    const { type, whenAbsent } = slot.field;
    if (slot.part !== WHOLE_BODY || type.kind !== 'struct' || whenAbsent === 'stay') return slot;
    const owner: Composite = type.declaration;
    return jsonSlots(owner.fields).map((inner) => ({ ...inner, owner }));
  });
}
