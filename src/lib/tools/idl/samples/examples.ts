import { isDay, parseDatetime } from '../../../wire/dates.js';
import { isObject, own } from '../../../wire/objects.js';
import { rejectsFilled } from '../analysis/absence.js';
import { fails, rejects, seenByRule, wireValue } from '../analysis/evaluate.js';
import { memberOf } from '../analysis/unions.js';
import type { Field, Struct, Type } from '../model.js';
import { fits } from '../types.js';
import { hasRepeats } from './repeats.js';

/**
 * Whether an `example` can serve as a sample just as it is written. The compiler checks only its JSON
 * kind. Bytes, big integers and extra properties have another form in memory, so they never can.
 */
export function isUsable(
  type: Type,
  json: unknown,
  isDemanded: (field: Field) => boolean,
): boolean {
  function fitsField(field: Field, value: unknown): boolean {
    if (field.isExtra) return false;
    if (value == null) return value === null ? field.isNullable : !isDemanded(field);
    return passes(field.type, value) && !rejects(field, seenByRule(field.type, value));
  }

  function fitsStruct(struct: Struct, value: unknown): boolean {
    if (!isObject(value)) return false;
    const hasFields = struct.fields.every((field) => fitsField(field, own(value, field.jsonName)));
    return hasFields && !rejectsFilled(struct, value);
  }

  function passes(wanted: Type, value: unknown): boolean {
    if (!isOfType(wanted, value)) return false;
    const checks = wanted.named?.rule?.checks ?? [];
    return !checks.some(({ expression }) => fails(expression, seenByRule(wanted, value)));
  }

  function isOfType(wanted: Type, value: unknown): boolean {
    switch (wanted.kind) {
      case 'any':
        return true;
      case 'bool':
        return typeof value === 'boolean';
      case 'int':
        return !wanted.bigint && Number.isInteger(value) && fits(BigInt(value as number), wanted);
      case 'float':
        return typeof value === 'number' && Math.abs(value) <= (wanted.max ?? Number.MAX_VALUE);
      case 'string':
        return typeof value === 'string';
      case 'date':
        return typeof value === 'string' && isDay(value);
      case 'datetime':
        return typeof value === 'string' && !Number.isNaN(parseDatetime(value));
      case 'enum':
        return wanted.declaration.members.some(
          (each) => wireValue(each, wanted.asString) === value,
        );
      case 'stringEnum':
        return wanted.declaration.members.some(({ text }) => text === value);
      case 'nullable':
        return value === null || passes(wanted.item, value);
      case 'list':
        if (!Array.isArray(value) || !value.every((item) => passes(wanted.item, item))) {
          return false;
        }
        return !wanted.isSet || !hasRepeats(wanted.item, value);
      case 'map':
        if (!isObject(value) || wanted.key === 'int') return false;
        return Object.values(value).every((item) => passes(wanted.item, item));
      case 'struct':
        return fitsStruct(wanted.declaration, value);
      case 'union': {
        const member = memberOf(wanted.declaration, value);
        return member !== undefined && passes(member.field.type, value);
      }
      case 'bytes':
      case 'file':
      case 'oneof':
        return false;
    }
  }

  return passes(type, json);
}
