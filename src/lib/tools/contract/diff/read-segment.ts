import { readDate, readDatetimeText } from '../../../wire/dates.js';
import { asBool, asEnum, asFloat, asInt } from '../../../wire/from-text.js';
import { enumReader, readBigint, readBool, readFloat } from '../../../wire/read-values.js';
import { Reader } from '../../../wire/reader.js';
import { fails } from '../../idl/analysis/evaluate.js';
import type { Type } from '../../idl/model.js';

/** What a server reads from a path segment, as a rule sees it, or `undefined` if it rejects it. */
export function readSegment(type: Type, text: string): unknown {
  const reader = new Reader({});
  const value = read(type, text, reader);
  if (reader.mistakes.length > 0 || text === '' || value === undefined) return undefined;
  return type.named?.rule?.checks.some(({ expression }) => fails(expression, value))
    ? undefined
    : value;
}

function read(type: Type, text: string, reader: Reader): unknown {
  switch (type.kind) {
    case 'bool':
      return readBool(asBool(text), reader);
    case 'int':
      return readBigint(asInt(text), reader, undefined, String(type.min), String(type.max));
    case 'float':
      return readFloat(asFloat(text), reader, undefined, type.max);
    case 'string':
      return text;
    case 'enum': {
      const pairs = type.declaration.members.map(({ name, value }) => [name, value] as const);
      const members = Object.fromEntries(pairs);
      return enumReader(members)(asEnum(members)(text), reader);
    }
    case 'date':
      return readDate(text, reader);
    case 'datetime':
      return readDatetimeText(text, reader);
    case 'stringEnum':
      return type.declaration.members.find((member) => member.text === text)?.text;
    case 'union': {
      const values = type.declaration.fields.map((field) => readSegment(field.type, text));
      return values.find((value) => value !== undefined);
    }
    // None of these can be sent in a path.
    case 'bytes':
    case 'any':
    case 'file':
    case 'struct':
    case 'oneof':
    case 'list':
    case 'map':
    case 'nullable':
      return undefined;
  }
}
