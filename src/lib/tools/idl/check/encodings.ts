// Decides how a value travels as text.
import type { Parameter, TextEncoding, TextFormat, Type } from '../model.js';
import { withoutNull } from '../types.js';

function formatOf(type: Type): TextFormat {
  switch (type.kind) {
    case 'bool':
    case 'int':
    case 'float':
    case 'string':
    case 'bytes':
    case 'enum':
      return type.kind;
    case 'any':
    case 'struct':
    case 'oneof':
    case 'list':
    case 'map':
      return 'json';
    case 'nullable':
      return formatOf(type.item);
  }
}

function encodingOf(written: Type): TextEncoding {
  const whole = withoutNull(written);
  const type = whole.kind === 'list' ? whole.item : written;
  return { isRepeated: whole.kind === 'list', type, format: formatOf(type) };
}

function entriesOf(type: Type): Parameter['entries'] {
  if (type.kind === 'map') return { kind: 'map', item: encodingOf(type.item) };
  if (type.kind !== 'struct') return undefined;
  const { fields } = type.declaration;
  const pairs = fields.map((field) => [field.jsonName, encodingOf(field.type)] as const);
  return { kind: 'struct', fields: new Map(pairs) };
}

export function asText(type: Type): Pick<Parameter, 'encoding' | 'entries'> {
  return { encoding: encodingOf(type), entries: entriesOf(type) };
}

export function canTravel({ encoding, in: source }: Parameter): boolean {
  const { isRepeated, type, format } = encoding;
  switch (source) {
    case 'path':
      return !isRepeated && format !== 'json' && format !== 'bytes';
    case 'header':
    case 'cookie':
      return !isRepeated && format !== 'json';
    case 'query':
    case 'body':
      // Among repeated keys only JSON text and enums have a way to say null.
      return type.kind !== 'nullable' || format === 'json' || format === 'enum';
  }
}
