// Decides how a value is sent as text.
import type { Field, Parameter, Source, TextEncoding, TextFormat, Type } from '../model.js';
import { jsonKindsOf, withoutNull } from '../types.js';

const SEPARATORS = { comma: ',', space: ' ', pipe: '|', brackets: undefined } as const;

function formatOf(type: Type): TextFormat {
  switch (type.kind) {
    case 'bool':
    case 'int':
    case 'float':
    case 'string':
    case 'bytes':
    case 'enum':
    case 'stringEnum':
    case 'date':
    case 'datetime':
    case 'file':
      return type.kind;
    case 'union':
      return jsonKindsOf(type).includes('string') ? 'union' : 'json';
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

function holdsMore(type: Type): boolean {
  return jsonKindsOf(type).some((kind) => kind === 'array' || kind === 'object');
}

/** Whether a value is one text that is not JSON, so that a header can hold it. */
export function isPlainText(type: Type): boolean {
  const format = formatOf(type);
  return type.kind !== 'nullable' && type.kind !== 'union' && format !== 'file' && !holdsMore(type);
}

function encodingOf(written: Type, style?: Field['style']): TextEncoding {
  const whole = withoutNull(written);
  const isList = whole.kind === 'list';
  const type = isList ? whole.item : written;
  const separator = style && SEPARATORS[style];
  const encoding = {
    isList,
    separator,
    hasBrackets: style === 'brackets',
    type,
    format: formatOf(type),
  };
  const members = whole.kind === 'union' ? whole.declaration.fields : [];
  const [list, second] = members.filter((member) => member.type.kind === 'list');
  return list && !second ? { ...encoding, repeated: encodingOf(list.type) } : encoding;
}

function entriesOf(type: Type): Parameter['entries'] {
  if (type.kind === 'map') return { kind: 'map', item: encodingOf(type.item) };
  if (type.kind !== 'struct') return undefined;
  const fields = type.declaration.fields.filter(({ isExtra }) => !isExtra);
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
  const hasExtra = type.kind === 'struct' && type.declaration.fields.some(({ isExtra }) => isExtra);
  if (hasExtra && encoding.hasBrackets) return false;
  const isOneText = !isList || separator !== undefined;
  switch (source) {
    case 'path':
      return isOneText && !holdsMore(type) && format !== 'bytes';
    case 'header':
    case 'cookie':
      return isOneText && !holdsMore(type);
    case 'query':
    case 'body':
      // Among repeated keys only JSON text and enums have a way to say null.
      return type.kind !== 'nullable' || format === 'json' || format === 'enum';
  }
}
