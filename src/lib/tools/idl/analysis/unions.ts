import { isBytes, isObject, own } from '../../../wire/objects.js';
import type { Type, Union, UnionMember } from '../model.js';
import { jsonKindsOf } from '../types.js';

/** The member that a valid value belongs to: by its tag, or else the one that keeps the most keys. */
export function memberOf({ tag, members }: Union, value: unknown): UnionMember | undefined {
  if (tag !== undefined) {
    const given = isObject(value) ? own(value, tag) : undefined;
    return members.find(({ tags }) => tags.includes(given as string));
  }
  const kept = ({ field: { type } }: UnionMember): number =>
    type.kind === 'struct' && isObject(value)
      ? type.declaration.fields.filter(({ jsonName }) => own(value, jsonName) !== undefined).length
      : 0;
  const keepsConstants = ({ constants }: UnionMember): boolean =>
    [...constants].every(([key, only]) => isObject(value) && (own(value, key) ?? only) === only);
  const fitting = members.filter(
    (each) => keepsConstants(each) && hasShape(each.field.type, value),
  );
  return fitting.sort((a, b) => kept(b) - kept(a))[0];
}

function hasShape(type: Type, value: unknown): boolean {
  if (value === null) return type.kind === 'nullable' || type.kind === 'any';
  if (type.kind === 'nullable') return hasShape(type.item, value);
  if (type.kind === 'union') return memberOf(type.declaration, value) !== undefined;
  if (!jsonKindsOf(type).some((kind) => kind === kindOf(value))) return false;
  if ('item' in type) {
    return Object.values(value as object).every((item) => hasShape(type.item, item));
  }
  if (!isObject(value)) return true;
  if (type.kind === 'oneof') return own(value, type.declaration.tag) !== undefined;
  const fields = type.kind === 'struct' ? type.declaration.fields : [];
  return fields.every((field) => {
    const given = own(value, field.jsonName);
    return given == null
      ? given === null || field.whenAbsent !== 'refuse'
      : hasShape(field.type, given);
  });
}

function kindOf(value: unknown): string {
  if (typeof value === 'bigint') return 'number';
  if (isBytes(value)) return 'string';
  return Array.isArray(value) ? 'array' : typeof value;
}
