// Decides how a value travels as text.
import type { Field, Parameter, Source, TextEncoding, TextFormat, Type } from '../model.js';
import { withoutNull } from '../types.js';

const SEPARATORS = { comma: ',', space: ' ', pipe: '|', brackets: undefined } as const;

function formatOf(type: Type): TextFormat {
  switch (type.kind) {
    case 'bool':
    case 'int':
    case 'float':
    case 'string':
    case 'bytes':
    case 'enum':
    case 'file':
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

/** Whether a value is one text that is not JSON, so that a header can hold it. */
export function isPlainText(type: Type): boolean {
  const format = formatOf(type);
  return type.kind !== 'nullable' && format !== 'json' && format !== 'file';
}

function encodingOf(written: Type, style?: Field['style']): TextEncoding {
  const whole = withoutNull(written);
  const isList = whole.kind === 'list';
  const type = isList ? whole.item : written;
  const separator = style && SEPARATORS[style];
  return { isList, separator, hasBrackets: style === 'brackets', type, format: formatOf(type) };
}

function entriesOf(type: Type): Parameter['entries'] {
  if (type.kind === 'map') return { kind: 'map', item: encodingOf(type.item) };
  if (type.kind !== 'struct') return undefined;
  const { fields } = type.declaration;
  const pairs = fields.map((field) => [field.jsonName, encodingOf(field.type)] as const);
  return { kind: 'struct', fields: new Map(pairs) };
}

export function toParameter(field: Field, source: Source, name: string): Parameter {
  const { type, mediaTypes, style } = field;
  const encoding = encodingOf(type, style);
  return { field, in: source, name, encoding, entries: entriesOf(type), mediaTypes };
}

/** A list in a response's header is joined by commas. Only Set-Cookie has a line for each item. */
export function toResponseHeader(field: Field, name: string): Parameter {
  const isJoined = field.type.kind === 'list' && name.toLowerCase() !== 'set-cookie';
  const style = field.style === 'brackets' ? undefined : field.style;
  const { encoding, ...rest } = toParameter(field, 'header', name);
  const separator = isJoined ? SEPARATORS[style ?? 'comma'] : undefined;
  return { ...rest, encoding: { ...encoding, separator, hasBrackets: false } };
}

export function canTravel({ encoding, in: source }: Parameter, isMultipart: boolean): boolean {
  const { isList, separator, type, format } = encoding;
  if (format === 'file') return source === 'body' && isMultipart && type.kind === 'file';
  const isOneText = !isList || separator !== undefined;
  switch (source) {
    case 'path':
      return isOneText && format !== 'json' && format !== 'bytes';
    case 'header':
    case 'cookie':
      return isOneText && format !== 'json';
    case 'query':
    case 'body':
      // Among repeated keys only JSON text and enums have a way to say null.
      return type.kind !== 'nullable' || format === 'json' || format === 'enum';
  }
}
