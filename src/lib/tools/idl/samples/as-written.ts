// A sample is what a handler would return. These give the forms that it takes on its way.
import { parseDatetime } from '../../../wire/dates.js';
import { own, type JsonObject } from '../../../wire/objects.js';
import { fallbackValue } from '../analysis/absence.js';
import { memberOf } from '../analysis/unions.js';
import type { Field, Type } from '../model.js';
import { isComposite, withoutNull } from '../types.js';

interface Conversion {
  /** The entries that take the place of a field, whose value may be absent. */
  field(field: Field, given: unknown): [string, unknown][];
  scalar(type: Type, value: unknown): unknown;
}

const AS_WRITTEN: Conversion = {
  field(field, given) {
    const value = given === undefined ? fallbackValue(field) : given;
    if (value === undefined) return field.writesNull ? [[field.jsonName, null]] : [];
    return [[field.jsonName, asWritten(field.type, value)]];
  },
  scalar(type, value) {
    const time = type.kind === 'datetime' && !type.isText ? parseDatetime(String(value)) : NaN;
    return Number.isNaN(time) ? value : new Date(time).toISOString();
  },
};

const FLATTENED: Conversion = {
  field({ type, jsonName, isExtra }, given) {
    if (given === undefined) return [];
    const value = flattened(type, given);
    return isExtra ? Object.entries(value as JsonObject) : [[jsonName, value]];
  },
  scalar: (_type, value) => value,
};

/** A sample as a server writes it: with the zero values, defaults and nulls that it left out. */
export function asWritten(type: Type, value: unknown): unknown {
  return convert(type, value, AS_WRITTEN);
}

/** A sample with its extra properties beside the other fields, as JSON has them. */
export function flattened(type: Type, value: unknown): unknown {
  return convert(type, value, FLATTENED);
}

function convert(written: Type, value: unknown, conversion: Conversion): unknown {
  const type = withoutNull(written);
  if (value === null) return null;
  if (type.kind === 'list') {
    return (value as unknown[]).map((item) => convert(type.item, item, conversion));
  }
  const object = value as JsonObject;
  if (type.kind === 'map') {
    const entries = Object.entries(object).map(([key, item]) => [
      key,
      convert(type.item, item, conversion),
    ]);
    return Object.fromEntries(entries);
  }
  if (!isComposite(type)) return conversion.scalar(type, value);

  const { declaration } = type;
  const key = declaration.kind === 'struct' ? undefined : declaration.tag;
  const tag = key === undefined ? undefined : { [key]: object[key] };
  if (declaration.kind === 'union') {
    const member = memberOf(declaration, value);
    const converted = member ? convert(member.field.type, value, conversion) : value;
    return tag ? { ...tag, ...(converted as JsonObject), ...tag } : converted;
  }
  const entries = declaration.fields
    .filter((field) => key === undefined || field.jsonName === object[key])
    .flatMap((field) => conversion.field(field, own(object, field.jsonName)));
  return { ...tag, ...Object.fromEntries(entries) };
}
