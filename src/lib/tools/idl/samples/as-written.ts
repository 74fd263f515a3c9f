import { own, type JsonObject } from '../../../wire/objects.js';
import { fallbackValue } from '../analysis/absence.js';
import type { Field, Type } from '../model.js';
import { isComposite, withoutNull } from '../types.js';

/** A sample as a server writes it: with the zero values, defaults and nulls that it left out. */
export function asWritten(written: Type, value: unknown): unknown {
  const type = withoutNull(written);
  if (value === null) return null;
  if (type.kind === 'list') return (value as unknown[]).map((item) => asWritten(type.item, item));
  const object = value as JsonObject;
  if (type.kind === 'map') {
    const entries = Object.entries(object).map(([key, item]) => [key, asWritten(type.item, item)]);
    return Object.fromEntries(entries);
  }
  if (!isComposite(type)) return value;

  const { declaration } = type;
  const tag = declaration.kind === 'oneof' ? { [declaration.tag]: object[declaration.tag] } : {};
  const [chosen] = Object.values(tag);
  const entries = declaration.fields
    .filter((field) => declaration.kind === 'struct' || field.jsonName === chosen)
    .map((field) => [field.jsonName, fieldAsWritten(field, own(object, field.jsonName))] as const)
    .filter(([, item]) => item !== undefined);
  return { ...tag, ...Object.fromEntries(entries) };
}

function fieldAsWritten(field: Field, given: unknown): unknown {
  const value = given === undefined ? fallbackValue(field) : given;
  if (value === undefined) return field.writesNull ? null : undefined;
  return asWritten(field.type, value);
}
