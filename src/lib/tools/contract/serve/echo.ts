// Makes a sample answer its request: `GET /books/7` gives the book whose id is 7.
import { own, type JsonObject } from '../../../wire/objects.js';
import { rejectsFilled } from '../../idl/analysis/absence.js';
import { rejects, seenByRule } from '../../idl/analysis/evaluate.js';
import type { Field, Parameter, Response, Rpc, Struct, Type } from '../../idl/model.js';
import { fits, hasLiterals, withoutNull } from '../../idl/types.js';

interface Given {
  readonly field: Field;
  readonly value: unknown;
}

/** The sample with the request's scalars in the fields of the same key, where those allow them. */
export function withEcho(rpc: Rpc, response: Response, request: unknown, sample: unknown): unknown {
  const type = response.type && withoutNull(response.type);
  if (type?.kind !== 'struct' || rpc.request?.type.kind !== 'struct') return sample;
  if (rpc.request.isWrapped || sample === null) return sample;
  const given = rpc.request.parameters
    .filter((parameter) => parameter.in !== 'header' && parameter.in !== 'cookie')
    .flatMap((parameter): Given[] => {
      const { field } = parameter;
      const value = own(request as JsonObject, field.jsonName);
      return wasGiven(parameter, value) ? [{ field, value }] : [];
    });
  return echoInto(type.declaration, sample as JsonObject, given, true);
}

/** An empty text or a 0 may only be the zero value of a field that was left out. */
function wasGiven({ field, in: source }: Parameter, value: unknown): boolean {
  const mayBeFiller = field.whenAbsent === 'zero' && source !== 'path';
  return mayBeFiller ? Boolean(value) || value === false : value !== undefined;
}

/** What the response's own fields do not take goes one level down, as into an envelope's `data`. */
function echoInto(struct: Struct, sample: JsonObject, given: Given[], isTop: boolean): JsonObject {
  const keys = new Set(struct.fields.map((field) => field.jsonName));
  const left = given.filter(({ field }) => !keys.has(field.jsonName));
  const entries = struct.fields.map((field): [string, unknown] => {
    const { type, jsonName } = field;
    const value = own(sample, jsonName);
    if (type.kind === 'struct' && isTop && value != null) {
      return [jsonName, echoInto(type.declaration, value as JsonObject, left, false)];
    }
    const match = given.find((each) => each.field.jsonName === jsonName && suits(each, field));
    return [jsonName, match ? match.value : value];
  });
  const echoed = Object.fromEntries(entries);
  return rejectsFilled(struct, echoed) ? sample : echoed;
}

function suits({ field, value }: Given, target: Field): boolean {
  if (value === null) return target.isNullable;
  // A header cannot hold every text.
  if (target.responseHeader !== undefined && target.type.kind === 'string') return false;
  return holds(target.type, field.type, value) && !rejects(target, seenByRule(target.type, value));
}

function holds(target: Type, source: Type, value: unknown): boolean {
  if (target.kind === 'int' && source.kind === 'int') {
    return target.bigint === source.bigint && fits(BigInt(value as number), target);
  }
  if (target.kind === 'enum' && source.kind === 'enum') {
    return target.declaration === source.declaration && target.asString === source.asString;
  }
  if (target.kind === 'stringEnum' && source.kind === 'stringEnum') {
    return target.declaration.members.some(({ text }) => text === value);
  }
  return target.kind === source.kind && hasLiterals(target);
}
